using HmfCluster.Actors.Slots;
using HmfCluster.Sweeps.Scheduling;
using HmfCluster.TestNode;
using HmfCluster.Tests.Harness;
using HmfCluster.Tests.Sweeps.Scheduling;

namespace HmfCluster.Tests.Actors;

[Trait("Category", "Slow")]
public class BadPointTests
{
    // On the test grid only m0 = 1 is physical at this energy.
    private const string OnePoint = "-0.5";

    [Fact]
    public async Task A_point_that_throws_fails_alone_and_is_tried_again_on_resume()
    {
        using var cluster = new TestCluster(gated: false, $"throws_at = {OnePoint}");

        var first = await cluster.Start("run", "sweep.toml", "--out", "out").Exits(1);

        Assert.Contains("1 point(s) of map failed, the first at (1, -0.5): InvalidOperationException", first.Log);
        Assert.DoesNotContain("   at ", first.Log);
        AssertOnlyThatPointFailed(cluster, "InvalidOperationException: the stand-in throws here");
        var logged = File.ReadLines(Directory.GetFiles(cluster.Folder["out/logs"]).Single());
        Assert.Equal(3, logged.Count(line => line.Contains("StandIn.Solve", StringComparison.Ordinal)));

        cluster.Variables[StandIn.CuredVariable] = "1";
        var second = cluster.Start("run", "sweep.toml", "--out", "out");
        await cluster.Finishes(second);
        Assert.Contains(": 1 to solve", second.Log);
    }

    [Fact]
    public async Task A_point_that_keeps_killing_its_worker_fails_and_the_rest_finish()
    {
        using var cluster = new TestCluster(gated: false, $"kills_at = {OnePoint}");
        var seed = cluster.Seed();

        for (var losses = 1; losses <= 4; losses++)
        {
            cluster.Worker(threads: 2);
            await seed.Logs("Lost worker", losses);
        }

        await seed.Logs(@"Gave up on stand-in at \(1, -0\.5\)");
        await seed.Until(() => cluster.Progress.Failed == 1, "the failure to be committed");
        if (!cluster.Progress.IsFinished)
            cluster.Worker();
        await seed.Exits(1);
        AssertOnlyThatPointFailed(cluster, "4 workers were lost while solving this point");
    }

    [Fact]
    public async Task A_node_whose_cores_are_all_busy_is_not_taken_for_dead()
    {
        var slots = 2 * Environment.ProcessorCount;
        using var cluster = new TestCluster(gated: false);
        cluster.Folder.Write(
            "sweep.toml",
            $$"""
            [[map]]
            name = "map"
            method = "stand-in"
            m0 = 0
            energy = { from = 0.001, to = {{slots}}e-3, step = 0.001 }
            seconds = 12
            spins = true
            """
        );
        var seed = cluster.Seed("--akka", cluster.Folder.Write("impatient.conf", "hmf.silence-limit = 8s"));

        var worker = await cluster.Worker(slots).Exits(0);

        Assert.DoesNotContain("Lost", (await seed.Exits(0)).Log + worker.Log);
        Assert.Equal(slots, cluster.Progress.Done);
    }

    [Fact]
    public async Task A_fast_worker_takes_over_the_tile_of_one_that_would_need_days()
    {
        using var cluster = new TestCluster(gated: false);
        var seed = cluster.Seed();
        cluster.Variables[StandIn.SlownessVariable] = "1e8";
        var slow = cluster.Worker();
        await seed.Logs("joined from");
        cluster.Variables.Clear();

        await cluster.Finishes(seed, cluster.Worker(), slow);
    }

    [Fact]
    public async Task A_tile_of_no_points_stops_the_slot_that_lost_a_race()
    {
        var method = SchedulerRig.Method(3600);
        using var slots = new SlotThreads("node", new(StandIn.Catalog, Footprint.Largest(), 1, Saving: null));
        var slot = new Slot("node", 0);
        var freed = new TaskCompletionSource();
        slots.Start(
            new(1, slot, method.Key, [new(0, 0)], 1, Definition: method.Definition),
            new(),
            solved: _ => { },
            abandoned: () => { }
        );

        slots.Start(new(2, slot, "", [], 0), new(), solved: _ => freed.SetResult(), abandoned: () => { });

        Assert.Same(freed.Task, await Task.WhenAny(freed.Task, Task.Delay(TimeSpan.FromMinutes(1))));
    }

    private static void AssertOnlyThatPointFailed(TestCluster cluster, string note)
    {
        Assert.Equal(
            [$"1,-0.5,,,,,failed,{note},,,,,,,"],
            cluster.Table.Split('\n').Where(row => row.Contains("failed", StringComparison.Ordinal))
        );
        Assert.Equal((cluster.Progress.Total - 1, 1), (cluster.Progress.Done, cluster.Progress.Failed));
    }
}
