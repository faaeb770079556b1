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

    public static Figure Of(Lattice lattice, NamedBoundary first, NamedBoundary second)
    {
        var thresholds = new[] { first, second }
            .Select(boundary => Captions.OfNumber(boundary.Map.Map.Model.Threshold))
            .Distinct();
        var title = $"phase boundary, {Captions.OfColumn(StateColumns.MNet)} = {string.Join(" and ", thresholds)}";
        var plane = DiagramFigure.Plane(lattice, title);
        var model = first.Map.Map.Model;
        var unphysical = Palette.Status(PointStatus.Unphysical);
        Layer[] layers = [new(second, Palette.Vermilion, SecondShade), new(first, Palette.Black, Shade)];
        var lowest = Enumerable
            .Range(0, 101)
            .Select(k => double.Lerp(plane.X.From, plane.X.To, k / 100.0))
            .Select(m0 => (M0: m0, Energy: Math.Max(model.LowestEnergy(m0), plane.Y.From)))
            .ToList();
        var showsUnphysical = lowest.Exists(point => point.Energy > plane.Y.From);
        LegendKey[] zone = showsUnphysical ? [new("unphysical", unphysical, Symbol.Fill)] : [];
        var figure = new Figure(DiagramFigure.Width - 70, DiagramFigure.Height, canvas =>
        {
            ShadeUndecided(canvas, plane, first.Map, second.Map);
            plane.Draw(canvas, add =>
            {
                add.Area([.. lowest, (plane.X.To, plane.Y.From), (plane.X.From, plane.Y.From)], unphysical);
                DiagramFigure.AddLines(add, plane, model.Lines);
                foreach (var (boundary, colour, _) in layers)
                {
                    var curves = boundary.Map.Boundary;
                    add.Curve(curves.SelectMany(curve => curve.Select(Place).Append((0, double.NaN))), colour, 1.1f);
                    add.Dots(curves.Where(curve => curve.Length == 1).Select(curve => Place(curve[0])), colour);
                }
            });
        });
        return figure.WithLegend([.. layers.SelectMany(KeysOf), .. DiagramFigure.KeysOf(plane, model.Lines), .. zone]);
    }

    /// <summary>The second map's shading is dotted, so that the first's shows through it.</summary>
    private static void ShadeUndecided(SKCanvas canvas, Panel plane, MapResults first, MapResults second)
    {
        using var raster = new Raster(plane);
        foreach (var (row, area) in HasUndecided(first) ? first.Cover() : [])
            raster.Fill(area.M0, area.Energy, Phases.IsUndecided(row.Result) ? Shade : SKColors.White);
        foreach (var (_, area) in second.Cover().Where(row => Phases.IsUndecided(row.Item.Result)))
            raster.Stipple(area.M0, area.Energy, SecondShade);
        raster.Draw(canvas);
    }

    private static IEnumerable<LegendKey> KeysOf(Layer layer)
    {
        yield return new(layer.Boundary.Name, layer.Colour);
        if (HasUndecided(layer.Boundary.Map))
            yield return new($"{layer.Boundary.Name}: undecided", layer.Shade, Symbol.Fill);
    }

    private static bool HasUndecided(MapResults map) => map.Rows.Any(row => Phases.IsUndecided(row.Result));

    private static (double, double) Place(BoundaryVertex vertex) => ((double)vertex.M0, (double)vertex.Energy);

    private sealed record Layer(NamedBoundary Boundary, SKColor Colour, SKColor Shade);
}

internal sealed record NamedBoundary(string Name, MapResults Map);
