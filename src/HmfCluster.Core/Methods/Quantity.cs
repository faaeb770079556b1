namespace HmfCluster.Core.Methods;

/// <summary>A number that results have. It gets a column in every file, and can be drawn.</summary>
/// <param name="Name">The column's, as <see cref="PointResult.Column"/> takes it.</param>
/// <param name="Range">How its values spread, which decides a figure's scale.</param>
/// <param name="ErrorName">The column of its error, if it has one.</param>
internal sealed record Quantity(string Name, ValueRange Range = ValueRange.Any, string? ErrorName = null)
{
    public static Quantity MQss { get; } = new("m_qss", ValueRange.ZeroToOne, ErrorName: "error");

    public static ImmutableArray<Quantity> OfEveryResult { get; } =
    [MQss, new("m_std"), new("error"), new("energy_drift")];

    /// <summary>If its values are codes, the words that they stand for.</summary>
    public ImmutableArray<string> Words { get; init; } = [];

    /// <summary>Its own column, and its error's unless every result has that.</summary>
    public IEnumerable<Quantity> Columns =>
        ErrorName is null || ErrorName == MQss.ErrorName ? [this] : [this, new(ErrorName)];

    /// <summary>Each name once. Of codes, the one that has most words stands for all.</summary>
    public static ImmutableArray<Quantity> Union(IEnumerable<Quantity> quantities) =>
        [.. quantities.GroupBy(one => one.Name, (_, alike) => alike.MaxBy(one => one.Words.Length)!)];

    public double? ValueIn(PointResult? result) => result?.Column(Name);

    public double? ErrorIn(PointResult? result) => ErrorName is null ? null : result?.Column(ErrorName);
}

internal enum ValueRange
{
    Any,
    ZeroToOne,

    /// <summary>From 0 to 1, but mostly tiny, as differences are.</summary>
    MostlyNearZero,
    Decades,
}
