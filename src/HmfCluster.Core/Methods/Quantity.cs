namespace HmfCluster.Core.Methods;

/// <summary>A number that results have. It gets a column in every file, and can be drawn.</summary>
/// <param name="Name">The column's, as <see cref="PointResult.Column"/> takes it.</param>
/// <param name="Range">How its values spread, which decides a figure's scale.</param>
/// <param name="ErrorName">The column of its error, if it has one.</param>
internal sealed record Quantity(string Name, ValueRange Range = ValueRange.Any, string? ErrorName = null)
{
    public static Quantity MQss { get; } = new("m_qss", ValueRange.ZeroToOne, "error") { HasErrorApart = true };

    public static ImmutableArray<Quantity> InEveryResult { get; } =
    [MQss, new("m_std"), new("error"), new("energy_drift")];

    /// <summary>If its values are codes, the words that they stand for.</summary>
    public ImmutableArray<string> Words { get; init; } = [];

    /// <summary>Whether its error's column does not follow its own. <see cref="Layout"/> then finds a place.</summary>
    public bool HasErrorApart { get; init; }

    /// <summary>Its own column, and its error's if that follows.</summary>
    public IEnumerable<Quantity> Columns => ErrorName is null || HasErrorApart ? [this] : [this, new(ErrorName)];

    /// <summary>Each name once. The one that has most words, or an error, stands for all.</summary>
    public static ImmutableArray<Quantity> Union(IEnumerable<Quantity> quantities) =>
        [
            .. quantities.GroupBy(
                one => one.Name,
                (_, alike) => alike.MaxBy(one => (one.Words.Length, one.ErrorName is not null))!
            ),
        ];

    public static string ErrorNameOf(string name) => $"{name}_error";

    /// <summary>With an error of its own, whose column comes after all quantities.</summary>
    public Quantity WithLateError() => this with { ErrorName = ErrorNameOf(Name), HasErrorApart = true };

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
