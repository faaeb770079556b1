using HmfCluster.Reports.Drawing;
using HmfCluster.Sweeps;
using SkiaSharp;

namespace HmfCluster.Reports.Figures;

/// <summary>The boundaries of one or more maps on bare axes, by kind and with their brackets.</summary>
internal static class TransitionFigure
{
    /// <summary>The one that a sweep draws of a map by itself.</summary>
    public static Figure Draw(MapStack map)
    {
        var lines = new BoundaryLines(map, Palette.Blue);
        return Draw(Captions.Describe(map), [lines], lines.OwnAxes.X, lines.OwnAxes.Y, Look.Screen);
    }

    public static Figure Draw(string title, IReadOnlyList<BoundaryLines> all, Dimension x, Dimension y, Look look)
    {
        var strokes = all.Select(lines => lines.Strokes(x, y).ToList()).ToList();
        var places = strokes.SelectMany(ofMap => ofMap).SelectMany(stroke => stroke.Points).ToList();

        // With nothing found, the axes show where was searched.
        var corners =
            from lines in all
            from slice in lines.Map.Slices
            from point in new[] { slice.Rows[0].Point, slice.Rows[^1].Point }
            select (X: x.ValueAt(slice.Map, point) ?? 0, Y: y.ValueAt(slice.Map, point) ?? 0);
        var spanned = places.Count > 0 ? places : [.. corners];
        var across = x.ScaleOf([.. spanned.Select(at => at.X)], isLogarithmic: false, look.X);
        var up = y.ScaleOf([.. spanned.Select(at => at.Y)], isLogarithmic: false, look.Y);

        void Paint(SKCanvas canvas, SKRect room)
        {
            var panel = look.Fit(new(new(82, 34, 572, 394), across, up) { Title = look.Title ?? title }, room);
            panel.Draw(canvas, add =>
            {
                foreach (var (lines, ofMap) in all.Zip(strokes))
                    lines.AddTo(add, panel, ofMap, hasRim: false);
            });
        }

        LegendKey[] none = places.Count > 0 ? [] : [new("no transition was found", Palette.Guide, Symbol.None)];
        return look.Compose(
            new(DiagramFigure.Width, 450),
            [.. BoundaryLines.Keys(all, namesLoneMap: false), .. none],
            Paint
        );
    }
}
