using HmfCluster.Core;
using HmfCluster.Core.States;
using HmfCluster.Reports.Drawing;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;
using SkiaSharp;

namespace HmfCluster.Reports.Figures;

/// <summary>
/// The phase boundaries of two maps, one over the other, on a shading of where each map's phase is undecided.
/// </summary>
internal static class BoundaryFigure
{
    /// <summary>The shading of the first map.</summary>
    public static SKColor Shade { get; } = new(0xFFC8C8C8);

    private static readonly SKColor SecondShade = new(0xFFF2A673);

    public static Figure Draw(Sheet shared, NamedBoundary first, NamedBoundary second, Look? look = null)
    {
        var thresholds = new[] { first, second }
            .Select(boundary => Captions.ForNumber(boundary.Map.Map.Model.Threshold))
            .Distinct();
        var followsM2 = first.Map.Map.Model.FollowsM2 || second.Map.Map.Model.FollowsM2;
        var order =
            Captions.ForColumn(StateColumns.MNet) + (followsM2 ? $" or {Captions.ForColumn(StateColumns.M2Net)}" : "");
        var title = $"phase boundary, {order} = {string.Join(" and ", thresholds)}";
        var plane = Plane.FromSheet(shared, look);
        var panel = plane.Frame(title);
        var unphysical = Palette.Status(PointStatus.Unphysical);
        Outline[] outlines = [new(second, Palette.Vermilion, SecondShade), new(first, Palette.Black, Shade)];
        double M0At(double position) => panel.X.IsLogarithmic ? Math.Pow(10, position) : position;
        var lowest = Enumerable
            .Range(0, 101)
            .Select(k => double.Lerp(panel.X.From, panel.X.To, k / 100.0))
            .Select(x =>
                (X: x, Y: Math.Max(panel.Y.Position(first.Map.Map.Method.LowestEnergy(M0At(x))), panel.Y.From))
            )
            .ToList();
        var showsUnphysical = lowest.Exists(point => point.Y > panel.Y.From);
        LegendKey[] zone = showsUnphysical ? [new("unphysical", unphysical, Symbol.Fill)] : [];
        (double, double) Place(BoundaryVertex vertex) =>
            (panel.X.Position((double)vertex.M0), panel.Y.Position((double)vertex.Energy));

        var figure = new Figure(DiagramFigure.Width - 70, DiagramFigure.Height, canvas =>
        {
            ShadeUndecided(canvas, panel, plane.SpansIn(shared), first.Map, second.Map);
            panel.Draw(canvas, add =>
            {
                add.Area([.. lowest, (panel.X.To, panel.Y.From), (panel.X.From, panel.Y.From)], unphysical);
                plane.AddGuides(add, panel);
                foreach (var (boundary, colour, _) in outlines)
                {
                    var curves = boundary.Map.Boundary;
                    add.Curve(curves.SelectMany(curve => curve.Select(Place).Append((0, double.NaN))), colour, 1.1f);
                    add.Dots(curves.Where(curve => curve.Length == 1).Select(curve => Place(curve[0])), colour);
                }
            });
        });
        return figure.WithLegend([.. outlines.SelectMany(KeysOf), .. plane.Keys, .. zone]);
    }

    /// <summary>The second map's shading is dotted, so that the first's shows through it.</summary>
    private static void ShadeUndecided(
        SKCanvas canvas,
        Panel panel,
        Func<GridPoint, Area, ((double, double) X, (double, double) Y)> spansOf,
        MapResults first,
        MapResults second
    )
    {
        using var raster = new Raster(panel);
        foreach (var (row, area) in HasUndecided(first) ? first.Cover() : [])
        {
            var (x, y) = spansOf(row.Point, area);
            raster.Fill(x, y, Phases.IsUndecided(row.Result) ? Shade : SKColors.White);
        }

        foreach (var (row, area) in second.Cover().Where(row => Phases.IsUndecided(row.Item.Result)))
        {
            var (x, y) = spansOf(row.Point, area);
            raster.Stipple(x, y, SecondShade);
        }

        raster.Draw(canvas);
    }

    private static IEnumerable<LegendKey> KeysOf(Outline outline)
    {
        yield return new(outline.Boundary.Name, outline.Colour);
        if (HasUndecided(outline.Boundary.Map))
            yield return new($"{outline.Boundary.Name}: undecided", outline.Shade, Symbol.Fill);
    }

    private static bool HasUndecided(MapResults map) => map.Rows.Any(row => Phases.IsUndecided(row.Result));

    private sealed record Outline(NamedBoundary Boundary, SKColor Colour, SKColor Shade);
}

internal sealed record NamedBoundary(string Name, MapResults Map);
