using System.Globalization;
using HmfCluster.Cli.Output;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Reports.Html;
using HmfCluster.Storage;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;
using HmfCluster.Tests.Harness;
using HmfCluster.Tests.Reports;

namespace HmfCluster.Tests.Sweeps;

/// <summary>Kept series, through the steps that follow a first run.</summary>
public sealed class SeriesSweepTests : IDisposable
{
    private const string Sweep = """
        [grid]
        m0 = [0.2, 0.9]
        energy = [-0.1, 0.1, 0.3]

        [[map]]
        name = "flow"
        method = "vlasov-markers"
        measure = ["series", "frequency"]
        refine = 1
        vary.t_max = [20, 30]
        vary.series_every = [0.5, 0.75]

        [[map]]
        name = "finite"
        method = "n-body"
        particles = 100
        realisations = 2
        t_max = 10
        measure = ["series", "lyapunov", "diffusion"]
        """;

    private readonly Workshop shop = new();

    public void Dispose() => shop.Dispose();

    [Fact]
    public void Kept_series_survive_parts_a_stop_a_merge_and_the_resolved_file()
    {
        shop.Run(Sweep, "whole");

        shop.RunInStoppedParts(Sweep, "merged");

        Assert.Equal(Maps("whole").SelectMany(map => map.Rows), Maps("merged").SelectMany(map => map.Rows));
        Assert.Equal(21, Maps("merged")[1].Rows.Last().Result.FurtherColumns.Series.Length);
        Assert.Empty(shop.Run(Sweep, "merged"));
    }

    [PythonFact]
    public async Task Xarray_and_h5py_open_kept_series_by_name()
    {
        const string Script = """
            import h5py, numpy, xarray
            m = xarray.open_dataset("out/flow.nc").m
            assert m.dims == ("m0", "energy", "t_max", "series_every", "t")
            assert numpy.isnan(m.encoding["_FillValue"])
            assert m.sel(m0=0.2, energy=-0.1).isnull().all()
            file = h5py.File("out/maps.h5")
            assert numpy.array_equal(file["flow/m"][:], m.values, equal_nan=True)
            assert numpy.array_equal(file["flow/t"][:], m.t.values)
            print(*m.sel(m0=0.9, energy=0.1, t_max=20, series_every=0.75).dropna("t").values.astype(float))
            """;
        shop.Run(Sweep, "out");
        ResultFolder.Write(shop.Folder["out"], Maps("out"));

        var python = await Programs.Run(
            new(PythonFactAttribute.Python, ["-c", Script]) { WorkingDirectory = shop.Folder.Root }
        );

        Assert.Equal(
            SeriesAt(new(0.9m, 0.1m), tMax: 20, every: 0.75),
            python.Expect(0).Output.Split(' ').Select(text => float.Parse(text, CultureInfo.InvariantCulture))
        );
    }

    [ChromiumFact]
    [Trait("Category", "Slow")]
    public async Task A_click_in_the_report_shows_the_series()
    {
        shop.Run(Sweep, "out");
        ResultFolder.Write(shop.Folder["out"], Maps("out"));
        await using var report = await ReportPage.Open(shop.Folder["out/report.html"]);

        await report.MoveTo(0.9, 0.3);
        await report.Click();

        var shown = await report.Read<double[]>("document.getElementById('series').data[0].y");
        Assert.Equal(41, shown.Length);
        Assert.All(SeriesAt(new(0.9m, 0.3m), tMax: 20, every: 0.5).Zip(shown), row =>
            Assert.Equal(row.First, row.Second, 2e-5)
        );

        await report.Drag(await report.PixelIn("series", 0.2, 0.2), await report.PixelIn("series", 0.7, 0.8));
        await report.Press("#map", "ArrowLeft");
        Assert.Matches(
            "--m0 0.[0-8].* && hmf plot point --panel series --x-range [34]",
            await report.Text("plot-series")
        );
        Assert.Equal(20, await report.Read<double>("document.getElementById('series').layout.shapes[0].x1"));
        Assert.Empty(report.Trouble);
    }

