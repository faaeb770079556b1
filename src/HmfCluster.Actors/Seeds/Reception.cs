using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Cluster;
using HmfCluster.Actors.Links;
using HmfCluster.Actors.Nodes;
using HmfCluster.Actors.Slots;
using HmfCluster.Actors.Wire;
using HmfCluster.Sweeps.Scheduling;
using Serilog;
using static HmfCluster.Actors.Wire.LinkMessage;

namespace HmfCluster.Actors.Seeds;

/// <summary>The seed's end of every link: admits workers, tells the coordinator who comes and goes, and sees them off.</summary>
internal sealed class Reception(NodeSetup setup, Cluster cluster, Greeting greeting, Invitation invitation)
{
    private readonly TaskCompletionSource<Farewell> closing = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ConcurrentDictionary<string, TaskCompletionSource<Farewell>> admitted = new();
    private readonly ConcurrentDictionary<Task, bool> visits = new();
    private readonly ConcurrentDictionary<string, bool> refusals = new();

    /// <summary>Serves the listener until <paramref name="stop"/>.</summary>
    public Task Run(TcpListener listener, IActorRef coordinator, CancellationToken stop) =>
        Task.WhenAll(Accept(listener, coordinator, stop), DownStrays(stop));

    public void Dismiss(string node) => admitted.GetValueOrDefault(node)?.TrySetResult(new(Parting.Lost, "it answers no tile"));

    /// <summary>Says this to every worker, and to any that comes later. Completes when those present have gone.</summary>
    public Task Close(Parting why)
    {
        closing.TrySetResult(new(why, "the seed stopped"));
        return Task.WhenAny(Task.WhenAll(visits.Keys), Task.Delay(TimeSpan.FromSeconds(3)));
    }

    private async Task Accept(TcpListener listener, IActorRef coordinator, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                var visit = Visit(await listener.AcceptSocketAsync(stop), coordinator, stop);
                visits[visit] = true;
                _ = visit.ContinueWith(ended => visits.TryRemove(ended, out _), TaskScheduler.Default);
            }
            catch (SocketException e)
            {
                Refused("a connection", e.Message);
                await Task.Delay(TimeSpan.FromSeconds(1), stop);
            }
        }
    }

    /// <summary>A sweep rather than a reaction to each ended link, since a worker's join may arrive after its death.</summary>
    private async Task DownStrays(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        while (await timer.WaitForNextTickAsync(stop))
        {
            foreach (var member in cluster.State.Members.Where(member => member.Status != MemberStatus.Down))
            {
                if (member.UniqueAddress != cluster.SelfUniqueAddress && !admitted.ContainsKey(SlotShards.NodeId(member.UniqueAddress)))
                    cluster.Down(member.Address);
            }
        }
    }

    private async Task Visit(Socket socket, IActorRef coordinator, CancellationToken stop)
    {
        var visitor = $"a worker at {(socket.RemoteEndPoint as IPEndPoint)?.Address}";
        try
        {
            using var link = await Link.Open(socket, asSeed: true, setup.Key, greeting, setup.Settings.SilenceLimit, stop);
            if (Greeting.Mismatch(greeting, await link.Expect<Greeting>(stop)) is { } mismatch)
            {
                Refused(visitor, mismatch);
                await link.Part(new(Parting.Refused, mismatch));
            }
            else if (closing.Task.IsCompleted || await Task.WhenAny(Host(link, coordinator, stop), closing.Task) == closing.Task)
            {
                await link.Part(await closing.Task);
            }
        }
        catch (WrongKeyException)
        {
            Refused(visitor, "it does not have this seed's key");
        }
        catch (Exception e) when (e is IOException or OperationCanceledException)
        {
            Log.Debug("The connection from {Visitor:l} ended early: {Why:l}", visitor, e.Message);
        }
    }

    private async Task Host(Link link, IActorRef coordinator, CancellationToken stop)
    {
        link.Send(invitation);
        var worker = await link.Expect<Application>(stop);
        var address = Address.Parse(worker.Address);
        if (await Unreachable(address, stop) is { } why)
        {
            Refused(worker.Name, why);
            await link.Part(new(Parting.Refused, why));
            return;
        }

        var node = SlotShards.NodeId(new(address, worker.Uid));
        var dismissed = admitted[node] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        try
        {
            link.Send(new Admission());
            await link.Expect<Ready>(stop);
            Log.Information("Worker {Worker:l} joined from {Host:l} with {Slots} slot(s)", worker.Name, address.Host, worker.Slots);
            coordinator.Tell(new SweepEvent.NodeJoined(node, worker.Name, worker.Slots, IsSeed: false));
            var end = await await Task.WhenAny(link.Ended, dismissed.Task);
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
        if (end.Why == Parting.Leaving)
        {
            Log.Information("Worker {Worker:l} left", name);
            return new SweepEvent.NodeLeft(node);
        }

        Log.Warning("Lost worker {Worker:l}: {Why:l}", name, end.Detail);

        // When a point kills a process, its machine closes the connection. Silence is the machine's or the network's doing.
        return end.Why == Parting.Silent ? new SweepEvent.NodeLeft(node) : new SweepEvent.NodeLost(node);
    }

    private static async Task<string?> Unreachable(Address worker, CancellationToken stop)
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
    private void Refused(string who, string why)
    {
        if (refusals.TryAdd($"{who} {why}", true))
            Log.Warning("Refused {Who:l}: {Why:l}", who, why);
    }
}
