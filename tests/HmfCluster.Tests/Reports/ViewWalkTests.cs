using System.Text.Json;
using HmfCluster.Cli.Commands;
using HmfCluster.Core.Methods;
using HmfCluster.Reports.Html;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Reports;

/// <summary>Takes seeded random steps through a report, and holds each chart against what its command draws.</summary>
[Trait("Category", "Slow")]
public sealed class ViewWalkTests : IDisposable
{
    private const string Sweep = """
        [grid]
        m0 = { from = 0, to = 1, count = 4 }
        energy = [-0.2, 0.02, 0.1, 0.2, 0.4]

        [[map]]
        name = "refined (1)"
        method = "lo"
        refine = 2

        [[map]]
        name = "markers"
        method = "vlasov-markers"
        t_max = 30
        vary = { markers = [64, 256, 1024], family = ["waterbag", "gaussian"] }

        [[map]]
        name = "fields"
        method = "equilibrium"
        vary = { field = [0, 0.001, 0.01, 0.30000000000000004] }

        [[map]]
        name = "log"
        method = "equilibrium"
        energy = { from = 0.025, to = 0.4, count = 5, scale = "log" }
        vary = { field = [0, 0.5] }

        [[map]]
        name = "row"
        method = "nlo"
        energy = 0.1
        """;

    /// <summary>Lists each way in which a chart differs from the rows that its command wrote.</summary>
    private const string Differences = """
        (id, rows, flags) => {
          const { data, layout } = document.getElementById(id);
          const flag = name => (flags.includes(name) ? flags[flags.indexOf(name) + 1] : null);
          const ends = ({ type, range }) => range.map(end => (type === 'log' ? 10 ** end : end));
          const near = (a, b) => (a === null || b === null ? a === b : Math.abs(a - b) <= 1e-5 * Math.abs(b) + 1e-7);
          const words = ['homogeneous', 'oscillating', 'magnetised', 'nematic'];
          const valueOf = ({ value }) => (value === '' ? null : words.includes(value) ? words.indexOf(value) : +value);
          const faults = [];
          for (const name of ['x', 'y']) {
            const axis = layout[`${name}axis`];
            const range = flag(`--${name}-range`)?.split(',');
            if (range && !ends(axis).every((end, k) => near(end, +range[k]))) faults.push(`${name}: ${ends(axis)}`);
            if (id !== 'map' && flags.includes(`--${name}-log`) !== (axis.type === 'log')) faults.push(`${name}: log`);
          }
          if (id === 'map') {
            const { x, y, z, meta } = data[0];
            const position = v =>
              (meta.isLogarithmic ? Math.max(Math.log10(v), meta.from) : meta.isRoot ? v ** 0.5 : v);
            const cell = (edges, at) => Math.min(edges.findLastIndex(edge => edge <= at), edges.length - 2);
            for (const row of rows) {
              const drawn = z[cell(y, +row.energy)]?.[cell(x, +row.m0)];
              const value = valueOf(row) === null ? null : position(valueOf(row));
              const isSame = meta.isRoot && drawn !== null ? near(drawn ** 2, value ** 2) : near(drawn, value);
              if (drawn === undefined || !isSame) faults.push(`${JSON.stringify(row)} is drawn as ${drawn}`);
            }
            return faults;
          }
          const [from, to] = flag('--x-range')?.split(',').map(Number) ?? [];
          const marks = data.filter(trace => trace.meta && trace.visible === true)
            .flatMap(trace => trace.x.map((x, k) => ({ map: trace.meta[0], x, y: trace.y[k] })));
          const isZero = x => layout.xaxis.ticktext?.[0] === '0' && x === layout.xaxis.tickvals[0];
          const shown = marks.map(mark => ({ ...mark, x: isZero(mark.x) ? 0 : mark.x }))
            .filter(({ x }) => !(x < from || x > to));
          if (shown.length !== rows.length) return [`${shown.length} marks, and ${rows.length} rows`];
          rows.forEach((row, k) => {
            const { map, x, y } = shown[k];
            const isThere = x === row[flag('--x')] || x === +row[flag('--x')];
            if (map !== row.map || !isThere || !near(y, valueOf(row))) faults.push(JSON.stringify([row, shown[k]]));
          });
          return faults;
        }
        """;

    private static readonly string[] Charts = ["map", "cut", "curve"];

    private readonly Workshop shop = new();

    public void Dispose() => shop.Dispose();

