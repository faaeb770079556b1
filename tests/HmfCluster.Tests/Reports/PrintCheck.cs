using System.CommandLine;
using System.Runtime.InteropServices;
using HmfCluster.Cli.Commands;
using HmfCluster.Core;
using HmfCluster.Reports.Drawing;
using HmfCluster.Reports.Figures;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Sweeps;
using SkiaSharp;

namespace HmfCluster.Tests.Reports;

/// <summary>Holds each chart of a report against what the command beneath it draws.</summary>
internal sealed class PrintCheck(ReportPage report, ImmutableArray<MapStack> maps)
{
    public HashSet<string> Tried { get; } = [];

    public async Task AllCharts()
    {
        foreach (var id in await report.ShownCharts())
        {
            var words = await report.Command($"plot-{id}");
            var command = string.Join(' ', words);
            if (words.Length == 0 || !Tried.Add(command))
                continue;
            try
            {
                var flags = new ViewFlags();
                var parser = new Command("plot");
                flags.All.ToList().ForEach(parser.Add);
                var parsed = parser.Parse(words[2..^2]);
                Assert.Empty(parsed.Errors);
                var view = flags.Read(parsed);
                var chart = view.ChartOf(maps, warn: _ => { });
                await (id == "map" ? ComparePlane(chart, view.Look) : CompareCurves(chart, view.Look));
            }
            catch (Exception e)
            {
                throw new InvalidOperationException($"{command}: {e.Message}", e);
            }
        }

        Assert.Empty(report.Trouble);
    }

    private static SKColor[] Painted(Panel panel, Action<SKCanvas> paint)
    {
        using var bitmap = new SKBitmap(
            (int)panel.Area.Width,
            (int)panel.Area.Height,
            SKColorType.Bgra8888,
            SKAlphaType.Opaque
        );
        using var canvas = new SKCanvas(bitmap);
        paint(canvas);
        return MemoryMarshal.Cast<byte, SKColor>(bitmap.GetPixelSpan()).ToArray();
    }

    /// <summary>The page has values in single precision, so a colour may be the next on the ramp.</summary>
    private static bool AreAlike(SKColor first, SKColor second) =>
        first == second
        || (Palette.Ramp.IndexOf(first) is >= 0 and var place && Math.Abs(Palette.Ramp.IndexOf(second) - place) == 1);

    private static void Close(double? expected, double? drawn) =>
        Assert.True(
            expected is null
                ? drawn is null
                : Math.Abs(drawn - expected ?? 1) <= 1e-6 * Math.Abs(expected.Value) + 1e-30,
            $"{expected} is drawn as {drawn}"
        );

    /// <summary>Where the page must draw a value, as Plotly takes it. Null if the scale has no place for it.</summary>
    private static double? Drawn(Scale scale, double? value) =>
        !scale.IsLogarithmic || value > 0 ? value
        : value == 0 && scale.Zero is { } zero ? Math.Pow(10, zero)
        : null;

    private async Task CompareAxis(string axis, Scale scale, bool hasFixedEnds)
    {
        Assert.Equal(scale.IsLogarithmic ? "log" : "linear", await report.Read<string>($"{axis}.type"));
        if (hasFixedEnds)
            Assert.Equal([scale.From, scale.To], await report.Read<double[]>($"{axis}.range"), (a, b) =>
                Math.Abs(a - b) < 1e-6 * (scale.To - scale.From)
            );
    }

