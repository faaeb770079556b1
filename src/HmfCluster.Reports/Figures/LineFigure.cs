using HmfCluster.Reports.Drawing;
using SkiaSharp;

namespace HmfCluster.Reports.Figures;

/// <summary>Smooth lines on one pair of axes. They have no errors and no statuses.</summary>
internal static class LineFigure
{
    /// <param name="title">Unless the look has one.</param>
    /// <param name="across">The horizontal axis, as the look wants it.</param>
    /// <param name="up">The vertical one.</param>
    /// <param name="lines">A lone one gets no legend, nor does one without a name.</param>
    /// <param name="look">The size and the title.</param>
    /// <param name="window">The averaging window, if the horizontal axis is the time.</param>
    public static Figure Draw(
        string title,
        Scale across,
        Scale up,
        IReadOnlyList<Line> lines,
        Look look,
        (double From, double To)? window = null
    )
    {
        void Draw(SKCanvas canvas, SKRect room)
        {
            var whole = new Panel(room, across, up) { Title = look.Title ?? title };
            var panel = look.IsPrinted ? look.Fit(whole, room) : whole.Within(room, right: whole.FontSize);
            panel.Draw(canvas, add =>
            {
                if (window is var (from, to))
                    add.Band(panel, across.Position(from), across.Position(to), Palette.Window);

                // The first is the point's own, and goes on top.
                foreach (var line in lines.Reverse())
                    add.Curve(panel, line.Points.Select(at => (across.Position(at.X), up.Position(at.Y))), line.Pen);
            });
        }

        List<LegendKey> keys =
            lines.Count > 1
                ? [.. lines.Where(line => line.Name != "").Select(line => LegendKey.ForLine(line.Name, line.Pen))]
                : [];
        if (window is var (begin, end) && across.Position(begin) < across.To && across.Position(end) > across.From)
            keys.Add(new("averaging window", Palette.Window, Symbol.Fill));
        return look.Compose(new(DiagramFigure.Width, 450), keys, Draw);
    }
}

internal sealed record Line(string Name, Pen Pen, ImmutableArray<(double X, double Y)> Points);
