using System.Text.Json;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;
using HmfCluster.TestNode;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Cli.Sweeping;

public class RunTests
{
    private const string RealMaps = """

        [[map]]
        name = "lo"
        method = "lo"
        m0 = { from = 0, to = 1, step = 0.1 }
        energy = { from = -0.5, to = 0.5, step = 0.1 }
        refine = 2

        [[map]]
        name = "markers"
        method = "vlasov-markers"
        m0 = [0.2, 0.6, 1]
        energy = { from = -0.1, to = 0.3, step = 0.1 }
        """;

    [Fact]
    [Trait("Category", "Slow")]
    public async Task A_sweep_killed_twice_and_resumed_on_other_thread_counts_writes_the_same_bytes()
    {
        using var cluster = new TestCluster();
        File.AppendAllText(cluster.Folder["sweep.toml"], RealMaps);
        var done = 0L;

        foreach (var threads in (string[])["1", "2"])
        {
            var run = cluster.Start("run", "sweep.toml", "--out", "out", "--threads", threads);
            await run.Logs(StandIn.Held);
            await run.Until(
                () => cluster.Progress is { Nodes: [{ Points: > 0 }] } now && now.Done > done,
                "newly committed results"
            );
            await run.Kill();
            done = cluster.Progress.Done;
            Assert.StartsWith($"stopped: {done}/", (await cluster.Start("status", "out").Exits(0)).Output);
        }

        await cluster.Finishes(cluster.Start("run", "sweep.toml", "--out", "out", "--threads", "3"));
        await cluster.Start("run", "sweep.toml", "--out", "unbroken", "--threads", "2").Exits(0);
        Assert.All(["map.csv", "lo.csv", "markers.csv"], name =>
            Assert.Equal(
                File.ReadAllBytes(cluster.Folder[$"unbroken/{name}"]),
                File.ReadAllBytes(cluster.Folder[$"out/{name}"])
            )
        );
    }

    [Fact]
    public async Task A_run_stores_what_the_method_gives_at_exactly_the_points_that_refinement_chooses()
    {
        using var cluster = new TestCluster(gated: false, "");

        await cluster.Start("run", "sweep.toml").Exits(0);

        var map = SweepFile.Read(cluster.Folder["sweep.toml"], StandIn.Catalog).Maps[0];
        var everyFinePoint = (map with { M0 = Halved(map.M0), Energy = Halved(map.Energy) }).BasePoints;
        var expected = MapResults.Select(map, 1, everyFinePoint.ToDictionary(point => point, StandIn.Formula)).Rows;
        Assert.Equal(
            expected.AsEnumerable(),
            CheckpointReader.ReadMaps(cluster.Folder["results/sweep"], StandIn.Catalog)[0].Rows
        );
        Assert.Contains(expected, row => row.Halvings == 1);

        static Axis Halved(Axis axis) => Axis.Range(axis.Values[0], axis.Values[^1], axis.Step.Value / 2);
    }

    [Fact]
    public async Task The_status_of_a_finished_sweep_counts_the_rows_of_its_table()
    {
        using var cluster = new TestCluster(gated: false, "");
        await cluster.Start("run", "sweep.toml", "--out", "out").Exits(0);

        var status = JsonElement.Parse((await cluster.Start("status", "out", "--json").Exits(0)).Output);

        var rows = File.ReadLines(cluster.Folder["out/map.csv"]).Count() - 1;
        Assert.Equal("finished", status.GetProperty("state").GetString());
        Assert.Equal(
            [rows, rows, 0],
            ((string[])["total", "done", "failed"]).Select(key => status.GetProperty(key).GetInt32())
        );
    }

    [Fact]
    public async Task A_run_logs_to_its_folder_and_writes_nowhere_else()
    {
        using var cluster = new TestCluster(gated: false, "");

        var run = await cluster.Start("run", "sweep.toml").Exits(0);

        var logged = File.ReadLines(Directory.GetFiles(cluster.Folder["results/sweep/logs"]).Single())
            .Select(line => JsonElement.Parse(line));
        Assert.Contains(logged, line => line.TryGetProperty("Total", out var total) && total.GetInt32() == 441);
        Assert.Equal("", run.Output.Trim());
        Assert.False(Directory.Exists(cluster.Folder[".config/hmf"]));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task Points_that_come_faster_than_the_disk_takes_them_are_all_saved()
    {
        using var cluster = new TestCluster(gated: false, "");
        var coarse = File.ReadAllText(cluster.Folder["sweep.toml"]);
        cluster.Folder.Write("sweep.toml", coarse.Replace("0.05", "0.0025", StringComparison.Ordinal));

        await cluster.Start("run", "sweep.toml", "--out", "out", "--threads", "8").Exits(0);

        var rows = CheckpointReader.ReadMaps(cluster.Folder["out"], StandIn.Catalog)[0].Rows;
        Assert.True(rows.Count() > 401 * 401);
        Assert.DoesNotContain(rows, row => row.Point.IsPhysical && row.Result != StandIn.Formula(row.Point));
    }

    [UnixFact]
    public async Task Ctrl_C_stops_in_mid_point()
    {
        using var cluster = new TestCluster();
        var run = cluster.Start("run", "sweep.toml", "--out", "out");
        await cluster.InMidTile(run);

        await run.Signal("INT");

        Assert.Contains("Interrupted at", (await run.Exits(130)).Log);
        Assert.False(File.Exists(cluster.Folder["out/map.csv"]));
    }

    [Fact]
    public async Task Changed_settings_are_named_and_reuse_nothing()
    {
        using var cluster = new TestCluster(gated: false);
        await cluster.Start("run", "sweep.toml", "--out", "out").Exits(0);

        File.AppendAllText(cluster.Folder["sweep.toml"], "1");
        var changed = cluster.Start("run", "sweep.toml", "--out", "out");
        await cluster.Finishes(changed);
        Assert.Matches(@"(?s)Map map has changed \(seconds from 0.004 to 0.0041\).*: 296 to solve", changed.Log);
    }

    [Fact]
    public async Task A_dry_run_counts_what_is_left_and_writes_nothing()
    {
        using var cluster = new TestCluster(gated: false);
        const string map = "[[map]]\nname = 'map'\nmethod = 'stand-in'\nm0 = 0\nenergy = ";
        cluster.Folder.Write("sweep.toml", map + "[-0.1, 0.1]");

        var fresh = await cluster.Start("run", "sweep.toml", "--out", "out", "--dry-run").Exits(0);

        Assert.Matches(@"(?s)map map: 2 points, 1 to solve.*estimated time: .*estimated memory: \d+ MB", fresh.Output);
        Assert.Equal(["sweep.toml"], Directory.GetFileSystemEntries(cluster.Folder.Root).Select(Path.GetFileName));

        await cluster.Start("run", "sweep.toml", "--out", "out").Exits(0);
        cluster.Folder.Write("sweep.toml", map + "[-0.1, 0.1, 0.2, 0.3]");
        var before = Files();
        var wider = await cluster.Start("seed", "sweep.toml", "--out", "out", "--dry-run").Exits(0);

        Assert.Contains("points: 4, of which 2 are already done", wider.Output);
        Assert.Equal(before, Files());

        string[] Files() =>
            [
                .. new DirectoryInfo(cluster.Folder.Root)
                    .GetFiles("*", SearchOption.AllDirectories)
                    .Select(file => $"{file.FullName} {file.LastWriteTimeUtc.Ticks}")
                    .Order(),
            ];
    }
}
