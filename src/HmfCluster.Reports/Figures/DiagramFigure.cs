using HmfCluster.Core;
using HmfCluster.Reports.Drawing;
using SkiaSharp;

namespace HmfCluster.Reports.Figures;

/// <summary>Heatmaps over two axes: a large one, or a panel for each of several layers.</summary>
internal static class DiagramFigure
{
    public const int Width = 600;
    public const int Height = 524;

    private const int PanelSide = 230;
    private const int PanelPitch = PanelSide + 84;

    /// <summary>Several panels share one colour scale.</summary>
    public static Figure Draw(Chart chart, Look look)
    {
        var planes = chart.Layers.Select(layer => new Plane(layer, chart.X, chart.Y!, look)).ToList();
        var values = chart.Layers.SelectMany(chart.CellsOf).Select(one => one.Cell.Value).OfType<double>();
        var (bar, colourOf) = chart.Values.Colours(values, look.Values);
        var count = planes.Count;
        var columns = count <= 3 ? count : (int)Math.Ceiling(Math.Sqrt(count));
        var rows = (count + columns - 1) / columns;
        var title = look.Title ?? chart.Title;

        void Draw(SKCanvas canvas, SKRect room)
        {
            var right = bar is null ? 0 : Raster.RoomOfColourBar(bar, look.FontSize);
            List<Panel> panels;
            if (count == 1)
            {
                panels = [look.Fit(planes[0].Frame(title), room, right)];
            }
            else
            {
                room.Top = DrawHeading(canvas, title, room.Width, look);
                room.Right -= right;
                panels = [.. planes.Select((plane, index) => SmallPanel(plane, index, (columns, rows), room, look))];
            }

            foreach (var (plane, panel, layer) in planes.Zip(panels, chart.Layers))
            {
                plane.Paint(canvas, panel, colourOf, look.MarksDoubt);
                panel.Draw(canvas, add =>
                {
                    plane.AddGuides(add, panel);
                    foreach (var lines in chart.Boundaries)
                        lines.AddTo(add, panel, lines.Strokes(chart.X, chart.Y!, layer.Sheets[0]), hasRim: true);
                });
            }

            if (bar is not null)
                Raster.DrawColourBar(canvas, beside: panels[columns - 1], bar);
        }

        SKSize size = count == 1 ? new(Width, Height) : new(columns * PanelPitch + 96, 24 + rows * PanelPitch);
        var keys = Keys(planes, chart.Values, look).Concat(BoundaryLines.Keys(chart.Boundaries, namesLoneMap: true));
        return look.Compose(size, keys, Draw) with { HasHeatmap = true };
    }

    /// <summary>Returns how much height it takes.</summary>
    private static float DrawHeading(SKCanvas canvas, string title, float width, Look look)
    {
        var lines = look.IsPrinted ? Label.Lines(title, look.FontSize, width) : [title];
        var spacing = Panel.LineSpacing * look.FontSize;
        foreach (var (index, line) in lines.Index())
            Label.Draw(canvas, line, new(width / 2, (index + 0.8f) * spacing), look.FontSize, room: width);
        return lines.Count * spacing;
    }

    private static Panel SmallPanel(Plane plane, int index, (int Columns, int Rows) count, SKRect room, Look look)
    {
        var (row, column) = Math.DivRem(index, count.Columns);
        var area = SKRect.Create(72 + column * PanelPitch, 60 + row * PanelPitch, PanelSide, PanelSide);
        var width = room.Width / count.Columns;
        var height = room.Height / count.Rows;
        var share = SKRect.Create(column * width, room.Top + row * height, width, height);
        return look.Fit(plane.Frame(plane.Name) with { Area = area, FontSize = 12 }, share);
    }

    private static List<LegendKey> Keys(List<Plane> planes, ValueAxis values, Look look)
    {
        var cells = planes.SelectMany(plane => plane.CellsInView);
        List<LegendKey> keys =
        [
            .. values.KeysOfWords,
            .. planes.SelectMany(plane => plane.Keys).DistinctBy(key => key.Text),
        ];
        if (look.MarksDoubt && cells.Any(cell => cell.IsDoubtful))
            keys.Add(new("doubtful", Palette.Status(PointStatus.Doubtful), Symbol.Hatch));
        keys.AddRange(Gaps.Keys(cells, values.Label));
        if (look.MarksDoubt && cells.Any(cell => cell.Undecided))
            keys.Add(new(values.Undecided, Palette.Undecided, Symbol.Stipple));
        return keys;
    }
}
