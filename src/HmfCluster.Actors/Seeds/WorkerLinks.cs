using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Cluster;
using HmfCluster.Actors.Events;
using HmfCluster.Actors.Links;
using HmfCluster.Actors.Saves;
using HmfCluster.Actors.Slots;
using HmfCluster.Actors.Wire;
using HmfCluster.Sweeps.Scheduling;
using Serilog.Events;
using static HmfCluster.Actors.Wire.LinkMessage;

namespace HmfCluster.Actors.Seeds;

/// <summary>The seed's end of every link: admits workers, and tells the coordinator who joins and who leaves.</summary>
internal sealed class WorkerLinks(
    Switchboard board,
    Cluster cluster,
    IActorRef coordinator,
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

    /// <summary>Whether it takes no more workers.</summary>
    public bool IsClosing => closing.Task.IsCompleted;

    /// <summary>Takes calls at the seed's port, until <paramref name="stop"/>.</summary>
    public async Task Listen(TcpListener listener, ClusterKey key, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                _ = Track(Answer(await listener.AcceptSocketAsync(stop), key, stop));
            }
            catch (SocketException e)
            {
                LogRefusal("a connection", e.Message);
                await Task.Delay(TimeSpan.FromSeconds(1), stop);
            }
        }
    }

    /// <summary>Takes over a connection whose other end is known to be ours. Completes when that has ended.</summary>
    public Task Take(Stream stream, string purpose, string host, CancellationToken stop) =>
        Track(Serve(stream, purpose, host, stop));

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

    private async Task Track(Task connection)
    {
        connections[connection] = true;
        await connection.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        connections.TryRemove(connection, out _);
    }

    /// <summary>
    /// It looks every second, and not just when a link ends, since a worker's join may arrive after its death.
    /// </summary>
    public async Task DownMembersWithoutLink(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        while (await timer.WaitForNextTickAsync(stop))
        {
            foreach (var member in cluster.State.Members.Where(IsWorkerWithoutLink))
                cluster.Down(member.Address);
        }
    }

    private bool IsUp(string worker) =>
        cluster.State.Members.Any(member => member.Address.Host == worker && member.Status == MemberStatus.Up);

    private bool IsWorkerWithoutLink(Member member) =>
        member.Status != MemberStatus.Down
        && member.UniqueAddress != cluster.SelfUniqueAddress
        && !admitted.ContainsKey(SlotShards.NodeId(member.UniqueAddress));

    private async Task Answer(Socket socket, ClusterKey key, CancellationToken stop)
    {
        var address = (socket.RemoteEndPoint as IPEndPoint)?.Address;
        var host = $"{(address?.IsIPv4MappedToIPv6 == true ? address.MapToIPv4() : address)}";
        try
        {
            var stream = await Tls.Answer(socket, key, stop);
            await Serve(stream, purpose: stream.TargetHostName, host, stop);
        }
        catch (WrongKeyException)
        {
            LogRefusal($"a worker at {host}", "it does not have this seed's key");
        }
        catch (Exception e) when (e is IOException or OperationCanceledException)
        {
            Event.Remark.Log().Debug("The handshake with {Host:l} failed: {Why:l}", host, e.Message);
        }
    }

    /// <summary>One connection, to its end.</summary>
    private async Task Serve(Stream connection, string purpose, string host, CancellationToken stop)
    {
        var caller = $"a worker at {host}";
        try
        {
            await using var stream = connection;
            if (purpose == Purpose.Saves)
            {
                await saves.Serve(stream, stop);
                return;
            }

            using var link = new Link(stream, greeting, TimeSpan.FromSeconds(invitation.SilenceSeconds), LogNotice);
            if (Greeting.Mismatch(greeting, await link.Expect<Greeting>(stop)) is { } mismatch)
            {
                LogRefusal(caller, mismatch);
                await link.Close(new(EndReason.Refused, mismatch));
                return;
            }
            if (!closing.Task.IsCompleted)
                await Task.WhenAny(Admit(link, host, stop), closing.Task);
            if (closing.Task.IsCompleted)
                await link.Close(await closing.Task, patience);
        }
        catch (Exception e) when (e is IOException or OperationCanceledException)
        {
            Event.Remark.Log().Debug("The connection from {Caller:l} ended early: {Why:l}", caller, e.Message);
        }
    }

    /// <summary>Takes the worker into the cluster, and completes when it has gone again.</summary>
    private async Task Admit(Link link, string host, CancellationToken stop)
    {
        link.Send(invitation);
        var worker = await link.Expect<Application>(stop);
        var node = SlotShards.NodeId(new(Switchboard.MemberAddressOf(worker.Node), worker.Uid));
        var dismissed = new TaskCompletionSource<Farewell>(TaskCreationOptions.RunContinuationsAsynchronously);
        admitted[node] = dismissed;
        try
        {
            await board.Connect(link, worker.Node);
            link.Send(new Admission());
            await link.Expect<Ready>(stop);

            // Sharding takes no tile to a member that is not up, which it is once all others have heard of it.
            while (!IsUp(worker.Node) && !link.Ended.IsCompleted)
                await Task.Delay(TimeSpan.FromMilliseconds(50), stop);
            if (link.Ended.IsCompleted)
                return;

            Event
                .WorkerJoined.Log()
                .Information(
                    "Worker {Worker:l} joined from {Host:l} with {Slots} slot(s)",
                    worker.Name,
                    host,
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
            Event.WorkerLeft.Log().Information("Worker {Worker:l} left", name);
            return new SweepEvent.NodeLeft(node);
        }

        Event.WorkerLost.Log().Warning("Lost worker {Worker:l}: {Why:l}", name, end.Detail);

        // When a point kills a process, its machine closes the connection. Silence is the machine's or the network's
        // doing.
        return end.Reason == EndReason.Silent ? new SweepEvent.NodeLeft(node) : new SweepEvent.NodeLost(node);
    }

    private static void LogNotice(Notice notice) =>
        Event
            .WorkerMessage.Log()
            .ForContext("WorkerEvent", notice.Event)
            .Write(
                notice.IsError ? LogEventLevel.Error : LogEventLevel.Warning,
                "Worker {Worker:l}: {Text:l}",
                notice.Worker,
                notice.Text
            );

    /// <summary>Once for each cause, since a batch system may restart a misconfigured worker all night.</summary>
    private void LogRefusal(string who, string why)
    {
        if (loggedRefusals.TryAdd($"{who} {why}", true))
            Event.WorkerRefused.Log().Warning("Refused {Who:l}: {Why:l}", who, why);
    }
}
