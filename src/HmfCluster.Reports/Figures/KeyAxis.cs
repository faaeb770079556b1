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
    public static VariedKey? Best(IEnumerable<VariedKey> keys) =>
        keys.MaxBy(key => (key.IsNumeric && key.Values.Length > 1, key.Values.Length));

    /// <summary>Null for a map that does not vary the key.</summary>
    public double? PositionOf(Map slice) =>
        slice.Variation.KeyNames.Contains(Key.Name) ? positions[slice.ValueOf(Key.Name).Literal] : null;

    private static Scale ScaleOf(VariedKey key, bool isLogarithmic)
    {
        var label = Captions.OfKey(key.Name);
        if (!key.IsNumeric)
        {
            var words = Scale.OfWords(label, [.. key.Values.Select(key.ShortLabelOf).Select(Markup.Plain)]);
            return words with { Ticks = [.. Spread.AtMost(MostLabels, words.Ticks)] };
        }
        double[] numbers = [.. key.Values.Select(value => value.Number ?? 0)];
        return isLogarithmic || key.GrowsByFactors ? Scale.Logarithmic(label, numbers) : Scale.Around(label, numbers);
    }
}
