using HmfCluster.Reports.Drawing;
using HmfCluster.Sweeps;

namespace HmfCluster.Reports.Figures;

/// <summary>A varied key as the horizontal axis of a figure.</summary>
internal sealed class KeyAxis
{
    private const int MostLabels = 6;

    private readonly Dictionary<string, double> positions;

    public KeyAxis(VariedKey key, bool isLogarithmic = false)
    {
        Key = key;
        Scale = ScaleOf(key, isLogarithmic);
        positions = key
            .Values.Index()
            .ToDictionary(
                value => value.Item.Literal,
                value => key.IsNumeric ? Scale.Position(value.Item.Number ?? 0) : value.Index
            );
    }

    public VariedKey Key { get; }

    public Scale Scale { get; }

    /// <summary>The key that makes the best axis: a numeric one, and of those the one with most values.</summary>
    public static VariedKey Best(Variation variation) =>
        variation.Keys.MaxBy(key => (key.IsNumeric && key.Values.Length > 1, key.Values.Length))!;

    public double PositionOf(Map slice) => positions[slice.ValueOf(Key.Name).Literal];

    /// <summary>The slice's values of the other varied keys.</summary>
    public string OthersOf(Map slice) => Captions.Of(slice.Varied.Where(varied => varied.Key != Key.Name));

    private static Scale ScaleOf(VariedKey key, bool isLogarithmic)
    {
        var label = Captions.OfKey(key.Name);
        if (!key.IsNumeric)
        {
            var ticks = key.Values.Select((value, index) => ((double)index, Captions.Of(value))).ToList();
            return new(label, -0.5, key.Values.Length - 0.5, [.. Spread.AtMost(MostLabels, ticks)]);
        }
        double[] numbers = [.. key.Values.Select(value => value.Number ?? 0)];
        return isLogarithmic || key.GrowsByFactors ? Scale.Logarithmic(label, numbers) : Scale.Around(label, numbers);
    }
}
