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
        locate = "energy"

        [[map]]
        name = "markers"
        method = "vlasov-markers"
        t_max = 30
        vary = { markers = [64, 256, 1024], family = ["waterbag", "gaussian"] }

        [[map]]
        name = "fields"
        method = "equilibrium"
        vary = { field = [0, 0.001, 0.01, 0.30000000000000004] }
        locate = "energy"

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

    private const int Steps = 30;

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

        // Two maps may share no point of the picked slice.
        if (await report.ShownCharts() is [])
            await report.Select("colouring", "m_qss");
        var chart = OneOf(await report.ShownCharts());
        Task<decimal[]> Pixel(double from) =>
            report.PixelIn(chart, from + 0.3 * random.NextDouble(), from + 0.3 * random.NextDouble());

        switch (random.Next(8))
        {
            case 0 or 1 or 2:
                var menu = OneOf(["choice", "colouring", .. chart == "map" ? new[] { "x", "y" } : ["along"]]);
                await report.Select(
                    menu,
                    OneOf(
                        await report.Read<string[]>($"[...document.getElementById('{menu}').options].map(o => o.value)")
                    )
                );
                break;
            case 3 or 4:
                var sliders = await report.Read<string[]>(
                    "[...document.querySelectorAll('input[type=range]')].map(i => i.name)"
                );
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
            case 6:
                await report.Press(OneOf(["#log", "#x-log"]), "Space");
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

    private async Task Walk(int seed, bool isPhone, int batches)
    {
        shop.Run(Sweep, "out", batches: batches);
        var maps = CheckpointReader.ReadMaps(shop.Folder["out"], MethodCatalog.Standard);
        HtmlReport.Write(shop.Folder["report.html"], "walk", maps, StatisticsTable.Empty);
        await using var report = await ReportPage.Open(shop.Folder["report.html"], isPhone);
        var random = new Random(seed);
        var check = new PrintCheck(report, maps);
        for (var step = 0; step < Steps; step++)
        {
            await Step(report, random, isPhone);
            Assert.Equal(
                0,
                await report.Read<int>("document.documentElement.scrollWidth - document.documentElement.clientWidth")
            );
            await check.AllCharts();
        }

        Assert.All(["--x-range", "--at", "--y", "--x energy"], flag =>
            Assert.Contains(check.Tried, command => command.Contains(flag, StringComparison.Ordinal))
        );
    }
}
