using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Cluster;
using HmfCluster.Actors.Links;
using HmfCluster.Actors.Nodes;
using HmfCluster.Actors.Saves;
using HmfCluster.Actors.Slots;
using HmfCluster.Actors.Wire;
using HmfCluster.Sweeps.Scheduling;
using Serilog;
using static HmfCluster.Actors.Wire.LinkMessage;

namespace HmfCluster.Actors.Seeds;

/// <summary>The seed's end of every link: admits workers, and tells the coordinator who joins and who leaves.</summary>
internal sealed class WorkerLinks(
    NodeSetup setup,
    Cluster cluster,
    Greeting greeting,
    Invitation invitation,
    SaveServer saves
)
{
    /// <summary>A worker that falls silent ends the wait much sooner.</summary>
    private static readonly TimeSpan PatienceForSaves = TimeSpan.FromMinutes(10);

    private readonly TaskCompletionSource<Farewell> closing = new(TaskCreationOptions.RunContinuationsAsynchronously);

    // By node id. Completing one drops that worker.
    private readonly ConcurrentDictionary<string, TaskCompletionSource<Farewell>> admitted = new();

    // These two are sets.
    private readonly ConcurrentDictionary<Task, bool> connections = new();
    private readonly ConcurrentDictionary<string, bool> loggedRefusals = new();

    private TimeSpan patience;

    /// <summary>Serves the listener until <paramref name="stop"/>.</summary>
    public Task Run(TcpListener listener, IActorRef coordinator, CancellationToken stop) =>
        Task.WhenAll(Accept(listener, coordinator, stop), DownMembersWithoutLink(stop));

    public void Dismiss(string node) =>
        admitted.GetValueOrDefault(node)?.TrySetResult(new(EndReason.Lost, "it answers no tile"));

    /// <summary>
    /// Says this to every worker, and to any that comes later. Completes when those present have gone.
    /// </summary>
    public async Task Close(EndReason why, bool awaitsSaves = false)
    {
        patience = awaitsSaves ? PatienceForSaves : TimeSpan.FromSeconds(2);
        closing.TrySetResult(new(why, "the seed stopped"));

        // A worker that saves makes new connections before its link ends.
        var deadline = Task.Delay(patience + TimeSpan.FromSeconds(1));
        while (connections.Keys.Any(connection => !connection.IsCompleted) && !deadline.IsCompleted)
            await Task.WhenAny(Task.WhenAll(connections.Keys), deadline);
    }

    private async Task Accept(TcpListener listener, IActorRef coordinator, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                var connection = Serve(await listener.AcceptSocketAsync(stop), coordinator, stop);
                connections[connection] = true;
                _ = connection.ContinueWith(ended => connections.TryRemove(ended, out _), TaskScheduler.Default);
            }
            catch (SocketException e)
            {
                LogRefusal("a connection", e.Message);
                await Task.Delay(TimeSpan.FromSeconds(1), stop);
            }
        }
    }

    /// <summary>
    /// It looks every second, and not just when a link ends, since a worker's join may arrive after its death.
    /// </summary>
    private async Task DownMembersWithoutLink(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        while (await timer.WaitForNextTickAsync(stop))
        {
            foreach (var member in cluster.State.Members.Where(IsWorkerWithoutLink))
                cluster.Down(member.Address);
        }
    }

    private bool IsWorkerWithoutLink(Member member) =>
        member.Status != MemberStatus.Down
        && member.UniqueAddress != cluster.SelfUniqueAddress
        && !admitted.ContainsKey(SlotShards.NodeId(member.UniqueAddress));

    /// <summary>One connection, from the handshake to its end.</summary>
    private async Task Serve(Socket socket, IActorRef coordinator, CancellationToken stop)
    {
        var caller = $"a worker at {(socket.RemoteEndPoint as IPEndPoint)?.Address}";
        try
        {
            await using var stream = await Tls.Answer(socket, setup.Key, stop);
            if (stream.TargetHostName == Tls.ForSaves)
            {
                await saves.Serve(stream, stop);
                return;
            }

            using var link = new Link(stream, greeting, setup.Settings.SilenceLimit);
            if (Greeting.Mismatch(greeting, await link.Expect<Greeting>(stop)) is { } mismatch)
            {
                LogRefusal(caller, mismatch);
                await link.Close(new(EndReason.Refused, mismatch));
                return;
            }
            if (!closing.Task.IsCompleted)
                await Task.WhenAny(Admit(link, caller, coordinator, stop), closing.Task);
            if (closing.Task.IsCompleted)
                await link.Close(await closing.Task, patience);
        }
        catch (WrongKeyException)
        {
            LogRefusal(caller, "it does not have this seed's key");
        }
        catch (Exception e) when (e is IOException or OperationCanceledException)
        {
            Log.Debug("The connection from {Caller:l} ended early: {Why:l}", caller, e.Message);
        }
    }

    /// <summary>Takes the worker into the cluster, and completes when it has gone again.</summary>
    private async Task Admit(Link link, string caller, IActorRef coordinator, CancellationToken stop)
    {
        link.Send(invitation);
        var worker = await link.Expect<Application>(stop);
        var address = Address.Parse(worker.Address);
        if (await WhyUnreachable(address, stop) is { } why)
        {
            // Its port changes with each restart, so only the host tells one cause from another.
            LogRefusal(caller, why, cause: $"cannot reach {address.Host}");
            await link.Close(new(EndReason.Refused, why));
            return;
        }

        var node = SlotShards.NodeId(new(address, worker.Uid));
        var dismissed = new TaskCompletionSource<Farewell>(TaskCreationOptions.RunContinuationsAsynchronously);
        admitted[node] = dismissed;
        try
        {
            link.Send(new Admission());
            await link.Expect<Ready>(stop);
            Log.Information(
                "Worker {Worker:l} joined from {Host:l} with {Slots} slot(s)",
                worker.Name,
                address.Host,
                worker.Slots
            );
            coordinator.Tell(new SweepEvent.NodeJoined(node, worker.Name, worker.Slots, IsSeed: false));
            var end = await Task.WhenAny(link.Ended, dismissed.Task).Unwrap();
            if (!closing.Task.IsCompleted)
                coordinator.Tell(Departure(node, worker.Name, end));
        }
        finally
        {
            admitted.TryRemove(node, out _);
        }
    }

    private static SweepEvent Departure(string node, string name, Farewell end)
    {
        if (end.Reason == EndReason.Leaving)
        {
            Log.Information("Worker {Worker:l} left", name);
            return new SweepEvent.NodeLeft(node);
        }

        Log.Warning("Lost worker {Worker:l}: {Why:l}", name, end.Detail);

        // When a point kills a process, its machine closes the connection. Silence is the machine's or the network's
        // doing.
        return end.Reason == EndReason.Silent ? new SweepEvent.NodeLeft(node) : new SweepEvent.NodeLost(node);
    }

    private static async Task<string?> WhyUnreachable(Address worker, CancellationToken stop)
    {
        try
        {
            (await Network.ConnectLikeAkka(worker.Host ?? "", worker.Port ?? 0, stop)).Dispose();
            return null;
        }
        catch (IOException e)
        {
            return $"the seed cannot reach the worker at {worker.Host}:{worker.Port} ({e.Message}); "
                + "give the worker a --host and --port that the seed can reach";
        }
    }

    /// <summary>Once for each cause, since a batch system may restart a misconfigured worker all night.</summary>
    private void LogRefusal(string who, string why, string? cause = null)
    {
        if (loggedRefusals.TryAdd($"{who} {cause ?? why}", true))
            Log.Warning("Refused {Who:l}: {Why:l}", who, why);
    }
}
