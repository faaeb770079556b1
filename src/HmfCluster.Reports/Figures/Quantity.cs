using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Reports.Drawing;

namespace HmfCluster.Reports.Figures;

/// <summary>What a figure shows of a result, and on what kind of scale.</summary>
/// <param name="Label">For an axis or a colour bar.</param>
/// <param name="Value">Null where a result has none.</param>
/// <param name="Error">The same.</param>
/// <param name="Range">How its values spread.</param>
internal sealed record Quantity(
    string Label,
    Func<PointResult, double?> Value,
    Func<PointResult, double?> Error,
    ValueRange Range
)
{
    public static Quantity MQss { get; } =
        new(Captions.MQss, result => result.MQss, result => result.Error, ValueRange.ZeroToOne);

    public static Quantity Of(OwnQuantity own) =>
        new(
            Captions.Plain(own.Name),
            result => result.Column(own.Name),
            result => result.Column(own.ErrorName),
            own.IsLogarithmic ? ValueRange.Decades : ValueRange.Any
        );
}

internal enum ValueRange
{
    ZeroToOne,

    /// <summary>From 0 to 1, but mostly tiny, as differences are.</summary>
    MostlyNearZero,

    Decades,
    Any,
}

/// <summary>A colour bar, and the share of its height at which it shows a value.</summary>
internal sealed record ColourScale(Scale Bar, Func<double, double> Shade)
{
    private static readonly ImmutableArray<double> RootTicks = [0, 0.01, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 1];

    public static ColourScale For(string label, ValueRange range, IEnumerable<double> values) =>
        range switch
        {
            ValueRange.ZeroToOne => Along(Scale.Of(label, 0, 1)),
            ValueRange.MostlyNearZero => BySquareRoot(label),
            ValueRange.Decades => Along(Scale.Logarithmic(label, values)),
            _ => Along(Scale.Around(label, values)),
        };

    private static ColourScale Along(Scale bar) => new(bar, value => bar.Fraction(bar.Position(value)));

    /// <summary>A linear scale would show the differences of the whole cold region as black.</summary>
    private static ColourScale BySquareRoot(string label) =>
        new(new(label, 0, 1, [.. RootTicks.Select(tick => (Math.Sqrt(tick), Scale.Number(tick, "0.##")))]), Math.Sqrt);
}
