using HmfCluster.Core;
using HmfCluster.Reports.Drawing;
using HmfCluster.Reports.Html;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;
using HmfCluster.Tests.Harness;
using HmfCluster.Tests.Storage.SweepFiles;
using HmfCluster.Tests.Sweeps.Comparison;
using SkiaSharp;

namespace HmfCluster.Tests.Reports;

[Trait("Category", "Slow")]
public sealed class HtmlReportTests : IDisposable
{
    private const string Markup = "</script><img src=x><b>{{data}}</b> &amp;";
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [ChromiumFact]
    public async Task Hovering_gives_value_error_status_and_note()
    {
        await using var report = await Open(MadeUp.EveryStatus(note: Markup), MadeUp.Disc(0));
        Assert.Equal(
            ["m_qss = 0 ± 1e-7", "m_std = 0.25", "energy_drift = 0.5", "status: ok"],
            await report.Hover(0, 0.015, "m₀ = 0, ε = 0.015")
        );
        Assert.Equal(["m_qss = 0", "status: doubtful", Markup], await report.Hover(0.1, 0.015, "m₀ = 0.1, ε = 0.015"));
        Assert.Equal(["status: unphysical"], await report.Hover(0.1, -0.1, "m₀ = 0.1, ε = -0.1"));
        Assert.Equal(["status: unfinished"], await report.Hover(0.5, 0.015, "m₀ = 0.5, ε = 0.015"));
        Assert.Empty(report.Trouble);
    }

    [ChromiumFact]
    public async Task The_page_describes_the_sweep_and_text_stays_text()
    {
        await using var report = await Open(MadeUp.EveryStatus(note: Markup), MadeUp.Disc(0));

        Assert.Equal(Markup, await report.Text("title"));
        Assert.Contains($"135 points, 1 unfinished. Written by hmf {Product.Version}", await report.Text("summary"));
        Assert.Contains("damping = [0.1]", await report.Text("sweep"));

        Assert.Empty(report.Trouble);
    }

    [ChromiumFact]
    public async Task A_click_cuts_every_map_at_that_m0()
    {
        await using var report = await Open(MadeUp.EveryStatus(), MadeUp.Disc(0));
        await report.Hover(0.5, 0.015, "m₀ = 0.5, ε = 0.015");

        await report.Click();
        Assert.Equal("Cut at m₀ = 0.5", await report.Text("cut-title"));
        Assert.Equal(
            """[["all",[1,null]],["disc",[0,0,0,0,1,1,1,1,0,0,0]],["unfinished",[0.02]]]""",
            await report.Read<string>("JSON.stringify(cut.data.map(trace => [trace.name, trace.y]))")
        );
        Assert.Empty(report.Trouble);
    }

    [ChromiumFact]
    public async Task The_command_of_a_clicked_point_gives_that_points_result()
    {
        var method = Method.Create(
            "moments",
            ("order", 4),
            ("damping", new[] { 0.5, 0.75 }),
            ("p_table", new[] { (-1.0, 0.0), (0, 1), (1, 0) })
        );
        var map = MadeUp.Map("mine 1", Axis.FromValues(0.7m, 0.8m), Axis.FromValues(-0.15m, -0.1m), 0, method);
        ShapeFiles.Write(folder.Root, map);
        await using var report = await Open(MadeUp.Disc(0), map.Solved(point => method.Solve(point)));
        await report.Select("choice", "mine 1");
        await report.Hover(0.7, -0.15, "m₀ = 0.7, ε = -0.15");
        await report.Click();

        var words = await report.Command("command");
        var point = new GridPoint(0.7m, -0.15m);
        Assert.Equal(
            PointFiles.Text(method, point, method.Solve(point)),
            (await Programs.Hmf(folder, words)).Expect(0).Output.TrimEnd()
        );
        Assert.Empty(report.Trouble);
    }

    [ChromiumFact]
    public async Task A_refined_point_between_rounded_values_has_the_coordinates_of_its_row()
    {
        var thirds = Axis.FromValues(0, 0.333333333m, 0.666666667m, 1);
        var map = MadeUp.Map("thirds", thirds, thirds, 2).Solved(point => PointResult.Ok(point.M0 < 0.26m ? 0 : 1));
        await using var report = await Open(map);

        Assert.Contains("status: ok", await report.Hover(0.25, 0.75, "m₀ = 0.25, ε = 0.75"));
    }

