using System.Diagnostics;
using System.Net.Sockets;
using Akka.Actor;
using HmfCluster.Actors.Nodes;
using HmfCluster.Actors.Saves;
using HmfCluster.Actors.Slots;
using HmfCluster.Actors.Wire;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.Saves;
using HmfCluster.Sweeps.Scheduling;
using static HmfCluster.Actors.Wire.LinkMessage;

namespace HmfCluster.Actors.Seeds;

/// <summary>The node that coordinates one sweep. It takes workers only if it is given a listener.</summary>
internal sealed class Seed : IAsyncDisposable
{
    /// <summary>
    /// The least time for which it answers calls. A waiting worker calls more often than this, so it hears of the end
    /// even of a sweep that had nothing left to do.
    /// </summary>
    private static readonly TimeSpan LeastOpen = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource disposed = new();
    private readonly Stopwatch open = new();
    private readonly SlotSetup slots;
    private readonly SaveFolder saves;
    private readonly SaveServer saveServer;
    private readonly Schedule schedule;
    private readonly TcpListener? listener;
    private readonly ClusterNode node;
    private readonly WorkerLinks workers;

    /// <summary>The place in the plan of each method that can be saved, by the hash that names its saves.</summary>
    private readonly Dictionary<string, int> indexOfMethod;

    private bool finished;

    public Seed(
        NodeSetup setup,
        TcpListener? listener,
        Schedule schedule,
        MethodCatalog catalog,
        SaveFolder saves,
        TimeSpan saveEvery
    )
    {
        this.saves = saves;
        slots = new(
            schedule.Plan.Methods,
            setup.Threads,
            new(new SavesInTurn(new LocalSaves(saves), new(SaveServer.AtOnce)), saveEvery)
        );
        saveServer = new(saves);
        this.listener = listener;
        this.schedule = schedule;
        indexOfMethod = schedule
            .Plan.Methods.Index()
            .Where(method => method.Item.LongSolver is not null)
            .ToDictionary(method => SaveKey.HashOf(method.Item.Definition), method => method.Index);

        // The random name makes a node deaf to another sweep's messages, should it inherit a port from one.
        node = ClusterNode.Start($"hmf-{Random.Shared.Next():x}", setup, isSeed: true, slots);
        workers = new(
            setup,
            node.Cluster,
            Greeting.Of(catalog),
            new(
                node.Cluster.SelfAddress.ToString(),
                setup.Settings.SilenceLimit.TotalSeconds,
                saveEvery.TotalSeconds,
                [.. schedule.Plan.Methods.Select(method => method.Definition)]
            ),
            saveServer
        );
    }

    /// <summary>
    /// Runs until the sweep is finished or <paramref name="stop"/> is set, and returns what is then committed.
    /// </summary>
    public async Task<Outcome> Run(CheckpointWriter checkpoint, IProgress<Progress> observer, CancellationToken stop)
    {
        await node.Join(node.Cluster.SelfAddress, CancellationToken.None);
        var wiring = new Coordinator.Wiring(
            node.Region,
            checkpoint,
            workers.Dismiss,
            observer,
            new(TaskCreationOptions.RunContinuationsAsynchronously)
        );
        foreach (var key in saves.Labels.Select(label => label.Key).Where(key => indexOfMethod.ContainsKey(key.Method)))
            saves.RequireLength(key, schedule.Plan.Methods[indexOfMethod[key.Method]].LongSolver!.StateBytes);
        var start = schedule with { Saves = SavesOfQueue() };
        var coordinator = node.System.ActorOf(Props.Create(() => new Coordinator(start, wiring)), "coordinator");
        coordinator.Tell(new SweepEvent.NodeJoined(node.Id, NodeProgress.SeedName, slots.Slots, IsSeed: true));
        saves.Saved += label =>
        {
            if (indexOfMethod.TryGetValue(label.Key.Method, out var method))
                coordinator.Tell(new SweepEvent.PointSaved(method, label.Key.Point, label.Share));
        };
        if (listener is not null)
        {
            open.Start();
            _ = workers.Run(listener, coordinator, disposed.Token);
        }

        if (await Task.WhenAny(wiring.Outcome.Task, Task.Delay(Timeout.Infinite, stop)) != wiring.Outcome.Task)
        {
            var stopping = Stopwatch.StartNew();
            await Task.WhenAll(
                node.SaveAndStop(),
                workers.Close(EndReason.Leaving, awaitsSaves: indexOfMethod.Count > 0)
            );
            coordinator.Tell(new Coordinator.Stop(stopping.Elapsed.TotalSeconds, saves.HasRefused));
        }

        var outcome = await wiring.Outcome.Task;
        finished = outcome.Progress.IsFinished;
        await workers.Close(finished ? EndReason.Finished : EndReason.Leaving);
        await node.DisposeAsync();
        return outcome;
    }

    /// <summary>
    /// Stops answering calls. Until then, a worker that calls late is told that the sweep is finished.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        var rest = LeastOpen - open.Elapsed;
        if (finished && open.IsRunning && rest > TimeSpan.Zero)
            await Task.Delay(rest);
        await workers.Close(EndReason.Leaving);
        await disposed.CancelAsync();
        disposed.Dispose();
        await node.DisposeAsync();
        saveServer.Dispose();
    }

    /// <summary>How far each queued point with a save has got. Saves of other settings or parts are left out.</summary>
    private ImmutableDictionary<(int Method, GridPoint Point), double> SavesOfQueue()
    {
        var queued = schedule.Queue.ToLookup(batch => batch.Method);
        var own =
            from label in saves.Labels
            let method = indexOfMethod.GetValueOrDefault(label.Key.Method, -1)
            where queued[method].Any(batch => batch.Points.Span.Contains(label.Key.Point))
            select KeyValuePair.Create((method, label.Key.Point), label.Share);
        return own.ToImmutableDictionary();
    }
}
