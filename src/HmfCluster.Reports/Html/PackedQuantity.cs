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
internal sealed record PackedQuantity(
    string Name,
    string? ErrorName,
    string Title,
    string Range,
    ImmutableArray<string> Words,
    PackedScale Colours
)
{
    public static PackedQuantity Pack(Quantity column, ValueAxis axis, IEnumerable<double> values)
    {
        var scale = axis.Colours(values, look: default).Bar ?? Scale.OfWords("", axis.Words);
        var colours = new PackedScale(
            scale.IsLogarithmic,
            scale.IsRoot,
            scale.From,
            scale.To,
            scale.Ticks.Select(tick => tick.At),
            scale.Ticks.Select(tick => Markup.Html(tick.Text))
        );
        return new(column.Name, column.ErrorName, Markup.Html(axis.Label), $"{axis.Range}", axis.Words, colours);
    }
}

/// <summary>A <see cref="Scale"/>. Its limits and ticks are positions.</summary>
internal sealed record PackedScale(
    bool IsLogarithmic,
    bool IsRoot,
    double From,
    double To,
    IEnumerable<double> Ticks,
    IEnumerable<string> Texts
);
