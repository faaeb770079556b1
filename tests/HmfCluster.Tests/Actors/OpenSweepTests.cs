using System.Threading.Channels;
using HmfCluster.Actors.Links;
using HmfCluster.Actors.Nodes;
using HmfCluster.Actors.Seeds;
using HmfCluster.Actors.Slots;
using HmfCluster.Core;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Scheduling;
using HmfCluster.Sweeps.Sources;
using HmfCluster.TestNode;
using HmfCluster.Tests.Harness;
using static HmfCluster.Sweeps.Scheduling.SweepEvent;

namespace HmfCluster.Tests.Actors;

/// <summary>A sweep that takes methods while it runs.</summary>
public sealed class OpenSweepTests
{
    private const int Rounds = 8;
    private const int PointsInRound = 30;

    private static readonly Schedule Waiting = Schedule.Start(new Sweep([]), Resumption.Fresh.Known) with
    {
        IsOpen = true,
    };

    /// <summary>Each round has a new method, which follows from the results of the round before.</summary>
    private static Source InRounds { get; } = new("rounds", RelativeCost: 1, WantsInRounds) { ReadsResults = true };

    [Fact]
    [Trait("Category", "Slow")]
    public async Task A_source_that_asks_for_new_methods_in_rounds_outlasts_a_killed_worker_and_a_restarted_seed()
    {
        using var cluster = new TestCluster();
        var victim = cluster.Worker();
        var survivor = cluster.Worker();

        var stopped = await RunSeed(cluster, async (_, stop) =>
        {
            await cluster.InMidTile(victim, survivor);
            await victim.Kill();
            await stop.CancelAsync();
        });
        cluster.OpenGate();
        var successor = cluster.Worker();
        var resumed = await RunSeed(cluster, async (sources, _) =>
        {
            // With nothing left to do, it waits for more.
            await survivor.Until(() => cluster.Progress is { Done: Rounds * PointsInRound }, "the last round");
            await successor.Logs("Joined the seed");
            sources.TryWrite(Source.Fixed("late", new(MethodOf(0), [new(1, 1)])));
            sources.Complete();
        });

        await survivor.Exits(0);
        await successor.Exits(0);
        using var checkpoint = Checkpoint.OpenToRead(cluster.Folder["out"]);
        var wants = WantsInRounds(method => checkpoint.Results(method.Definition)).ToList();
        Assert.InRange(stopped.Done, PointsInRound, Rounds * PointsInRound - 1);
        Assert.Equal((Rounds * PointsInRound + 1, true), (resumed.Done, resumed.IsFinished));
        Assert.Equal(Rounds, wants.DistinctBy(want => want.Method.Key).Count());
        Assert.All(wants, want =>
            Assert.Equal(
                want.Points.ToDictionary(point => point, StandIn.Formula),
                checkpoint.Results(want.Method.Definition)
            )
        );

        // The second seed has solved only what the first had not.
        Assert.Equal(resumed.Done - stopped.Done, resumed.Nodes.Sum(node => node.Points));
    }

    [Fact]
    public void Neither_a_seed_nor_a_worker_keeps_methods_that_are_finished()
    {
        var schedule = Scheduler.Step(Waiting, new NodeJoined("node", "node", 1, IsSeed: true), 0).Next;
        var worker = new KnownMethods(StandIn.Catalog, slots: 1);
        var definitionsSent = 0;
        for (var i = 0; i < 500; i++)
        {
            var events = new Queue<SweepEvent>([
                new SourceAdded(Source.Fixed("asked", new(MethodOf(i), [new(0, 1), new(1, 1)]))),
            ]);
            while (events.TryDequeue(out var e))
            {
                (schedule, var commands) = Scheduler.Step(schedule, e, i);
                foreach (var asked in commands.OfType<SweepCommand.Recall>())
                    events.Enqueue(new Recalled(asked.Batch, [], []));
                foreach (var tile in commands.OfType<SweepCommand.Send>().Select(send => send.Tile))
                {
                    Assert.Equal(MethodOf(i).Definition, worker.For(tile).Definition);
                    definitionsSent += tile.Definition == "" ? 0 : 1;
                    events.Enqueue(new TileSolved(tile.Slot, tile.Id, [.. tile.Points.Select(StandIn.Formula)], 1));
                }
            }
        }

        Assert.Equal((1000, 500), (schedule.Progress.Done, definitionsSent));
        Assert.Empty(schedule.Plan.Methods);
        Assert.Empty(schedule.Plan.Demands);
        Assert.Empty(schedule.Nodes["node"].Costs);
        Assert.InRange(worker.SharedCount, 1, KnownMethods.MostShared);
        Assert.False(schedule.IsFinished);
        Assert.True(Scheduler.Step(schedule, new SweepClosed(), 500).Next.IsFinished);
    }

    private static Method MethodOf(double seconds) => StandIn.Catalog.Build("stand-in", [("seconds", seconds)]).Method;

    private static IEnumerable<Want> WantsInRounds(Known known)
    {
        var seconds = 0.001;
        for (var round = 0; round < Rounds; round++)
        {
            var want = new Want(
                MethodOf(seconds),
                [.. Enumerable.Range(0, PointsInRound).Select(i => new GridPoint(0.5m, i / 100m))]
            );
            yield return want;
            var results = known(want.Method);
            if (!want.Points.All(results.ContainsKey))
                yield break;
            seconds += results[want.Points[round]].MQss.Value / 1000;
        }
    }

    private static async Task<Progress> RunSeed(
        TestCluster cluster,
        Func<ChannelWriter<Source>, CancellationTokenSource, Task> meanwhile
    )
    {
        using var stop = new CancellationTokenSource();
        using var key = ClusterKey.LoadOrCreate(cluster.KeyPath);
        using var checkpoint = CheckpointWriter.Open(cluster.Folder["out"]);
        using var listener = NodeAddress.Loopback.Listen(int.Parse(cluster.Port, null));
        checkpoint.Begin(Resumption.Fresh, Progress.None);
        var setup = new SeedSetup(Threads: 0, AkkaSettings.Read(null), TimeSpan.FromHours(1))
        {
            Port = (listener, key),
        };
        await using var seed = new Seed(setup, Waiting, StandIn.Catalog, new(checkpoint));
        var sources = Channel.CreateUnbounded<Source>();
        sources.Writer.TryWrite(InRounds);

        var running = seed.Run(new Progress<Progress>(), stop.Token, sources.Reader.ReadAllAsync());
        await meanwhile(sources.Writer, stop);
        return (await running).Progress;
    }
}