    [ChromiumFact]
    public async Task Zooming_into_400000_points_reaches_every_refined_cell()
    {
        var map = MadeUp
            .Map("big", Axis.Range(0, 1, 0.001m), Axis.Range(0, 0.4m, 0.001m), 2)
            .Solved(point => PointResult.Ok(point.Energy <= 0.2m ? 0.75 : 0));
        await using var report = await Open(map);
        foreach (var reach in new[] { 0.04, 0.002 })
        {
            await report.MoveTo(0.5 - reach, 0.2 - reach);
            await report.Page.Mouse.DownAsync();
            await report.MoveTo(0.5 + reach, 0.2 + reach);
            await report.Page.Mouse.UpAsync();
            await report.Settle();
        }

        Assert.Equal("m_qss = 0", (await report.Hover(0.50025, 0.20025, "m₀ = 0.50025, ε = 0.20025"))[0]);
        Assert.Equal("m_qss = 0.75", (await report.Hover(0.50075, 0.2, "m₀ = 0.50075, ε = 0.2"))[0]);
        Assert.Equal("m_qss = 0.75", (await report.Hover(0.5003, 0.1992, "m₀ = 0.5, ε = 0.199"))[0]);
        await report.DoubleClick(await report.PixelIn("map", 0.5, 0.5));
        await report.Page.WaitForFunctionAsync("() => map.layout.xaxis.range[0] < 0 && map.layout.xaxis.range[1] > 1");
        Assert.Empty(report.Trouble);
    }

    [ChromiumFact]
    public async Task A_map_can_be_coloured_by_its_error()
    {
        await using var report = await Open(MadeUp.Slope());
        await report.Select("colouring", "error");
        await report.Page.WaitForFunctionAsync("() => map.data[0].marker.colorbar.title.text === 'error'");

        // An error of 0.004, on a square-root scale.
        Assert.Equal([Palette.Value(Math.Sqrt(0.004 / 0.1))], await report.Colours());
        Assert.Empty(report.Trouble);
    }

    [ChromiumFact]
    public async Task Points_of_undecided_phase_are_dotted_and_named()
    {
        await using var report = await Open(MadeUp.Slope());
        Assert.Contains(Palette.Undecided, await report.Colours());
        Assert.Contains("phase undecided", await report.Hover(0.5, 0.3, "m₀ = 0.5, ε = 0.3"));
        Assert.DoesNotContain("phase undecided", await report.Hover(0.7, 0.3, "m₀ = 0.7, ε = 0.3"));
    }

    [ChromiumFact]
    public async Task A_difference_from_a_coarser_map_leaves_no_gap_and_shows_only_shared_points()
    {
        var coarse = MadeUp
            .Map("coarse", Axis.Range(0, 1, 0.2m), Axis.Range(0, 1, 0.5m))
            .Solved(_ => PointResult.Ok(0.36));
        await using var report = await Open(MadeUp.Disc(2), coarse);
        await report.Select("colouring", "difference from coarse");

        Assert.Equal([Palette.Value(0.6), Palette.Value(0.8)], await report.Colours());
        Assert.Contains("minus coarse = 0.64", await report.Hover(0.46, 0.4, "m₀ = 0.4, ε = 0.5"));
        Assert.Empty(report.Trouble);
    }

    [ChromiumFact]
    public async Task A_slider_picks_the_slice_and_a_chart_shows_a_point_against_the_key()
    {
        var map = MadeUp
            .Map("map", Axis.FromValues(0.5m, 1), Axis.FromValues(0, 0.5m), 0, Method.Create("equilibrium"))
            .Varying("field", 0, 0.25, 0.5)
            .Solved((field, point) => PointResult.Ok(field + (double)point.Energy));
        await using var report = await Open(map);

        await report.Page.FocusAsync("#varied input");
        await report.Page.Keyboard.PressAsync("ArrowRight");
        await report.Settle();
        var tip = await report.Hover(0.5, 0, "m₀ = 0.5, ε = 0");
        await report.Click();
        await report.Select("along", "field");

        Assert.Equal(["field = 0.25", "m_qss = 0.25", "status: ok"], tip);
        Assert.EndsWith("--energy 0 --set field=0.25", await report.Text("command"));
        Assert.Equal(
            "hmf plot . --map map --column m_qss --x m0 --y energy --at field=0.25 --range 0,1 --out map.pdf",
            await report.Text("plot-map")
        );
        Assert.Equal(
            "hmf plot . --map map --column m_qss --x field --m0 0.5 --energy 0 --out cut.pdf",
            await report.Text("plot-cut")
        );
        Assert.Equal("0,0.25,0.5", await report.Read<string>("cut.data[0].y.join()"));
        Assert.Empty(report.Trouble);
    }

