using ScottPlot;
using SkiaSharp;

namespace HmfCluster.Reports.Drawing;

/// <summary>The figures' styles of line.</summary>
internal static class Lines
{
    public static void Curve(
        this PlottableAdder add,
        IEnumerable<(double X, double Y)> points,
        SKColor colour,
        float width = 1.6f
    )
    {
        // What is not finite leaves a gap.
        Coordinates[] coordinates =
        [
            .. points.Select(p => new Coordinates(p.X, Math.Abs(p.Y) < 1e30 ? p.Y : double.NaN)),
        ];
        if (coordinates.Length > 0)
            add.ScatterLine(coordinates, Color.FromSKColor(colour)).LineWidth = width;
    }

    public static void Dots(
        this PlottableAdder add,
        IEnumerable<(double X, double Y)> points,
        SKColor colour,
        bool open = false
    )
    {
        Coordinates[] coordinates = [.. points.Select(p => new Coordinates(p.X, p.Y))];
        if (coordinates.Length > 0)
            add.Markers(
                coordinates,
                open ? MarkerShape.OpenCircle : MarkerShape.FilledCircle,
                open ? 7 : 3.5f,
                Color.FromSKColor(colour)
            );
    }

    public static void ErrorBars(
        this PlottableAdder add,
        IEnumerable<(double X, double Low, double High)> bars,
        SKColor colour
    ) =>
        add.Curve(
            bars.SelectMany(bar => new[] { (bar.X, bar.Low), (bar.X, bar.High), (bar.X, double.NaN) }),
            colour,
            0.9f
        );

    public static void Area(this PlottableAdder add, IEnumerable<(double X, double Y)> corners, SKColor colour)
    {
        var area = add.Polygon([.. corners.Select(corner => new Coordinates(corner.X, corner.Y))]);
        area.FillColor = Color.FromSKColor(colour);
        area.LineWidth = 0;
    }

    /// <summary>Shades the whole height of a panel between two positions.</summary>
    public static void Band(this PlottableAdder add, Panel panel, double from, double to, SKColor colour) =>
        add.Area([(from, panel.Y.From), (to, panel.Y.From), (to, panel.Y.To), (from, panel.Y.To)], colour);

    public static void Guide(
        this PlottableAdder add,
        Panel panel,
        (double X, double Y) from,
        (double X, double Y) to
    ) => add.Curve(panel, [from, to], new(Palette.Guide, [2, 2]) { Width = 0.8f });

    /// <summary>A line across the whole width of a panel.</summary>
    public static void Horizontal(this PlottableAdder add, Panel panel, double position, Pen pen) =>
        add.Curve(panel, [(panel.X.From, position), (panel.X.To, position)], pen);

    public static void Curve(this PlottableAdder add, Panel panel, IEnumerable<(double X, double Y)> points, Pen pen) =>
        add.Plottable(new Drawing(canvas => pen.DrawLine(canvas, points.Select(at => panel.Place(at.X, at.Y)))));

    public static void Markers(this PlottableAdder add, Panel panel, IEnumerable<(double X, double Y)> points, Pen pen)
    {
        foreach (var (x, y) in points.Where(point => double.IsFinite(point.Y)))
            add.Plottable(new Drawing(canvas => pen.DrawMarker(canvas, panel.Place(x, y))));
    }

    /// <summary>Lets a pen draw in its turn among ScottPlot's own shapes, and inside their frame.</summary>
    private sealed class Drawing(Action<SKCanvas> draw) : IPlottable
    {
        public bool IsVisible { get; set; } = true;

        public IAxes Axes { get; set; } = new Axes();

        public IEnumerable<LegendItem> LegendItems => [];

        public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

        public void Render(RenderPack rp) => draw(rp.Canvas);
    }
}