    [ChromiumFact]
    public Task Every_view_reached_with_a_mouse_is_that_of_its_command() =>
        Walk(seed: 1, isPhone: false, batches: int.MaxValue);

    [ChromiumFact]
    public Task Every_view_of_an_unfinished_sweep_on_a_phone_is_that_of_its_command() =>
        Walk(seed: 2, isPhone: true, batches: 9);

    private static async Task Step(ReportPage report, Random random, bool isPhone)
    {
        T OneOf<T>(T[] items) => items[random.Next(items.Length)];
        var chart = OneOf(await ShownCharts(report));
        Task<decimal[]> Pixel(double from) =>
            report.PixelIn(chart, from + 0.3 * random.NextDouble(), from + 0.3 * random.NextDouble());

        switch (random.Next(8))
        {
            case 0 or 1 or 2:
                var menu = OneOf(["choice", "colouring"]);
                await report.Select(menu, OneOf(await report.Read<string[]>($"[...{menu}.options].map(o => o.value)")));
                break;
            case 3 or 4:
                var sliders = await report.Read<string[]>("[...document.querySelectorAll('input')].map(i => i.name)");
                await report.Press($"input[name='{OneOf(sliders)}']", OneOf(["ArrowLeft", "ArrowRight", "End"]));
                break;
            case 5 when isPhone:
                await report.PixelIn(chart, 0.5, 1);
                await report.Page.TapAsync($"#{chart} [data-title='Zoom in']");
                break;
            case 5:
                await report.Drag(await Pixel(0.05), await Pixel(0.6));
                break;
            case 6 when chart != "map":
                await report.Page.EvaluateExpressionAsync(
                    $"{chart}.emit('plotly_legendclick', {{ data: {chart}.data, curveNumber: 0 }})"
                );
                break;
            default:
                var pixel = await Pixel(0.35);
                await (
                    isPhone
                        ? report.Page.Touchscreen.TapAsync(pixel[0], pixel[1])
                        : report.Page.Mouse.ClickAsync(pixel[0], pixel[1])
                );
                break;
        }

        await report.Settle();
    }

    private static async Task<string[]> ShownCharts(ReportPage report)
    {
        var heights = await report.Read<int[]>("[map, cut, curve].map(chart => chart.offsetHeight)");
        return [.. Charts.Where((_, k) => heights[k] > 0)];
    }

    private async Task Walk(int seed, bool isPhone, int batches)
    {
        shop.Run(Sweep, "out", batches: batches);
        var maps = CheckpointReader.ReadMaps(shop.Folder["out"], MethodCatalog.Standard);
        HtmlReport.Write(shop.Folder["report.html"], "walk", maps, StatisticsTable.Empty);
        await using var report = await ReportPage.Open(shop.Folder["report.html"], isPhone);
        var random = new Random(seed);
        HashSet<string> tried = [];
        for (var step = 0; step < 30; step++)
        {
            await Step(report, random, isPhone);
            Assert.Equal(
                0,
                await report.Read<int>("document.documentElement.scrollWidth - document.documentElement.clientWidth")
            );
            foreach (var chart in await ShownCharts(report))
            {
                var flags = await report.Command($"plot-{chart}");
                if (flags.Length > 0 && tried.Add(string.Join(' ', flags)))
                    await Compare(report, chart, flags);
            }
        }

        Assert.All(["--minus", "--x-range", "--at", "--x m0 --y", "--x energy", "--x-log"], flag =>
            Assert.Contains(tried, command => command.Contains(flag, StringComparison.Ordinal))
        );
        Assert.Empty(report.Trouble);
    }

    private async Task Compare(ReportPage report, string chart, string[] flags)
    {
        foreach (var file in new[] { flags[^1], "drawn.csv" })
        {
            var parsed = PlotCommand
                .Create(MethodCatalog.Standard)
                .Parse([shop.Folder["out"], .. flags[2..^1], shop.Folder[file]]);
            Assert.Equal(0, parsed.Invoke(new() { EnableDefaultExceptionHandler = false }));
        }

        var lines = File.ReadLines(shop.Folder["drawn.csv"]).Select(line => line.Split(',')).ToList();
        var rows = lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary());
        var faults = await report.Read<string[]>(
            $"({Differences})('{chart}', {JsonSerializer.Serialize(rows)}, {JsonSerializer.Serialize(flags)})"
        );
        Assert.True(faults.Length == 0, $"{string.Join(' ', flags)}\n{string.Join('\n', faults)}");
    }
}
