using System.Diagnostics;
using System.Net.Sockets;
using Akka.Actor;
using HmfCluster.Actors.Nodes;
using HmfCluster.Actors.Wire;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Sweeps.Scheduling;
using static HmfCluster.Actors.Wire.LinkMessage;

namespace HmfCluster.Actors.Seeds;

/// <summary>The node that coordinates one sweep. It takes workers only if it is given a listener.</summary>
internal sealed class Seed : IAsyncDisposable
{
    /// <summary>
    /// Longer than a waiting worker's pause between calls, so that even a sweep with nothing left to do releases it.
    /// </summary>
    private static readonly TimeSpan LeastOpen = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource disposed = new();
    private readonly Stopwatch open = new();
    private readonly NodeSetup setup;
    private readonly Schedule schedule;
    private readonly TcpListener? listener;
    private readonly ClusterNode node;
    private readonly WorkerLinks workers;
    private bool finished;

    public Seed(NodeSetup setup, TcpListener? listener, Schedule schedule, MethodCatalog catalog)
    {
        this.setup = setup;
        this.listener = listener;
        this.schedule = schedule;

        // The random name makes a node deaf to another sweep's messages, should it inherit a port from one.
        node = ClusterNode.Start($"hmf-{Random.Shared.Next():x}", setup, isSeed: true, schedule.Plan.Methods);
        workers = new(
            setup,
            node.Cluster,
            Greeting.Of(catalog),
            new(
                node.Cluster.SelfAddress.ToString(),
                setup.Settings.SilenceLimit.TotalSeconds,
                [.. schedule.Plan.Methods.Select(method => method.Definition)]
            )
        );
    }

    /// <summary>
    /// Runs until the sweep is finished or <paramref name="stop"/> is set, and returns what is then committed.
    /// </summary>
    public async Task<Progress> Run(CheckpointWriter checkpoint, IProgress<Progress> observer, CancellationToken stop)
    {
        await node.Join(node.Cluster.SelfAddress, CancellationToken.None);
        var wiring = new Coordinator.Wiring(
            node.Region,
            checkpoint,
            workers.Dismiss,
            observer,
            new(TaskCreationOptions.RunContinuationsAsynchronously)
        );
        var coordinator = node.System.ActorOf(Props.Create(() => new Coordinator(schedule, wiring)), "coordinator");
        coordinator.Tell(new SweepEvent.NodeJoined(node.Id, NodeProgress.SeedName, setup.Slots, IsSeed: true));
        if (listener is not null)
        {
            open.Start();
            _ = workers.Run(listener, coordinator, disposed.Token);
        }

        await using var stopping = stop.Register(() => coordinator.Tell(new Coordinator.Stop()));
        var progress = await wiring.Outcome.Task;
        finished = progress.IsFinished;
        await workers.Close(finished ? EndReason.Finished : EndReason.Leaving);
        await node.DisposeAsync();
        return progress;
    }

    /// <summary>Until now, a worker that called after the end was still told that the sweep is finished.</summary>
    public async ValueTask DisposeAsync()
    {
        var rest = LeastOpen - open.Elapsed;
        if (finished && open.IsRunning && rest > TimeSpan.Zero)
            await Task.Delay(rest);
        await workers.Close(EndReason.Leaving);
        await disposed.CancelAsync();
        disposed.Dispose();
        await node.DisposeAsync();
    }
}
