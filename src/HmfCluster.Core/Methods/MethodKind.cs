namespace HmfCluster.Core.Methods;

/// <summary>A method before its settings are chosen.</summary>
/// <param name="Name">The value of <c>method</c> in a sweep file.</param>
/// <param name="NumericsVersion">
/// Raised whenever a change moves any result, so that no checkpoint or worker mixes old and new.
/// </param>
/// <param name="Role">Whether it predicts the dynamics or solves it.</param>
/// <param name="Configure">
/// Reads every key, valid or not, and returns the solver. That is dropped if the reader found a fault.
/// </param>
internal sealed record MethodKind(
    string Name,
    int NumericsVersion,
    MethodRole Role,
    Func<SettingReader, ISolver> Configure
)
{
    /// <summary>
    /// The methods that this one is composed of. Their versions are in its definition, so its results go stale with
    /// theirs.
    /// </summary>
    public ImmutableArray<MethodKind> Parts { get; init; } = [];

    /// <summary>What its results may have beyond the columns of every method.</summary>
    public ImmutableArray<OwnQuantity> Quantities { get; init; } = [];

    /// <summary>The names of their columns, in the order of a table.</summary>
    public IEnumerable<string> OwnColumns => Quantities.SelectMany(quantity => quantity.Columns);
}

/// <summary>
/// A quantity that only some methods find. It gets a column, one for its error if it has one, and a figure.
/// </summary>
internal sealed record OwnQuantity(string Name, bool HasError = false, bool IsLogarithmic = false)
{
    public string ErrorName => $"{Name}_error";

    public IEnumerable<string> Columns => HasError ? [Name, ErrorName] : [Name];
}

internal enum MethodRole
{
    Theory,
    Simulation,
}
