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
    ) => add.Curve(DashesAlong(panel, from, to, period: 4), Palette.Guide, 0.8f);

    public static void Dashes(
        this PlottableAdder add,
        Panel panel,
        (double X, double Y) from,
        (double X, double Y) to,
        SKColor colour
    ) => add.Curve(DashesAlong(panel, from, to, period: 13), colour, 1.2f);

    /// <summary>Dashes across the whole width of a panel.</summary>
    public static void Level(this PlottableAdder add, Panel panel, double position, SKColor colour)
    {
        if (double.IsFinite(position))
            add.Dashes(panel, (panel.X.From, position), (panel.X.To, position), colour);
    }

    /// <summary>A line with gaps, as Skia cannot write a dash pattern to an SVG. The period is in pixels.</summary>
    private static IEnumerable<(double X, double Y)> DashesAlong(
        Panel panel,
        (double X, double Y) from,
        (double X, double Y) to,
        float period
    )
    {
        const int MostDashes = 1000;
        const double Inked = 0.55;
        var length = SKPoint.Distance(panel.Place(from.X, from.Y), panel.Place(to.X, to.Y));
        var count = (int)Math.Clamp(length / period, 1, MostDashes);
        (double, double) At(double dashes) =>
            (double.Lerp(from.X, to.X, dashes / count), double.Lerp(from.Y, to.Y, dashes / count));

        return Enumerable
            .Range(0, count)
            .SelectMany(dash => new[] { At(dash), At(dash + Inked), (from.X, double.NaN) });
    }
}
