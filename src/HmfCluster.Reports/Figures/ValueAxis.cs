using HmfCluster.Core.Methods;
using HmfCluster.Reports.Drawing;
using SkiaSharp;

namespace HmfCluster.Reports.Figures;

/// <summary>What a figure's colours, or its vertical axis, stand for.</summary>
internal sealed record ValueAxis(string Label, ValueRange Range)
{
    private static readonly ImmutableArray<double> TicksOfDifferences = [0, 0.01, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 1];
    private static readonly ImmutableArray<double> TicksOfErrors = [0, 0.001, 0.005, 0.01, 0.02, 0.05, 0.1];

    private ImmutableArray<double> RootTicks { get; init; } = TicksOfDifferences;

    /// <summary>If the values are codes, the words that they stand for.</summary>
    public ImmutableArray<string> Words { get; private init; } = [];

    /// <summary>What a cell leaves open if it is undecided.</summary>
    public string Undecided => Words.IsEmpty ? "phase undecided" : "state undecided";

    public IEnumerable<LegendKey> KeysOfWords =>
        Words.Select((word, code) => new LegendKey(word, Palette.Words[code], Symbol.Fill)).Reverse();

    public static ValueAxis For(Quantity quantity) =>
        quantity.Name == Quantity.MQss.ErrorName
            ? new(Captions.ForColumn(quantity.Name), ValueRange.MostlyNearZero) { RootTicks = TicksOfErrors }
            : new(Captions.ForColumn(quantity.Name), quantity.Range) { Words = quantity.Words };

    public static ValueAxis ForDifference(Quantity quantity) =>
        quantity == Quantity.MQss
            ? new(Captions.Difference, ValueRange.MostlyNearZero)
            : new($"Δ {Captions.ForColumn(quantity.Name)}", ValueRange.Any);

    /// <summary>The colour of each value, and the bar that explains it. Words need none.</summary>
    public (Scale? Bar, Func<double, SKColor> ColourOf) Colours(IEnumerable<double> values, AxisLook look)
    {
        if (!Words.IsEmpty)
            return (null, code => Palette.Words[(int)code]);

        var usual = Range switch
        {
            ValueRange.ZeroToOne => Scale.Linear(
                Label,
                0,
                values.Where(value => value > 1e-12).DefaultIfEmpty(1).Max()
            ),
            ValueRange.Decades => Scale.Logarithmic(Label, values),

            // A linear scale would show the differences of the whole cold region as black.
            ValueRange.MostlyNearZero => Scale.OfRoots(Label, RootTicks),
            _ => Scale.Around(Label, values, margin: 0),
        };
        var bar = look.Shape(usual, values).Showing(values);
        return (bar, value => Palette.Value(bar.Fraction(bar.Position(value))));
    }
}
