using HmfCluster.Core.InitialConditions;

namespace HmfCluster.Storage.ShapeTables;

/// <summary>A table's rows at some stage of reading, with all that was done to get them.</summary>
internal sealed record Reading(ImmutableArray<(double X, double Density)> Rows, ImmutableArray<TableRemark> Remarks)
{
    /// <summary>What sets it apart from other readings of the same table.</summary>
    public string Choice { get; init; } = "";

    /// <summary>
    /// Whether it is too far-fetched to be taken, though it could be meant, and so casts doubt on another.
    /// </summary>
    public bool IsOnlyRival { get; init; }

    /// <summary>Why the rows are no shape, to follow the table's name; null if they are one.</summary>
    public string? Problem { get; init; }

    public Reading Noting(string text) => this with { Remarks = Remarks.Add(new(text)) };

    public Reading Warning(string text) => this with { Remarks = Remarks.Add(new(text, IsWarning: true)) };

    public Reading With(IEnumerable<(double X, double Density)> rows) => this with { Rows = [.. rows] };
}
