using HmfCluster.Core;
using HmfCluster.Reports.Drawing;
using HmfCluster.Sweeps.Comparison;
using SkiaSharp;

namespace HmfCluster.Reports.Figures;

/// <summary>Heatmaps over the (m0, ε) plane: a large one, or a panel for each of several slices.</summary>
internal static class DiagramFigure
{
    public const int Width = 600;
    public const int Height = 524;

    private const double HotEnergy = 1.0 / 6;
    private const int PanelSide = 230;
    private const int PanelPitch = PanelSide + 84;

    public static Figure Of(SheetStack stack, string title)
    {
        var sheet = stack.Sheets[0];
        return Draw(stack, new(Width, Height, _ => { }), [(sheet, Plane(sheet.Lattice, title))]);
    }

    /// <summary>The panels share one colour scale.</summary>
    public static Figure Panels(SheetStack stack, string title)
    {
        var count = stack.Sheets.Length;
        var columns = count <= 3 ? count : (int)Math.Ceiling(Math.Sqrt(count));
        var rows = (count + columns - 1) / columns;
        var width = columns * PanelPitch + 96;

        Panel PanelOf(Sheet sheet, int index)
        {
            var (row, column) = Math.DivRem(index, columns);
            var area = SKRect.Create(72 + column * PanelPitch, 60 + row * PanelPitch, PanelSide, PanelSide);
            return Plane(sheet.Lattice, Captions.Of(sheet.Slice.Varied)) with { Area = area, FontSize = 12 };
        }

        var page = new Figure(width, 24 + rows * PanelPitch, canvas =>
            Label.Draw(canvas, title, new(width / 2f, 18), 16, room: width - 20)
        );
        return Draw(stack, page, [.. stack.Sheets.Select((sheet, index) => (sheet, PanelOf(sheet, index)))]);
    }

    /// <summary>The frame of the plane that a lattice covers.</summary>
    public static Panel Plane(Lattice lattice, string title)
    {
        var m0 = lattice.Extent(lattice.M0);
        var energy = lattice.Extent(lattice.Energy);
        var across = Scale.Of(Captions.M0, m0.From, m0.To);
        var up = Scale.Of(Captions.Energy, energy.From, energy.To, 7);
        return new(SKRect.Create(82, 34, 420, 440), across, up) { Title = title };
    }

    public static void AddHotLine(ScottPlot.PlottableAdder add, Panel plane) =>
        add.Curve([(plane.X.From, HotEnergy), (plane.X.To, HotEnergy)], Palette.HotLine, 1.4f);

    public static LegendKey[] HotLineKey(Panel plane) =>
        plane.Y.Fraction(HotEnergy) is > 0 and < 1 ? [new("$ε$ = 1/6", Palette.HotLine)] : [];

    private static Figure Draw(SheetStack stack, Figure page, ImmutableArray<(Sheet Sheet, Panel Plane)> planes)
    {
        var cells = stack.Sheets.SelectMany(sheet => sheet.Cells);
        var colours = ColourScale.For(stack.Label, stack.Range, cells.Select(cell => cell.Value).OfType<double>());

        List<LegendKey> keys =
        [
            .. planes.Where(one => one.Sheet.HasPhases).Take(1).SelectMany(one => HotLineKey(one.Plane)),
        ];
        if (cells.Any(cell => cell.IsDoubtful))
            keys.Add(new("doubtful", Palette.Status(PointStatus.Doubtful), Symbol.Hatch));
        keys.AddRange(Gaps.Keys(cells, stack.Label));
        if (cells.Any(cell => cell.Undecided))
            keys.Add(new("phase undecided", Palette.Undecided, Symbol.Stipple));

        void DrawAll(SKCanvas canvas)
        {
            page.Draw(canvas);
            foreach (var (sheet, plane) in planes)
            {
                Paint(canvas, plane, sheet, colours);
                plane.Draw(canvas, sheet.HasPhases ? add => AddHotLine(add, plane) : null);
            }
            Raster.DrawColourBar(canvas, beside: planes.MaxBy(one => one.Plane.Area.Right).Plane, colours.Bar);
        }

        return (page with { Draw = DrawAll }).WithLegend(keys);
    }

    private static void Paint(SKCanvas canvas, Panel plane, Sheet sheet, ColourScale colours)
    {
        using var raster = new Raster(plane);
        foreach (var (cell, area) in sheet.Cover)
        {
            var colour = cell.Value is { } value ? Palette.Value(colours.Shade(value)) : Gaps.ColourOf(cell);
            raster.Fill(
                area.M0,
                area.Energy,
                colour,
                hatching: cell.IsDoubtful ? Palette.Status(PointStatus.Doubtful) : null
            );
            if (cell.Undecided)
                raster.Stipple(area.M0, area.Energy, Palette.Undecided);
        }
        raster.Draw(canvas);
    }
}