    [ChromiumFact]
    public async Task A_methods_own_quantity_colours_the_map_and_is_in_the_tip()
    {
        var map = MadeUp
            .Map("map", Axis.FromValues(0.5m, 1), Axis.FromValues(0, 1, 2), 0, Method.Create("n-body"))
            .Solved(point => PointResult.Ok(0.1).With("lifetime", Math.Pow(100, (double)point.Energy)));
        await using var report = await Open(map);

        await report.Select("colouring", "lifetime");
        await report.Page.WaitForFunctionAsync("() => cut.layout.yaxis.type === 'log'");

        // The scale reaches a twentieth of its span beyond each end.
        Assert.Superset(
            new HashSet<SKColor> { Palette.Value(1 / 22.0), Palette.Value(21 / 22.0) },
            await report.Colours()
        );
        Assert.Contains("lifetime = 100", await report.Hover(0.5, 1, "m₀ = 0.5, ε = 1"));
        Assert.Empty(report.Trouble);
    }

    [ChromiumFact]
    public async Task A_report_of_lifetimes_at_one_point_opens_on_their_curve()
    {
        var map = MadeUp
            .Map("map", Axis.FromValues(0), Axis.FromValues(0.19m), 0, Method.Create("n-body"))
            .Varying("particles", 100, 200)
            .Solved((count, _) => PointResult.Ok(0.1).With("lifetime", 10 * count));
        await using var report = await Open(map);

        Assert.Equal(0, await report.Read<int>("map.offsetHeight"));
        Assert.Equal("1000,2000", await report.Read<string>("cut.data[0].y.join()"));
        Assert.Empty(report.Trouble);
    }

    [ChromiumFact]
    public async Task The_view_outlasts_a_double_click_another_map_and_a_reload()
    {
        await using var report = await Open(InFields("a", 0, 0.25, 0.5), InFields("b", 0, 1));
        await report.Hover(0.2, 0.8, "m₀ = 0.2, ε = 0.8");
        await report.Click();
        await report.Press("#varied input", "ArrowRight");
        const string Command = "hmf point --method equilibrium --m0 0.2 --energy 0.8 --set field=0.25";
        Assert.Equal(Command, await report.Text("command"));

        await report.Drag(await report.PixelAt(0.4, 0.1), await report.PixelAt(0.9, 0.5));
        var zoomed = await report.Text("plot-map");
        await report.Select("choice", "b");
        Assert.EndsWith("field=0", await report.Text("command"));
        await report.Select("choice", "a");
        await report.Reload();
        Assert.Matches(@"--x-range 0\.[34]\d*,0\.[89]", zoomed);
        Assert.Equal(zoomed, await report.Text("plot-map"));

        await report.DoubleClick(await report.PixelAt(0.6, 0.3));
        Assert.DoesNotContain("x-range", await report.Text("plot-map"));
        Assert.Equal(Command, await report.Text("command"));
        Assert.Empty(report.Trouble);
    }

    [ChromiumFact]
    public async Task A_refined_point_gets_a_cut_through_it_and_keys_move_the_point()
    {
        await using var report = await Open(MadeUp.Disc(1));
        await report.Hover(0.35, 0.5, "m₀ = 0.35, ε = 0.5");
        await report.Click();
        Assert.Equal("Cut at m₀ = 0.35", await report.Text("cut-title"));

        await report.Press("#map", "ArrowUp");
        Assert.Contains("--m0 0.35 --energy 0.55", await report.Text("command"));
        await report.Press("#command + button", "Enter");
        await report.Page.WaitForFunctionAsync("() => command.nextElementSibling.textContent === 'Copied'");
    }

