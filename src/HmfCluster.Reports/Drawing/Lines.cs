using ScottPlot;
using SkiaSharp;

namespace HmfCluster.Reports.Drawing;

/// <summary>The figures' styles of line.</summary>
internal static class Lines
{
    public static void Curve(this PlottableAdder add, IEnumerable<(double X, double Y)> points, SKColor colour, float width = 1.6f)
    {
        // What is not finite leaves a gap.
        Coordinates[] coordinates = [.. points.Select(p => new Coordinates(p.X, Math.Abs(p.Y) < 1e30 ? p.Y : double.NaN))];
        if (coordinates.Length > 0)
            add.ScatterLine(coordinates, Color.FromSKColor(colour)).LineWidth = width;
    }

    public static void Dots(this PlottableAdder add, IEnumerable<(double X, double Y)> points, SKColor colour, bool open = false)
    {
        Coordinates[] coordinates = [.. points.Select(p => new Coordinates(p.X, p.Y))];
        if (coordinates.Length > 0)
            add.Markers(coordinates, open ? MarkerShape.OpenCircle : MarkerShape.FilledCircle, open ? 7 : 3.5f, Color.FromSKColor(colour));
    }

    public static void ErrorBars(this PlottableAdder add, IEnumerable<(double X, double Y, double Error)> points, SKColor colour) =>
        add.Curve(points.SelectMany(p => new[] { (p.X, p.Y - p.Error), (p.X, p.Y + p.Error), (p.X, double.NaN) }), colour, 0.9f);

    public static void Guide(this PlottableAdder add, (double X, double Y) from, (double X, double Y) to)
    {
        var line = add.Line(from.X, from.Y, to.X, to.Y);
        (line.Color, line.LineWidth, line.LinePattern) = (Color.FromSKColor(Palette.Guide), 0.8f, LinePattern.Dotted);
    }
}
