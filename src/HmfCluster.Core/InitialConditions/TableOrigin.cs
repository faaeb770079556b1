namespace HmfCluster.Core.InitialConditions;

/// <summary>
/// Where a shape table came from: its file or key, its rows as given, and all that was done to read them.
/// </summary>
internal sealed record TableOrigin(
    string Name,
    ImmutableArray<(double X, double Density)> Rows,
    ImmutableArray<TableRemark> Remarks
);

/// <summary>Something that was skipped or assumed. A warning is a guess, or a change to the shape.</summary>
internal sealed record TableRemark(string Text, bool IsWarning = false);
