using System.Diagnostics;
using System.Net.Sockets;
using Akka.Actor;
using HmfCluster.Actors.Nodes;
using HmfCluster.Actors.Saves;
using HmfCluster.Actors.Slots;
using HmfCluster.Actors.Wire;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Saves;
using HmfCluster.Sweeps.Scheduling;
using HmfCluster.Sweeps.Sources;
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
        var largest = Footprint.Largest(schedule.Plan.Methods);
        var saving = new Saving(new SavesInTurn(new LocalSaves(saves), new(SaveServer.AtOnce)), saveEvery);
        slots = new(catalog, largest, setup.Threads, saving);
        saveServer = new(saves);
        this.listener = listener;
        this.schedule = schedule;

        // The random name makes a node deaf to another sweep's messages, should it inherit a port from one.
        node = ClusterNode.Start($"hmf-{Random.Shared.Next():x}", setup, isSeed: true, slots);
        workers = new(
            setup,
            node.Cluster,
            Greeting.Own(catalog),
            new(
                node.Cluster.SelfAddress.ToString(),
                setup.Settings.SilenceLimit.TotalSeconds,
                saveEvery.TotalSeconds,
                largest
            ),
            saveServer
        );
    }

    /// <summary>
    /// Runs until the sweep is finished or <paramref name="stop"/> is set, and returns what is then committed.
    /// </summary>
    /// <param name="store">Nothing else may write to it meanwhile.</param>
    /// <param name="observer">Hears of progress once it is committed.</param>
    /// <param name="stop">Has the slots save their work.</param>
    /// <param name="more">Further sources of work. The sweep stays open until they end.</param>
    public async Task<Outcome> Run(
        Store store,
        IProgress<Progress> observer,
        CancellationToken stop,
        IAsyncEnumerable<Source>? more = null
    )
    {
        await node.Join(node.Cluster.SelfAddress, CancellationToken.None);
        var wiring = new Coordinator.Wiring(
            node.Region,
            store,
            workers.Dismiss,
            observer,
            new(TaskCreationOptions.RunContinuationsAsynchronously)
        );
        var saved = schedule
            .Queue.SelectMany(store.SavesOf)
            .Select(save => KeyValuePair.Create((save.Method, save.Point), save.Share));
        var start = schedule with { Saves = schedule.Saves.SetItems(saved), IsOpen = more is not null };
        var coordinator = node.System.ActorOf(Props.Create(() => new Coordinator(start, wiring)), "coordinator");
        coordinator.Tell(new SweepEvent.NodeJoined(node.Id, NodeProgress.SeedName, slots.Slots, IsSeed: true));
        saves.Saved += label =>
            coordinator.Tell(new SweepEvent.PointSaved(label.Key.Method, label.Key.Point, label.Share));
        if (more is not null)
            _ = Feed(more, coordinator);
        if (listener is not null)
        {
            open.Start();
            _ = workers.Run(listener, coordinator, disposed.Token);
        }

        if (await Task.WhenAny(wiring.Outcome.Task, Task.Delay(Timeout.Infinite, stop)) != wiring.Outcome.Task)
        {
            var stopping = Stopwatch.StartNew();
            await Task.WhenAll(node.SaveAndStop(), workers.Close(EndReason.Leaving, awaitsSaves: store.ExpectsSaves));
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

    private static async Task Feed(IAsyncEnumerable<Source> sources, IActorRef coordinator)
    {
        try
        {
            await foreach (var source in sources)
                coordinator.Tell(new SweepEvent.SourceAdded(source));
            coordinator.Tell(new SweepEvent.SweepClosed());
        }
        catch (Exception e)
        {
            coordinator.Tell(new Status.Failure(e));
        }
    }
}
