using HmfCluster.Core.Methods;
using HmfCluster.Reports.Drawing;
using HmfCluster.Reports.Figures;

namespace HmfCluster.Reports.Html;

/// <summary>A column as the page draws it: with the label and the colour scale that <c>hmf plot</c> gives it.</summary>
/// <param name="Name">As a table has it.</param>
/// <param name="ErrorName">The column of its error, if it has one.</param>
/// <param name="Title">As HTML.</param>
/// <param name="Range">The name of its <see cref="ValueRange"/>.</param>
/// <param name="Words">If its values are codes, the words that they stand for.</param>
/// <param name="Colours">Over all slices.</param>
/// <param name="LogColours">The same with <c>--log</c>.</param>
internal sealed record PackedQuantity(
    string Name,
    string? ErrorName,
    string Title,
    string Range,
    ImmutableArray<string> Words,
    PackedScale Colours,
    PackedScale LogColours
)
{
    public static PackedQuantity Pack(Quantity column, ValueAxis axis, IEnumerable<double> values)
    {
        var ends = EndsOf(values);
        PackedScale Colours(bool isLogarithmic) =>
            PackedScale.Pack(
                axis.Colours(ends, new(IsLogarithmic: isLogarithmic)).Bar ?? Scale.OfWords("", axis.Words)
            );
        return new(
            column.Name,
            column.ErrorName,
            Markup.Html(axis.Label),
            $"{axis.Range}",
            axis.Words,
            Colours(false),
            Colours(true)
        );
    }

    /// <summary>The few values that decide any scale: the lowest, the highest, the least above 0, and any 0.</summary>
    private static double[] EndsOf(IEnumerable<double> values)
    {
        var (lowest, highest, least, zero) = (double.MaxValue, double.MinValue, double.MaxValue, double.NaN);
        foreach (var value in values)
        {
            lowest = Math.Min(lowest, value);
            highest = Math.Max(highest, value);
            least = value > 1e-30 ? Math.Min(least, value) : least;
            zero = value == 0 ? 0 : zero;
        }

        return Array.FindAll([lowest, highest, least, zero], value => Math.Abs(value) < double.MaxValue);
    }
}

/// <summary>A <see cref="Scale"/>. Its limits, its ticks and its place for 0 are positions.</summary>
internal sealed record PackedScale(
    bool IsLogarithmic,
    bool IsRoot,
    double From,
    double To,
    double? Zero,
    IEnumerable<double> Ticks,
    IEnumerable<string> Texts
)
{
    public static PackedScale Pack(Scale scale) =>
        new(
            scale.IsLogarithmic,
            scale.IsRoot,
            scale.From,
            scale.To,
            scale.Zero,
            scale.Ticks.Select(tick => tick.At),
            scale.Ticks.Select(tick => Markup.Html(tick.Text))
        );
}