    [ChromiumFact]
    [Trait("Category", "Slow")]
    public async Task A_report_of_very_many_values_stays_small_and_shows_their_band()
    {
        const string Dense = """
            [[map]]
            name = "dense"
            method = "vlasov-markers"
            estimate_error = false
            m0 = [0.5, 0.6, 0.7]
            energy = [0.3, 0.4, 0.5]
            t_max = 1000
            series_every = 0.001
            measure = "series"
            """;
        shop.Run(Dense, "out");
        ResultFolder.Write(shop.Folder["out"], Maps("out"));
        await using var report = await ReportPage.Open(shop.Folder["out/report.html"]);

        await report.MoveTo(0.7, 0.5);
        await report.Click();

        var series = Maps("out")[0].Rows.Last().Result.FurtherColumns.Series;
        Assert.Equal(5, PackedSeries.BlockFor(Maps("out")));

        // The page has 1 MB without them, and all 9 million would add 24.
        Assert.InRange(new FileInfo(shop.Folder["out/report.html"]).Length, 0, 12e6);
        var ends = await report.Read<double[]>("document.getElementById('series').data.map(trace => trace.y[300])");
        Assert.Equal(series[1500..1505].Min(), ends[0], 2e-5);
        Assert.Equal(series[1500..1505].Max(), ends[1], 2e-5);
    }

    [Theory]
    [InlineData(201, 0, true)]
    [InlineData(401, 0, false)]
    [InlineData(201, 1, false)]
    public void Too_many_values_are_refused_before_any_work(int count, int refine, bool fits)
    {
        var text = $$"""
            [[map]]
            name = "large"
            method = "vlasov"
            m0 = { from = 0, to = 1, count = {{count}} }
            energy = { from = 0, to = 1, count = {{count}} }
            refine = {{refine}}
            measure = ["series"]
            """;

        var fault = Record.Exception(() => SweepFile.Parse(text, "sweep.toml", MethodCatalog.Standard));

        Assert.Equal(fits, fault is null);
        Assert.True(fits || fault.Message.Contains("raise series_every", StringComparison.Ordinal));
    }

    [Fact]
    public void Only_a_series_raises_the_format_and_an_edited_one_is_damage()
    {
        shop.Run(Sweep.Replace("\"series\", ", "", StringComparison.Ordinal), "out");
        Assert.Equal(2L, Execute("PRAGMA user_version"));

        shop.Run(Sweep, "out");
        Assert.Equal(3L, Execute("PRAGMA user_version"));

        Execute("UPDATE results SET series = zeroblob(length(series)) WHERE series IS NOT NULL");
        Assert.Contains("checksum", Assert.Throws<InputException>(() => Maps("out")).Message);
    }

    /// <summary>The text beside it has its tables, and then the series of each row.</summary>
    [Fact]
    public void The_checkpoint_of_format_3_opens_whole()
    {
        Directory.CreateDirectory(shop.Folder["old"]);
        File.Copy(Fixtures.Checkpoint(3), shop.Folder["old/checkpoint.db"]);

        var series = Maps("old")
            .SelectMany(map => map.Rows, (_, row) => row.Result.FurtherColumns.Series)
            .Select(values => string.Join(' ', values.Select(m => m.ToString("F6", CultureInfo.InvariantCulture))));

        // Later releases add columns at the end.
        string[] lines = [.. shop.Tables("old"), .. series];
        Assert.Equal(Fixtures.Rows(3).Length, lines.Length);
        Assert.All(Fixtures.Rows(3).Zip(lines), line => Assert.StartsWith($"{line.First},", $"{line.Second},"));
    }

    [Fact]
    public async Task A_points_spectrum_is_drawn_if_its_rows_are_even()
    {
        string[] point = ["point", "--method", "n-body", "--m0", "0.7", "--energy", "0.3", "--no-figures"];
        string[] plot = ["plot", "inside", "--panel", "spectrum", "--out", "spectrum.svg"];
        (await Programs.Hmf(shop.Folder, [.. point, "--out", "inside"])).Expect(0);
        Assert.Contains("series_every", (await Programs.Hmf(shop.Folder, plot)).Expect(2).Log);

        (await Programs.Hmf(shop.Folder, [.. point, "--set", "measure=frequency", "--out", "inside"])).Expect(0);
        (await Programs.Hmf(shop.Folder, plot)).Expect(0);

        Assert.InRange(new FileInfo(shop.Folder["spectrum.svg"]).Length, 1000, long.MaxValue);
    }

    private static ImmutableArray<float> SeriesAt(GridPoint point, double tMax, double every) =>
        Method
            .Create("vlasov-markers", ("measure", "series"), ("t_max", tMax), ("series_every", every))
            .Solve(point)
            .FurtherColumns.Series;

    private object Execute(string sql)
    {
        using var file = CheckpointFile.OpenToWrite(shop.Folder["out/checkpoint.db"]);
        return file.Execute(sql);
    }

    private ImmutableArray<MapStack> Maps(string name) =>
        CheckpointReader.ReadMaps(shop.Folder[name], MethodCatalog.Standard);
}