    private async Task ComparePlane(Chart chart, Look look)
    {
        var layer = Assert.Single(chart.Layers);
        var plane = new Plane(layer, chart.X, chart.Y, look);
        using var picture = await report.Picture();
        var panel = plane.Frame("") with { Area = SKRect.Create(picture.Width, picture.Height), PixelsPerUnit = 1 };
        await CompareAxis("map.layout.xaxis", panel.X, hasFixedEnds: true);
        await CompareAxis("map.layout.yaxis", panel.Y, hasFixedEnds: true);

        var values = chart.CellsOf(layer).Select(one => one.Cell.Value).OfType<double>();
        var fills = Painted(panel, canvas =>
            plane.Paint(canvas, panel, chart.Values.Colours(values, look.Values).ColourOf, marksDoubt: false)
        );
        var hatches = Painted(panel, canvas =>
            PaintMarked(canvas, panel, plane, layer, cell => cell.IsDoubtful, Palette.Status(PointStatus.Doubtful))
        );
        var dots = Painted(panel, canvas =>
            PaintMarked(canvas, panel, plane, layer, cell => cell.Undecided, Palette.Undecided)
        );
        var drawn = picture.Pixels;

        // An edge that falls on the middle of a pixel may be rounded either way.
        var width = picture.Width;
        int[] steps = [0, -1, 1, -width, width, -width - 1, -width + 1, width - 1, width + 1];
        for (var pixel = width + 1; pixel < drawn.Length - width - 1; pixel++)
        {
            var colour = drawn[pixel].Alpha == 0 ? SKColors.White : drawn[pixel];
            if (
                colour != fills[pixel]
                && !Array.Exists(steps, step =>
                    colour == hatches[pixel + step]
                    || colour == dots[pixel + step]
                    || AreAlike(colour, fills[pixel + step])
                )
            )
                Assert.Fail($"pixel {Math.DivRem(pixel, width)} is {colour}, and in print {fills[pixel]}");
        }

        var hatch = Palette.Status(PointStatus.Doubtful);
        Assert.InRange(drawn.Count(hatch), hatches.Count(hatch) / 8, hatches.Count(hatch));
        var strokes = chart.Boundaries.SelectMany(lines => lines.Strokes(chart.X, chart.Y, layer.Sheets[0])).ToList();
        var lines = await report.Read<Trace[]>(
            "map.data.filter(trace => trace.meta).map(({ meta, x, y }) => ({ name: meta, x, y }))"
        );
        Assert.Equal(strokes.Select(stroke => stroke.Kind?.Word() ?? "bracket"), lines.Select(line => line.Name));
        foreach (var (stroke, line) in strokes.Zip(lines))
            ComparePoints([.. stroke.Points.Select(at => (Drawn(panel.X, at.X), Drawn(panel.Y, at.Y)))], line);
    }

    private static void PaintMarked(
        SKCanvas canvas,
        Panel panel,
        Plane plane,
        Layer layer,
        Func<Cell, bool> isMarked,
        SKColor ink
    )
    {
        using var raster = new Raster(panel);
        raster.FillGrid(1, 1, (_, _) => SKColors.Red);
        foreach (var sheet in layer.Sheets)
        {
            var spansOf = plane.SpansIn(sheet);
            foreach (var (cell, area) in sheet.Cover)
            {
                var (x, y) = spansOf(cell.Point, area);
                raster.Fill(x, y, isMarked(cell) ? ink : SKColors.Red);
            }
        }

        raster.Draw(canvas);
    }

    private async Task CompareCurves(Chart chart, Look look)
    {
        var (across, values, curves) = chart.AsCurves(look);
        var up = CurveFigure.PanelOf("", across, values, curves, look.Y.Or(look.Values)).Y;
        await CompareAxis("cut.layout.xaxis", across, hasFixedEnds: look.X.Range is not null || across.IsLogarithmic);
        await CompareAxis("cut.layout.yaxis", up, hasFixedEnds: look.Y.Range is not null || up.IsLogarithmic);

        var traces = await report.Read<Trace[]>(
            "cut.data.filter(trace => trace.meta && trace.visible === true).map(({ name, x, y }) => ({ name, x, y }))"
        );
        Assert.Equal(curves.Count, traces.Length);
        foreach (var (curve, trace) in curves.Zip(traces))
            ComparePoints([.. curve.Marks.Select(mark => (Drawn(across, mark.X), Drawn(up, mark.Cell.Value)))], trace);

        var laws = curves.Select(curve => curve.Fit).Where(law => law is not null && up.IsLogarithmic);
        Assert.Equal(
            laws.Select(Captions.Describe),
            await report.Read<string[]>("cut.data.map(t => t.name).filter(name => name.startsWith('fit,'))")
        );
    }

    private static void ComparePoints(List<(double? X, double? Y)> points, Trace trace)
    {
        Assert.Equal(points.Count, trace.X.Length);
        foreach (var (point, x, y) in points.Zip(trace.X, trace.Y))
        {
            Close(point.X, x);
            Close(point.Y, y);
        }
    }

    private sealed record Trace(string Name, double?[] X, double?[] Y);
}
