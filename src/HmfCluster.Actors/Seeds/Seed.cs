using System.Diagnostics;
using System.Net.Sockets;
using Akka.Actor;
using HmfCluster.Actors.Links;
using HmfCluster.Actors.Nodes;
using HmfCluster.Actors.Saves;
using HmfCluster.Actors.Slots;
using HmfCluster.Actors.Ssh;
using HmfCluster.Actors.Wire;
using HmfCluster.Core.Methods;
using HmfCluster.Sweeps.Scheduling;
using HmfCluster.Sweeps.Sources;
using static HmfCluster.Actors.Wire.LinkMessage;

namespace HmfCluster.Actors.Seeds;

/// <summary>What a seed is told on its command line.</summary>
/// <param name="Threads">Its own slots. With none, it only coordinates.</param>
/// <param name="Settings">The configuration of its actor system.</param>
/// <param name="SaveEvery">How often a long point is saved.</param>
internal sealed record SeedSetup(int Threads, AkkaSettings Settings, TimeSpan SaveEvery)
{
    /// <summary>Where any worker with the key may call. Null for a sweep that opens no port.</summary>
    public (TcpListener Listener, ClusterKey Key)? Port { get; init; }

    /// <summary>The machines on which it starts workers itself.</summary>
    public SshSetup Ssh { get; init; } = SshSetup.None;
}

/// <summary>The node that coordinates one sweep.</summary>
internal sealed class Seed : IAsyncDisposable
{
    /// <summary>
    /// The least time for which it answers calls. A waiting worker calls more often than this, so it hears of the end
    /// even of a sweep that had nothing left to do.
    /// </summary>
    private static readonly TimeSpan LeastOpen = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource disposed = new();
    private readonly Stopwatch open = new();
    private readonly Switchboard board = new(Switchboard.SeedName, toSeed: null);
    private readonly SeedSetup setup;
    private readonly SlotSetup slots;
    private readonly Store store;
    private readonly SaveServer saveServer;
    private readonly Schedule schedule;
    private readonly ClusterNode node;
    private WorkerLinks? workers;
    private Task hosts = Task.CompletedTask;
    private bool finished;

    /// <summary>Nothing else may write to the store until the run is over.</summary>
    public Seed(SeedSetup setup, Schedule schedule, MethodCatalog catalog, Store store)
    {
        this.setup = setup;
        this.schedule = schedule;
        this.store = store;
        var saving = new Saving(new SavesInTurn(new LocalSaves(store.Saves), new(SaveServer.AtOnce)), setup.SaveEvery);
        slots = new(catalog, Footprint.Largest(schedule.Plan.Methods), setup.Threads, saving);
        saveServer = new(store.Saves);
        node = ClusterNode.Start(setup.Settings, board, slots);
    }

    /// <summary>
    /// Runs until the sweep is finished or <paramref name="stop"/> is set, and returns what is then committed.
    /// </summary>
    /// <param name="observer">Hears of progress once it is committed.</param>
    /// <param name="stop">Has the slots save their work.</param>
    /// <param name="more">Further sources of work. The sweep stays open until they end.</param>
    public async Task<Outcome> Run(
        IProgress<Progress> observer,
        CancellationToken stop,
        IAsyncEnumerable<Source>? more = null
    )
    {
        await node.Join(CancellationToken.None);
        var outcome = new TaskCompletionSource<Outcome>(TaskCreationOptions.RunContinuationsAsynchronously);
        var coordinator = StartCoordinator(
            new(node.Region, store, id => workers?.Dismiss(id), observer, outcome),
            more
        );
        workers = OpenToWorkers(coordinator, needsAny: more is not null || !schedule.IsFinished);

        if (await Task.WhenAny(outcome.Task, Task.Delay(Timeout.Infinite, stop)) != outcome.Task)
        {
            var stopping = Stopwatch.StartNew();
            await Task.WhenAll(node.SaveAndStop(), workers.Close(EndReason.Leaving, awaitsSaves: store.ExpectsSaves));
            coordinator.Tell(new Coordinator.Stop(stopping.Elapsed.TotalSeconds, store.Saves.HasRefused));
        }

        var result = await outcome.Task;
        finished = result.Progress.IsFinished;
        await workers.Close(finished ? EndReason.Finished : EndReason.Leaving);
        await node.DisposeAsync();
        return result;
    }

    /// <summary>
    /// Stops answering calls. Until then, a worker that calls late is told that the sweep is finished.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        var rest = LeastOpen - open.Elapsed;
        if (finished && open.IsRunning && rest > TimeSpan.Zero)
            await Task.Delay(rest);
        await (workers?.Close(EndReason.Leaving) ?? Task.CompletedTask);
        await disposed.CancelAsync();
        await hosts;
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

    private IActorRef StartCoordinator(Coordinator.Wiring wiring, IAsyncEnumerable<Source>? more)
    {
        var saved = schedule
            .Queue.SelectMany(store.SavesOf)
            .Select(save => KeyValuePair.Create((save.Method, save.Point), save.Share));
        var start = schedule with { Saves = schedule.Saves.SetItems(saved), IsOpen = more is not null };
        var coordinator = node.System.ActorOf(Props.Create(() => new Coordinator(start, wiring)), "coordinator");
        coordinator.Tell(new SweepEvent.NodeJoined(node.Id, NodeProgress.SeedName, slots.Slots, IsSeed: true));
        store.Saves.Saved += label =>
            coordinator.Tell(new SweepEvent.PointSaved(label.Key.Method, label.Key.Point, label.Share));
        if (more is not null)
            _ = Feed(more, coordinator);
        return coordinator;
    }

    private WorkerLinks OpenToWorkers(IActorRef coordinator, bool needsAny)
    {
        var invitation = new Invitation(
            setup.Settings.SilenceLimit.TotalSeconds,
            setup.SaveEvery.TotalSeconds,
            slots.Largest
        );
        var links = new WorkerLinks(
            board,
            node.Cluster,
            coordinator,
            Greeting.Own(slots.Catalog),
            invitation,
            saveServer
        );
        _ = links.DownMembersWithoutLink(disposed.Token);
        if (setup.Port is var (listener, key))
        {
            open.Start();
            _ = links.Listen(listener, key, disposed.Token);
        }

        if (needsAny && !setup.Ssh.Hosts.IsEmpty)
            hosts = KeepHosts(links, coordinator);
        return links;
    }

    private async Task KeepHosts(WorkerLinks links, IActorRef coordinator)
    {
        using var fleet = new Fleet(setup.Ssh, links);
        await fleet.Run(disposed.Token);
        if (!links.IsClosing && setup.Port is null && slots.Slots == 0)
            coordinator.Tell(new Status.Failure(new IOException("no host can solve points, and --threads is 0")));
    }
}
