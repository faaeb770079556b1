using HmfCluster.Core;
using HmfCluster.Reports.Drawing;
using HmfCluster.Sweeps.Grids;
using SkiaSharp;

namespace HmfCluster.Reports.Figures;

/// <summary>One heatmap: a layer's cells on two axes, and the lines across them.</summary>
internal sealed class Plane(Layer layer, Dimension x, Dimension y, Look look)
{
    private readonly CellAxis across = new(x, layer.Sheets, look.X, ticks: 5);
    private readonly CellAxis up = new(y, layer.Sheets, look.Y, ticks: 7);

    public string Name => layer.Name;

    public IEnumerable<Cell> CellsInView =>
        from sheet in layer.Sheets
        from cell in sheet.Cells
        where IsInView(At(sheet, (double)cell.Point.M0, (double)cell.Point.Energy))
        select cell;

    /// <summary>Of the lines that show.</summary>
    public IEnumerable<LegendKey> Keys => Guides.Select(guide => LegendKey.ForLine(guide.Text, guide.Pen));

    /// <summary>Each line through the sheets, with a gap at those where it does not hold.</summary>
    private IEnumerable<(string Text, Pen Pen, List<(double X, double Y)> Points)> Guides =>
        from guide in layer.Sheets.SelectMany(sheet => sheet.Guides).DistinctBy(guide => guide.Text)
        where guide.IsShownIn(look)
        let points = layer.Sheets.SelectMany(sheet => PointsOf(guide.Text, sheet)).ToList()
        where points.Count(point => !double.IsNaN(point.X)) > 1
        where points.Exists(point => across.Scale.Holds(point.X) || x == Dimension.M0)
        where points.Exists(point => up.Scale.Holds(point.Y) || y == Dimension.M0)
        select (guide.Text, guide.Pen, points);

    /// <summary>A sheet over (m0, ε).</summary>
    public static Plane FromSheet(Sheet sheet, Look? look = null) =>
        new(new("", [sheet]), Dimension.M0, Dimension.Energy, look ?? Look.Screen);

    /// <summary>Where a single heatmap lies on screen.</summary>
    public Panel Frame(string title) => new(SKRect.Create(82, 34, 420, 440), across.Scale, up.Scale) { Title = title };

    /// <summary>The positions of the edges of each of a sheet's cells.</summary>
    public Func<GridPoint, Area, ((double, double) X, (double, double) Y)> SpansIn(Sheet sheet)
    {
        var xEdges = x.EdgesIn(sheet);
        var yEdges = y.EdgesIn(sheet);
        return (point, area) =>
        {
            var at = At(sheet, (double)point.M0, (double)point.Energy);
            return (across.Span(at.X, xEdges(area)), up.Span(at.Y, yEdges(area)));
        };
    }

    public void Paint(SKCanvas canvas, Panel panel, Func<double, SKColor> colourOf, bool marksDoubt)
    {
        using var raster = new Raster(panel);
        foreach (var sheet in layer.Sheets)
        {
            var spansOf = SpansIn(sheet);
            foreach (var (cell, area) in sheet.Cover)
            {
                var (wide, high) = spansOf(cell.Point, area);
                raster.Fill(wide, high, cell.Value is { } value ? colourOf(value) : Gaps.ColourOf(cell));
                if (marksDoubt && cell.IsDoubtful)
                    raster.Hatch(wide, high, Palette.Status(PointStatus.Doubtful));
                if (marksDoubt && cell.Undecided)
                    raster.Stipple(wide, high, Palette.Undecided);
            }
        }

        raster.Draw(canvas);
    }

    public void AddGuides(ScottPlot.PlottableAdder add, Panel panel)
    {
        foreach (var (_, pen, points) in Guides)
            add.Curve(panel, points.Select(point => (panel.X.Position(point.X), panel.Y.Position(point.Y))), pen);
    }

    /// <summary>
    /// Where m0 is no axis, a line gives each sheet only the point at which it crosses the sheet's m0.
    /// </summary>
    private IEnumerable<(double X, double Y)> PointsOf(string text, Sheet sheet)
    {
        if (sheet.Guides.FirstOrDefault(one => one.Text == text) is not { } guide)
            return [(double.NaN, double.NaN)];
        var showsEnergy = x is Dimension.OfGrid { IsEnergy: true } || y is Dimension.OfGrid { IsEnergy: true };
        var showsM0 = x == Dimension.M0 || y == Dimension.M0;
        if (!showsEnergy || (showsM0 && layer.Sheets.Length > 1))
            return [];
        var points = showsM0 ? guide.Points : guide.At((double)sheet.Lattice.M0.Values[0]);
        return points.Select(point => At(sheet, point.M0, point.Energy));
    }

    private (double X, double Y) At(Sheet sheet, double m0, double energy) =>
        (x.ValueAt(sheet.Slice, m0, energy) ?? 0, y.ValueAt(sheet.Slice, m0, energy) ?? 0);

    private bool IsInView((double X, double Y) at) => across.Scale.Holds(at.X) && up.Scale.Holds(at.Y);
}
