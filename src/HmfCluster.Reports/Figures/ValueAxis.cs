using HmfCluster.Core.Methods;
using HmfCluster.Reports.Drawing;
using SkiaSharp;

namespace HmfCluster.Reports.Figures;

/// <summary>What a figure's colours, or its vertical axis, stand for.</summary>
internal sealed record ValueAxis(string Label, ValueRange Range)
{
    private static readonly ImmutableArray<double> RootTicks = [0, 0.01, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 1];

    /// <summary>If the values are codes, the words that they stand for.</summary>
    public ImmutableArray<string> Words { get; private init; } = [];

    /// <summary>What a cell leaves open if it is undecided.</summary>
    public string Undecided => Words.IsEmpty ? "phase undecided" : "state undecided";

    public IEnumerable<LegendKey> KeysOfWords =>
        Words.Select((word, code) => new LegendKey(word, Palette.Word(code, Words.Length), Symbol.Fill)).Reverse();

    public static ValueAxis Of(Quantity quantity) =>
        new(Captions.OfColumn(quantity.Name), quantity.Range) { Words = quantity.Words };

    /// <summary>The colour of each value, and the bar that explains it. Words need none.</summary>
    public (Scale? Bar, Func<double, SKColor> ColourOf) Colours(IEnumerable<double> values, Look look)
    {
        if (!Words.IsEmpty)
            return (null, code => Palette.Word(code, Words.Length));

        // A linear scale would show the differences of the whole cold region as black.
        if (Range == ValueRange.MostlyNearZero)
        {
            var ticks = RootTicks.Select(tick => (Math.Sqrt(tick), Scale.Number(tick, "0.##")));
            return (new(Label, 0, 1, [.. ticks]), value => Palette.Value(Math.Sqrt(value)));
        }

        var whole = Range switch
        {
            ValueRange.ZeroToOne => Scale.Of(Label, 0, 1),
            ValueRange.Decades => Scale.Logarithmic(Label, values),
            _ => Scale.Around(Label, values, margin: 0),
        };
        var bar = whole.Between(look.Range);
        return (bar, value => Palette.Value(bar.Fraction(bar.Position(value))));
    }
}
