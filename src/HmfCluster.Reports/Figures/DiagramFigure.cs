using HmfCluster.Core;
using HmfCluster.Reports.Drawing;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Comparison;
using SkiaSharp;

namespace HmfCluster.Reports.Figures;

/// <summary>A quantity over the (m0, ε) plane: a heatmap, or a curve when one of the axes has a single value.</summary>
internal static class DiagramFigure
{
    public const int Width = 600;
    public const int Height = 524;
    private const double HotEnergy = 1.0 / 6;

    // Differences span three decades, and a linear scale would show the whole cold region as black.
    private static readonly Scale RootScale = new(
        Captions.Difference,
        0,
        1,
        [.. new[] { 0, 0.01, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 1 }.Select(d => (Math.Sqrt(d), Scale.Number(d, "0.##")))]);

    public static Figure Of(MapResults map) => Of(
        Captions.Of(map.Map),
        Lattice.Of(map.Map),
        map.Rows.Select(Cell.Of),
        map.Cover().Select(row => (Cell.Of(row.Item), row.Area)),
        Scale.Of(Captions.MQss, 0, 1),
        value => value);

    public static Figure Of(MapComparison comparison, string first, string second) => Of(
        $"{first} − {second}",
        comparison.Lattice,
        comparison.Points.Select(Cell.Of),
        comparison.Cover().Select(shared => (Cell.Of(shared.Item), shared.Area)),
        RootScale,
        Math.Sqrt);

    /// <summary>The frame of the plane that a lattice covers.</summary>
    public static Panel Plane(Lattice lattice, string title)
    {
        var (x, y) = (lattice.Extent(lattice.M0), lattice.Extent(lattice.Energy));
        return new(SKRect.Create(82, 34, 420, 440), Scale.Of(Captions.M0, x.From, x.To), Scale.Of(Captions.Energy, y.From, y.To, 7))
        {
            Title = title,
        };
    }

    public static void AddHotLine(ScottPlot.PlottableAdder add, Panel plane) =>
        add.Curve([(plane.X.From, HotEnergy), (plane.X.To, HotEnergy)], Palette.HotLine, 1.4f);

    public static Key[] HotLineKey(Panel plane) => plane.Y.Fraction(HotEnergy) is > 0 and < 1 ? [new("$ε$ = 1/6", Palette.HotLine)] : [];

    private static Figure Of(
        string title, Lattice lattice, IEnumerable<Cell> cells, IEnumerable<(Cell, Area)> cover, Scale bar, Func<double, double> shade)
    {
        var statuses = cells.Select(cell => cell.Verdict).Where(verdict => verdict?.Status != PointStatus.Ok)
            .DistinctBy(MapTable.StatusCode).OrderBy(MapTable.StatusCode);
        var isCut = (lattice.M0.Count == 1) != (lattice.Energy.Count == 1);
        var keys = statuses.Select(verdict => new Key(
            MapTable.Statuses[MapTable.StatusCode(verdict)],
            Palette.Status(verdict?.Status),
            verdict?.Status != PointStatus.Doubtful ? Symbol.Fill : isCut ? Symbol.Ring : Symbol.Hatch));
        if (isCut)
            return Cut(title, lattice, [.. cells], bar.Label).WithLegend([.. keys, .. UndecidedKey(Palette.Series[2], Symbol.Dot)]);

        var plane = Plane(lattice, title);
        return new Figure(Width, Height, canvas =>
        {
            Paint(canvas, plane, cover, shade);
            plane.Draw(canvas, add => AddHotLine(add, plane));
            Raster.DrawColourBar(canvas, plane, bar);
        }).WithLegend([.. HotLineKey(plane), .. keys, .. UndecidedKey(Palette.Undecided, Symbol.Stipple)]);

        Key[] UndecidedKey(SKColor colour, Symbol symbol) =>
            cells.Any(cell => cell.Undecided) ? [new("phase undecided", colour, symbol)] : [];
    }

    private static void Paint(SKCanvas canvas, Panel plane, IEnumerable<(Cell, Area)> cover, Func<double, double> shade)
    {
        using var raster = new Raster(plane);
        foreach (var (cell, area) in cover)
        {
            var colour = cell.Value is { } value ? Palette.Value(shade(value)) : Palette.Status(cell.Verdict?.Status);
            var isDoubtful = cell.Verdict?.Status == PointStatus.Doubtful;
            raster.Fill(area.M0, area.Energy, colour, isDoubtful ? Palette.Status(PointStatus.Doubtful) : null);
            if (cell.Undecided)
                raster.Stipple(area.M0, area.Energy, Palette.Undecided);
        }

        raster.Draw(canvas);
    }

    private static Figure Cut(string title, Lattice lattice, Cell[] cells, string quantity)
    {
        var alongEnergy = lattice.M0.Count == 1;
        var (label, (from, to), held) = alongEnergy
            ? (Captions.Energy, lattice.Extent(lattice.Energy), $"{Captions.M0} = {Captions.Coordinate(lattice.M0.Values[0])}")
            : (Captions.M0, lattice.Extent(lattice.M0), $"{Captions.Energy} = {Captions.Coordinate(lattice.Energy.Values[0])}");
        var points = Array.ConvertAll(cells, cell =>
            (X: (double)(alongEnergy ? cell.Point.Energy : cell.Point.M0), Y: cell.Value ?? double.NaN));
        var bars = points.Zip(cells, (point, cell) => (point.X, point.Y, Error: cell.Error ?? 0)).Where(bar => bar.Error > 0).ToList();
        var values = Scale.Around(quantity, [0, .. points.Select(point => point.Y), .. bars.Select(bar => bar.Y + bar.Error)]);
        var panel = new Panel(SKRect.Create(82, 34, 490, 320), Scale.Of(label, from, to), values)
        {
            Title = $"{title},  {held}",
        };
        return new(Width, 404, canvas =>
        {
            using var raster = new Raster(panel);
            foreach (var (k, cell) in cells.Index().Where(cell => cell.Item.Value is null))
            {
                var band = (k == 0 ? from : (points[k - 1].X + points[k].X) / 2,
                    k + 1 == cells.Length ? to : (points[k].X + points[k + 1].X) / 2);
                raster.Fill(band, (panel.Y.From, panel.Y.To), Palette.Status(cell.Verdict?.Status));
            }

            raster.Draw(canvas);
            panel.Draw(canvas, add =>
            {
                add.ErrorBars(bars, Palette.Series[0]);
                add.Curve(points, Palette.Series[0], 1.2f);
                add.Dots(points.Where(point => !double.IsNaN(point.Y)), Palette.Series[0]);
                var doubtful = points.Where((_, k) => cells[k].Verdict?.Status == PointStatus.Doubtful);
                add.Dots(doubtful, Palette.Status(PointStatus.Doubtful), open: true);
                add.Dots(points.Where((_, k) => cells[k].Undecided), Palette.Series[2]);
            });
        });
    }

    /// <summary>A point's value, and the result whose status it is shown with: null while unfinished.</summary>
    private readonly record struct Cell(GridPoint Point, double? Value, PointResult? Verdict, double? Error = null, bool Undecided = false)
    {
        public static Cell Of(MapRow row) =>
            new(row.Point, row.Result?.MQss, row.Result, row.Result?.Error, Phases.IsUndecided(row.Result));

        public static Cell Of(SharedPoint shared) => new(shared.Point, shared.Difference is { } d ? Math.Abs(d) : null, shared.Weaker);
    }
}