    [ChromiumFact]
    public async Task A_difference_gives_both_statuses_and_a_cut_only_the_errors_that_there_are()
    {
        var other = MadeUp.EveryStatus();
        await using var report = await Open(
            (other.Map with { Name = "a" }).Solved(_ => PointResult.Ok(0.60831, error: 0.004311474)),
            other
        );
        await report.Select("colouring", "difference from all");

        var tip = await report.Hover(0.5, 0.015, "m₀ = 0.5, ε = 0.015");
        await report.Click();

        Assert.Equal(["status: ok", "status of all: unfinished"], tip[^2..]);
        Assert.Matches("doubtful.*unfinished", await report.Text("keys"));
        Assert.Equal("0.39169", await report.Read<string>("cut.data[0].hovertext[0]"));
        await report.Select("colouring", "m_qss");
        Assert.Equal(
            "0.60831 ± 0.0043 1",
            await report.Read<string>("[0, 1].map(k => cut.data[k].hovertext[0]).join(' ')")
        );
    }

    [ChromiumFact]
    public async Task One_energy_is_a_curve_against_m0_and_the_picked_row_has_its_note()
    {
        var map = MadeUp
            .Map("map", Axis.FromValues(0, 0.5m, 1), Axis.FromValues(0.1m))
            .Solved(point => point.M0 < 1 ? PointResult.Ok((double)point.M0).Remark("mind this") : null);
        await using var report = await Open(map);

        Assert.Equal(0, await report.Read<int>("map.offsetHeight"));
        Assert.Equal(
            "map 0,0.5,1;unfinished 1",
            await report.Read<string>("cut.data.map(t => `${t.name} ${t.x}`).join(';')")
        );
        Assert.Equal("m₀ = 0.5, ε = 0.1m_qss = 0.5status: okmind this", await report.Text("row"));
    }

    [ChromiumFact]
    public async Task On_a_phone_a_tap_gives_the_values_and_a_swipe_scrolls()
    {
        HtmlReport.Write(folder["report.html"], "a", MadeUp.EachAlone(MadeUp.Slope()), StatisticsTable.Empty);
        await using var report = await ReportPage.Open(folder["report.html"], isPhone: true);

        var pixel = await report.PixelAt(0.8, 0.1);
        await report.Page.Touchscreen.TapAsync(pixel[0], pixel[1]);
        await report.Page.WaitForFunctionAsync("() => row.textContent.includes('m_qss = 0.08 ± 0.004')");
        Assert.Contains("m_qss = 0.08 ± 0.004", await report.Text("tip"));
        Assert.InRange(await report.Read<double>("tip.getBoundingClientRect().top"), 400, 790);

        var finger = await report.Page.Touchscreen.TouchStartAsync(pixel[0], pixel[1]);
        for (var up = 20; up <= 200; up += 20)
            await finger.MoveAsync(pixel[0], pixel[1] - up);
        await finger.EndAsync();
        await report.Page.WaitForFunctionAsync("() => scrollY > 100");
        Assert.Empty(report.Trouble);
    }

    [ChromiumFact]
    public async Task A_click_gives_the_keys_to_the_chart_and_the_pan_tool_stays_picked()
    {
        await using var report = await Open(MadeUp.Disc(0));
        await report.Hover(0.5, 0.5, "m₀ = 0.5, ε = 0.5");
        await report.Click();
        await report.Page.Keyboard.PressAsync("ArrowDown");
        await report.Settle();
        Assert.Contains("--m0 0.5 --energy 0.4", await report.Text("command"));

        await report.Page.ClickAsync("#map [data-title='Pan']");
        for (var drags = 0; drags < 2; drags++)
            await report.Drag(await report.PixelIn("map", 0.6, 0.5), await report.PixelIn("map", 0.3, 0.5));

        var range = await report.Read<double[]>("map.layout.xaxis.range");
        Assert.Equal(0.61, range[0], 0.02);
        Assert.Equal(1.71, range[1], 0.02);
        Assert.Contains("outside the zoom", await report.Text("map-hint"));
        Assert.Empty(report.Trouble);
    }

    private static MapStack InFields(string name, params double[] fields) =>
        MadeUp
            .Map(name, Axis.Range(0, 1, 0.1m), Axis.Range(0, 1, 0.1m), 0, Method.Create("equilibrium"))
            .Varying("field", fields)
            .Solved((field, _) => PointResult.Ok(field));

    private Task<ReportPage> Open(params MapResults[] maps) => Open(MadeUp.EachAlone(maps));

    private Task<ReportPage> Open(params ImmutableArray<MapStack> maps)
    {
        using (new CommaCulture())
            HtmlReport.Write(folder["report.html"], Markup, maps, StatisticsTable.Empty);
        return ReportPage.Open(folder["report.html"]);
    }
}
