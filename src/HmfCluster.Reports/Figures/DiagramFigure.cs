using HmfCluster.Core;
using HmfCluster.Core.Physics;
using HmfCluster.Reports.Drawing;
using HmfCluster.Sweeps.Grids;
using SkiaSharp;

namespace HmfCluster.Reports.Figures;

/// <summary>Heatmaps over the (m0, ε) plane: a large one, or a panel for each of several slices.</summary>
internal static class DiagramFigure
{
    public const int Width = 600;
    public const int Height = 524;

    private const int PanelSide = 230;
    private const int PanelPitch = PanelSide + 84;

    private static readonly Pen StationaryPen = new(Palette.Blue, [4, 2]) { Width = 1.6f };

    /// <summary>Several panels share one colour scale.</summary>
    public static Figure Of(SheetStack stack, string title)
    {
        var look = stack.Look;
        var cells = stack.Sheets.SelectMany(sheet => sheet.Cells);
        var (bar, colourOf) = stack.Values.Colours(cells.Select(cell => cell.Value).OfType<double>(), look);
        var count = stack.Sheets.Length;
        var columns = count <= 3 ? count : (int)Math.Ceiling(Math.Sqrt(count));
        var rows = (count + columns - 1) / columns;
        title = look.Title ?? title;

        void Draw(SKCanvas canvas, SKRect room)
        {
            var right = bar is null ? 0 : Raster.RoomOfColourBar(bar, look.FontSize);
            List<Panel> planes;
            if (count == 1)
            {
                planes = [look.Fit(Plane(stack.Sheets[0].Lattice, title), room, right)];
            }
            else
            {
                room.Top = DrawHeading(canvas, title, room.Width, look);
                room.Right -= right;
                planes =
                [
                    .. stack.Sheets.Select((sheet, index) => SmallPlane(sheet, index, (columns, rows), room, look)),
                ];
            }

            foreach (var (sheet, plane) in stack.Sheets.Zip(planes))
            {
                Paint(canvas, plane, sheet, colourOf);
                plane.Draw(canvas, add =>
                {
                    AddLines(add, plane, sheet.Lines);
                    add.Curve(plane, sheet.Stationary, StationaryPen);
                });
            }

            if (bar is not null)
                Raster.DrawColourBar(canvas, beside: planes[columns - 1], bar);
        }

        SKSize size = count == 1 ? new(Width, Height) : new(columns * PanelPitch + 96, 24 + rows * PanelPitch);
        return look.Compose(size, Keys(stack), Draw);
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

    public static void AddLines(ScottPlot.PlottableAdder add, Panel plane, IEnumerable<EnergyLine> lines)
    {
        foreach (var line in lines)
            add.Curve([(plane.X.From, line.Energy), (plane.X.To, line.Energy)], Palette.EnergyLine, 1.4f);
    }

    /// <summary>Of the lines that cross the plane.</summary>
    public static IEnumerable<LegendKey> KeysOf(Panel plane, IEnumerable<EnergyLine> lines) =>
        from line in lines
        where plane.Y.Fraction(line.Energy) is > 0 and < 1
        select new LegendKey($"{Captions.Energy} = {line.Text}", Palette.EnergyLine);

    /// <summary>Returns how much height it takes.</summary>
    private static float DrawHeading(SKCanvas canvas, string title, float width, Look look)
    {
        var lines = look.IsPrinted ? Label.Lines(title, look.FontSize, width) : [title];
        var spacing = Panel.LineSpacing * look.FontSize;
        foreach (var (index, line) in lines.Index())
            Label.Draw(canvas, line, new(width / 2, (index + 0.8f) * spacing), look.FontSize, room: width);
        return lines.Count * spacing;
    }

    private static Panel SmallPlane(Sheet sheet, int index, (int Columns, int Rows) count, SKRect room, Look look)
    {
        var (row, column) = Math.DivRem(index, count.Columns);
        var area = SKRect.Create(72 + column * PanelPitch, 60 + row * PanelPitch, PanelSide, PanelSide);
        var plane = Plane(sheet.Lattice, Captions.Join(sheet.Name, Captions.OfSlice(sheet.Slice)));
        var width = room.Width / count.Columns;
        var height = room.Height / count.Rows;
        var share = SKRect.Create(column * width, room.Top + row * height, width, height);
        return look.Fit(plane with { Area = area, FontSize = 12 }, share);
    }

    private static List<LegendKey> Keys(SheetStack stack)
    {
        var cells = stack.Sheets.SelectMany(sheet => sheet.Cells);
        List<LegendKey> keys = [.. stack.Values.KeysOfWords];
        if (stack.Sheets.FirstOrDefault(sheet => !sheet.Lines.IsEmpty) is { } lined)
            keys.AddRange(KeysOf(Plane(lined.Lattice, ""), lined.Lines));
        if (stack.Sheets.Any(sheet => sheet.Stationary.Length > 1))
            keys.Add(LegendKey.Of($"{stack.Values.Label} = {Captions.M0}", StationaryPen));
        if (cells.Any(cell => cell.IsDoubtful))
            keys.Add(new("doubtful", Palette.Status(PointStatus.Doubtful), Symbol.Hatch));
        keys.AddRange(Gaps.Keys(cells, stack.Values.Label));
        if (cells.Any(cell => cell.Undecided))
            keys.Add(new(stack.Values.Undecided, Palette.Undecided, Symbol.Stipple));
        return keys;
    }

    private static void Paint(SKCanvas canvas, Panel plane, Sheet sheet, Func<double, SKColor> colourOf)
    {
        using var raster = new Raster(plane);
        foreach (var (cell, area) in sheet.Cover)
        {
            raster.Fill(area.M0, area.Energy, cell.Value is { } value ? colourOf(value) : Gaps.ColourOf(cell));
            if (cell.IsDoubtful)
                raster.Hatch(area.M0, area.Energy, Palette.Status(PointStatus.Doubtful));
            if (cell.Undecided)
                raster.Stipple(area.M0, area.Energy, Palette.Undecided);
        }

        raster.Draw(canvas);
    }
}
