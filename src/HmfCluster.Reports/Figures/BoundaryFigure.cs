using HmfCluster.Core;
using HmfCluster.Reports.Drawing;
using HmfCluster.Sweeps.Comparison;

namespace HmfCluster.Reports.Figures;

/// <summary>The phase boundaries of two maps, one over the other.</summary>
internal static class BoundaryFigure
{
    public static Figure Of(Lattice lattice, NamedBoundary first, NamedBoundary second)
    {
        var plane = DiagramFigure.Plane(lattice, $"phase boundary, {Captions.MQss} = {Scale.Number(Sweeps.Phases.Threshold, "0.##")}");
        var unphysical = Palette.Status(PointStatus.Unphysical);
        var layers = new[] { (Map: second, Colour: Palette.Series[2]), (Map: first, Colour: Palette.Series[6]) };
        var limit = Enumerable.Range(0, 101).Select(k => double.Lerp(plane.X.From, plane.X.To, k / 100.0))
            .Select(m0 => new ScottPlot.Coordinates(m0, Math.Max(-m0 * m0 / 2, plane.Y.From))).ToList();
        Key[] zone = limit.Exists(point => point.Y > plane.Y.From) ? [new("unphysical", unphysical, Symbol.Fill)] : [];
        return new Figure(DiagramFigure.Width - 70, DiagramFigure.Height, canvas => plane.Draw(canvas, add =>
        {
            var region = add.Polygon([.. limit, new(plane.X.To, plane.Y.From), new(plane.X.From, plane.Y.From)]);
            (region.FillColor, region.LineWidth) = (ScottPlot.Color.FromSKColor(unphysical), 0);
            DiagramFigure.AddHotLine(add, plane);
            foreach (var ((_, curves), colour) in layers)
            {
                add.Curve(curves.SelectMany(curve => curve.Select(Place).Append((0, double.NaN))), colour, 1.1f);
                add.Dots(curves.Where(curve => curve.Length == 1).Select(curve => Place(curve[0])), colour);
            }
        })).WithLegend([.. layers.Select(layer => new Key(layer.Map.Name, layer.Colour)), .. DiagramFigure.HotLineKey(plane), .. zone]);
    }

    private static (double, double) Place(BoundaryVertex vertex) => ((double)vertex.M0, (double)vertex.Energy);
}

internal sealed record NamedBoundary(string Name, ImmutableArray<ImmutableArray<BoundaryVertex>> Curves);
