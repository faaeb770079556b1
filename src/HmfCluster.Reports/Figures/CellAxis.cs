using HmfCluster.Reports.Drawing;

namespace HmfCluster.Reports.Figures;

/// <summary>One axis of a heatmap: its scale, and where each cell begins and ends on it.</summary>
internal sealed class CellAxis
{
    private readonly double[] knots;

    /// <summary>The positions of the outer edges of all cells, which a user's range may pass.</summary>
    private readonly (double From, double To) extent;

    public CellAxis(Dimension dimension, IReadOnlyList<Sheet> sheets, AxisLook look, int ticks)
    {
        knots = [.. sheets.SelectMany(dimension.KnotsOf).Distinct().Order()];
        var extents = sheets.Select(dimension.ExtentOf).ToList();
        extent = (extents.Min(one => one.From), extents.Max(one => one.To));
        if (!dimension.Words.IsEmpty)
        {
            Scale = dimension.ScaleOfWords(look);
            return;
        }

        look.RequireRoomFor(dimension.Name, knots);
        var usual = Scale.Linear(dimension.Label, extent.From, extent.To, ticks);
        if (!look.IsLogarithmic && (!dimension.GrowsByFactorsIn(sheets[0]) || look.Range?.Low <= 0))
        {
            Scale = look.Shape(usual, knots);
            return;
        }

        usual = Scale.Logarithmic(dimension.Label, knots);
        Scale = look.Shape(knots.Length > 1 ? Around(usual) : usual, knots);
        var whole = knots.Length > 1 ? Around(Scale) : usual;
        extent = (whole.From, whole.To);
    }

    public Scale Scale { get; }

    /// <summary>
    /// The positions of a cell's edges. On a logarithmic scale too, they lie midway to its neighbours.
    /// </summary>
    public (double From, double To) Span(double value, (double From, double To) edges)
    {
        if (!Scale.IsLogarithmic)
            return (Math.Max(edges.From, extent.From), Math.Min(edges.To, extent.To));
        double Midway(double edge) => (Scale.Position(value) + Scale.Position(2 * edge - value)) / 2;
        return (
            value <= knots[0] ? extent.From : Midway(edges.From),
            value >= knots[^1] ? extent.To : Midway(edges.To)
        );
    }

    /// <summary>The end cells are as wide outwards as inwards.</summary>
    private Scale Around(Scale logarithmic)
    {
        double Beyond(double end, double next) => 1.5 * logarithmic.Position(end) - 0.5 * logarithmic.Position(next);
        return logarithmic.Spanning(Beyond(knots[0], knots[1]), Beyond(knots[^1], knots[^2]));
    }
}
