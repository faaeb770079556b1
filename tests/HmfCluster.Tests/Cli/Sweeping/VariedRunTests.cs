using System.Text.Json;
using HmfCluster.Core;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Cli.Sweeping;

[Trait("Category", "Slow")]
public sealed class VariedRunTests : IDisposable
{
    private const string Ensemble = """
        [[map]]
        name = "finite"
        method = "n-body"
        m0 = 0
        energy = 0.19
        follow_until = 1e5

        """;

    private readonly TestCluster cluster = new(gated: false);

    private ScratchFolder Folder => cluster.Folder;

    public void Dispose() => cluster.Dispose();

    [Fact]
    public async Task A_longer_list_and_a_larger_ensemble_solve_only_what_is_new()
    {
        await Run(Ensemble + "realisations = 3\nvary.particles = [200, 300]");

        var second = await Run(Ensemble + "realisations = 5\nvary.particles = [200, 250, 300]");

        Assert.Contains(": 9 to solve", second.Log);
        var table = File.ReadAllLines(Folder["out/finite.csv"]);
        Assert.Contains(",status,note,lifetime,lifetime_error,particles,state,m_net,", table[0]);
        var point = new GridPoint(0, 0.19m);
        var method = Method.Create("n-body", ("particles", 250), ("realisations", 5), ("follow_until", 1e5));
        var result = method.Solve(point);
        Assert.NotNull(result.Column("lifetime"));
        Assert.Equal(
            Dataset.FromResults(method, point, result).Rows.Single(),
            table[2].Split(',').Where(cell => cell != "250")
        );
        Assert.True(File.Exists(Folder["out/superseded/1/finite--lifetime.png"]));
    }

    [Fact]
    public async Task Two_parts_with_different_values_merge_into_one_map()
    {
        const string Map = "[[map]]\nname = 'map'\nmethod = 'equilibrium'\nm0 = 0\nenergy = 0.3\nvary.field = ";
        await Run(Map + "[0, 0.2]", "a");
        await Run(Map + "[0.1, 0.2]", "b");

        await cluster.Start("merge", "a", "b", "--out", "out").Exits(0);

        Assert.Equal(
            ["ok,,0", "ok,,0.1", "ok,,0.2"],
            File.ReadLines(Folder["out/map.csv"]).Skip(1).Select(row => string.Join(',', row.Split(',')[6..9]))
        );
    }

    [Fact]
    public async Task A_point_of_an_ensemble_prints_its_own_columns_and_draws_its_history()
    {
        const string Command =
            "point --method n-body --m0 0 --energy 0.19 --set particles=250 --set follow_until=1e5 --json --out p";

        var finished = await cluster.Start(Command.Split(' ')).Exits(0);

        Assert.Equal("", finished.Log.Trim());
        var printed = JsonElement.Parse(finished.Output);
        Assert.InRange(printed.GetProperty("lifetime").GetDouble(), 1000, 4000);
        Assert.Equal("t,m,m_spread,m2,temperature,kurtosis,mx,my", File.ReadLines(Folder["p/series.csv"]).First());
        Assert.True(File.Exists(Folder["p/series.png"]));
    }

    [UnixFact]
    public async Task A_realisation_of_hours_has_a_dry_run_and_a_time_left_and_stops_at_once()
    {
        Folder.Write("sweep.toml", "[[map]]\nname = 'long'\nmethod = 'n-body'\nm0 = 0\nenergy = 0.19\nt_max = 1e9");

        var dry = await cluster.Start("run", "sweep.toml", "--dry-run").Exits(0);
        var run = cluster.Start("run", "sweep.toml", "--threads", "1");
        await run.Logs(@"0/8 points .* \d+ (d|h) \d+ (h|min) left");
        await run.Signal("INT");

        Assert.Matches(@"estimated time: \d+ (d|h) \d+ ", dry.Output);
        await run.Exits(130);
    }

    [Fact]
    public async Task Workers_of_which_one_is_killed_give_the_bytes_of_one_thread()
    {
        const string Response =
            "[[map]]\nname = 'response'\nmethod = 'vlasov'\nm0 = 0.3\nenergy = 0.3\nvary.field = [0, 0.1, 1]\n";
        await Run(Response + Ensemble + "realisations = 24\nvary.particles = [250, 1000, 2500]", "alone");

        var seed = cluster.Seed();
        var victim = cluster.Worker();
        await victim.Until(() => cluster.Progress.Nodes.Any(node => node.Points > 0), "committed results");
        var survivor = cluster.Worker(threads: 2);
        await victim.Kill();
        await seed.Exits(0);
        await survivor.Exits(0);

        Assert.Contains("Requeued", seed.Log);
        Assert.All(["response.csv", "finite.csv", "finite--lifetime.png", "maps.h5"], name =>
            Assert.Equal(File.ReadAllBytes(Folder[$"alone/{name}"]), File.ReadAllBytes(Folder[$"out/{name}"]))
        );
    }

    private Task<Finished> Run(string sweep, string output = "out")
    {
        Folder.Write("sweep.toml", sweep);
        return cluster.Start("run", "sweep.toml", "--out", output, "--threads", "1").Exits(0);
    }
}
