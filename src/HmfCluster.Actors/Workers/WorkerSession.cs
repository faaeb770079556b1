using System.Net;
using Akka.Actor;
using HmfCluster.Actors.Links;
using HmfCluster.Actors.Nodes;
using HmfCluster.Actors.Saves;
using HmfCluster.Actors.Slots;
using HmfCluster.Actors.Wire;
using HmfCluster.Core.Methods;
using Serilog;
using static HmfCluster.Actors.Wire.LinkMessage;

namespace HmfCluster.Actors.Workers;

/// <summary>
/// A worker's time on one link. Each has a new actor system, since Akka never takes a downed one back.
/// </summary>
internal sealed class WorkerSession(WorkerSetup setup, ClusterKey key, MethodCatalog catalog, Link link)
{
    private const string NotTakenIn =
        "its cluster did not take this worker in; set akka.loglevel = INFO with --akka to see why";

    private static readonly TimeSpan JoinPatience = TimeSpan.FromMinutes(1);

    private ClusterNode? node;
    private bool hasJoined;

    /// <summary>Joins the cluster, and stays in it until the link ends.</summary>
    public async Task<SessionEnd> Run(CancellationToken stop)
    {
        using var stopJoining = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var joining = Join(stopJoining.Token);
        try
        {
            await Task.WhenAny(joining, link.Ended).Unwrap();
            return new(await link.Ended.WaitAsync(stop), hasJoined);
        }
        catch (Exception) when (link.Ended.IsCompleted && !stop.IsCancellationRequested)
        {
            // Whatever failed, the seed's last message explains it better.
            return new(await link.Ended, hasJoined);
        }
        finally
        {
            // A seed that is stopping waits for the saves. One that is lost would only keep this worker waiting.
            if (node is not null && (!link.Ended.IsCompleted || (await link.Ended).Reason == EndReason.Leaving))
                await SaveWhileSeedAnswers(node);
            await link.Close(new(EndReason.Leaving));
            link.Dispose();
            await stopJoining.CancelAsync();
            await joining.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (node is not null)
                await node.DisposeAsync();
        }
    }

    private async Task SaveWhileSeedAnswers(ClusterNode stopping)
    {
        var saving = stopping.SaveAndStop();
        await Task.WhenAny(saving, link.Gone);

        // A seed that has no saves to wait for closes at once, and the slots need a moment to stop.
        if (await Task.WhenAny(saving, Task.Delay(TimeSpan.FromSeconds(1))) != saving)
            Log.Warning("The seed does not answer, so the work since this worker's last saves is lost");
    }

    private async Task Join(CancellationToken stop)
    {
        var invitation = await link.Expect<Invitation>(stop);
        var seed = Address.Parse(invitation.Address);
        link.SilenceLimit = TimeSpan.FromSeconds(invitation.SilenceSeconds);
        var route = await RouteTo(seed, stop);
        var own = new NodeSetup(setup.Address ?? route, setup.Port, setup.Slots, key, setup.Settings);
        var saves = new SavesInTurn(new RemoteSaves(setup.Seed, key), new(initialCount: 1));
        var saving = new Saving(saves, TimeSpan.FromSeconds(invitation.SaveSeconds));
        var slots = new SlotSetup(catalog, invitation.Largest, setup.Slots, saving);
        node = await Task.Run(() => ClusterNode.Start(seed.System, own, isSeed: false, slots), stop);

        var self = node.Cluster.SelfUniqueAddress;
        var name = $"{Environment.MachineName}/{Environment.ProcessId}";
        link.Send(new Application(self.Address.ToString(), self.Uid, name, slots.Slots));
        await link.Expect<Admission>(stop);
        var joined = node.Join(seed, stop);
        if (await Task.WhenAny(joined, Task.Delay(JoinPatience, stop)) != joined)
            throw new IOException(NotTakenIn);
        await joined;
        link.Send(new Ready());
        hasJoined = true;
        Log.Information(
            "Joined the seed at {Seed:l} as {Worker:l}, with {Slots} slot(s)",
            setup.SeedName,
            name,
            slots.Slots
        );
    }

    /// <summary>The interface through which this machine reaches the address that the seed advertises.</summary>
    private static async Task<NodeAddress> RouteTo(Address seed, CancellationToken stop)
    {
        try
        {
            using var probe = await Network.ConnectLikeAkka(seed.Host ?? "", seed.Port ?? 0, stop);
            var local = ((IPEndPoint)probe.LocalEndPoint!).Address;

            // On the seed's own machine its name may mean loopback, where other workers could not find this one.
            return IPAddress.IsLoopback(local) && seed.Host is { } name && !IPAddress.IsValid(name)
                ? new(name, IPAddress.Any)
                : NodeAddress.FromIp(local);
        }
        catch (IOException e)
        {
            const string advice = "give the seed a --host that workers can reach, and open that port";
            throw new IOException($"it advertises {seed.Host}:{seed.Port}, where {e.Message}; {advice}", e);
        }
    }
}

/// <summary>How a call to the seed ended, and whether the worker had got as far as taking tiles.</summary>
internal sealed record SessionEnd(Farewell Farewell, bool HadJoined = false);
