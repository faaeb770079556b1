using HmfCluster.Core;
using HmfCluster.Reports.Drawing;
using SkiaSharp;

namespace HmfCluster.Reports.Figures;

/// <summary>Heatmaps over two axes: a large one, or a panel for each of several layers.</summary>
internal static class DiagramFigure
{
    public const int Width = 600;
    public const int Height = 524;

    private const int RoomOfBar = 96;

    /// <summary>The panels of one column share a colour scale.</summary>
    public static Figure Draw(Chart chart, Look look)
    {
        var planes = chart.Layers.Select(layer => new Plane(layer, chart.X, chart.Y!, look)).ToList();
        ValueAxis ValuesOf(Layer layer) => layer.Sheets[0].Values ?? chart.Values;
        var scales = chart
            .Layers.GroupBy(ValuesOf)
            .ToDictionary(
                column => column.Key,
                column =>
                    column.Key.Colours(
                        column.SelectMany(chart.CellsOf).Select(one => one.Cell.Value).OfType<double>(),
                        look.Values
                    )
            );
        var grid = new PanelGrid(planes.Count, look);
        var title = look.Title ?? chart.Title;
        var hasOneBar = scales.Count == 1;

        List<Panel> PlacePanels(SKCanvas canvas, SKRect room)
        {
            var right = scales.Values.Max(one => one.Bar is null ? 0 : Raster.RoomOfColourBar(one.Bar, look.FontSize));
            if (planes is [var only])
                return [look.Fit(only.Frame(title), room, right)];
            room = grid.DrawHeading(canvas, title, room);
            room.Right -= hasOneBar ? right : 0;
            return
            [
                .. planes.Select(
                    (plane, index) => grid.Place(plane.Frame(plane.Name), index, room, hasOneBar ? 0 : right)
                ),
            ];
        }

        void Draw(SKCanvas canvas, SKRect room)
        {
            foreach (var (index, panel) in PlacePanels(canvas, room).Index())
            {
                var (plane, layer) = (planes[index], chart.Layers[index]);
                var (bar, colourOf) = scales[ValuesOf(layer)];
                plane.Paint(canvas, panel, colourOf, look.MarksDoubt);
                panel.Draw(canvas, add =>
                {
                    plane.AddGuides(add, panel);
                    foreach (var lines in chart.Boundaries)
                        lines.AddTo(add, panel, lines.Strokes(chart.X, chart.Y!, layer.Sheets[0]), hasRim: true);
                });
                if (bar is not null && (!hasOneBar || index == grid.Columns - 1))
                    Raster.DrawColourBar(canvas, beside: panel, bar);
            }
        }

        var size = planes.Count == 1 ? new(Width, Height) : grid.SizeOnScreen;
        size.Width += hasOneBar ? 0 : (grid.Columns - 1) * RoomOfBar;
        var keys = Keys(planes, chart.Values, look).Concat(BoundaryLines.Keys(chart.Boundaries, namesLoneMap: true));
        return look.Compose(size, keys, Draw) with { HasHeatmap = true };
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
