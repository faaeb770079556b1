using System.Security.Cryptography;
using HmfCluster.Actors.Events;
using HmfCluster.Actors.Links;
using HmfCluster.Actors.Nodes;
using HmfCluster.Actors.Saves;
using HmfCluster.Actors.Slots;
using HmfCluster.Actors.Wire;
using HmfCluster.Core.Methods;
using HmfCluster.Storage;
using static HmfCluster.Actors.Wire.LinkMessage;

namespace HmfCluster.Actors.Workers;

/// <summary>
/// A worker's time on one link. Each has a new actor system, since Akka never takes a downed one back.
/// </summary>
internal sealed class WorkerSession(IRoute route, Link link, int threads, AkkaSettings settings, MethodCatalog catalog)
{
    private const string NotTakenIn =
        "its cluster did not take this worker in; set akka.loglevel = INFO with --akka to see why";

    private static readonly TimeSpan JoinPatience = TimeSpan.FromMinutes(1);

    private ClusterNode? node;
    private bool hasJoined;

    private static string Name => FormattableString.Invariant($"{Environment.MachineName}/{Environment.ProcessId}");

    /// <summary>Calls the seed, joins its cluster, and stays in it until the link ends.</summary>
    /// <exception cref="IOException">The call failed.</exception>
    public static async Task<SessionEnd> Run(
        IRoute route,
        int threads,
        AkkaSettings settings,
        MethodCatalog catalog,
        CancellationToken stop
    )
    {
        var greeting = Greeting.Own(catalog);
        using var link = new Link(await route.Call(Purpose.Link, stop), greeting, settings.SilenceLimit);
        return Greeting.Mismatch(await link.Expect<Greeting>(stop), greeting) is { } mismatch
            ? new(new(EndReason.Refused, mismatch))
            : await new WorkerSession(route, link, threads, settings, catalog).Work(stop);
    }

    private async Task<SessionEnd> Work(CancellationToken stop)
    {
        Relay.Shared.Listener = (isError, name, text) => link.Send(new Notice(Name, isError, name, text));
        using var stopJoining = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var joining = Join(stopJoining.Token);
        try
        {
            await Task.WhenAny(joining, link.Ended).Unwrap();
            return new(await link.Ended.WaitAsync(stop), hasJoined);
        }
        catch (InputException e)
        {
            link.Send(new Notice(Name, IsError: true, Event.Error.Name(), e.Message));
            throw;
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
            Relay.Shared.Listener = null;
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
            Event
                .SaveFailed.Log()
                .Warning("The seed does not answer, so the work since this worker's last saves is lost");
    }

    private async Task Join(CancellationToken stop)
    {
        var invitation = await link.Expect<Invitation>(stop);
        link.SilenceLimit = TimeSpan.FromSeconds(invitation.SilenceSeconds);
        var saves = new SavesInTurn(new RemoteSaves(route), new(initialCount: 1));
        var saving = new Saving(saves, TimeSpan.FromSeconds(invitation.SaveSeconds));
        var slots = new SlotSetup(catalog, invitation.Largest, threads, saving);
        var board = new Switchboard($"w{RandomNumberGenerator.GetHexString(12, lowercase: true)}", toSeed: link);
        node = await Task.Run(() => ClusterNode.Start(settings, board, slots), stop);

        link.Send(new Application(board.Name, node.Cluster.SelfUniqueAddress.Uid, Name, slots.Slots));
        await link.Expect<Admission>(stop);
        var joined = node.Join(stop);
        if (await Task.WhenAny(joined, Task.Delay(JoinPatience, stop)) != joined)
            throw new IOException(NotTakenIn);
        await joined;
        link.Send(new Ready());
        hasJoined = true;
        Event
            .SeedJoined.Log()
            .Information(
                "Joined the seed at {Seed:l} as {Worker:l}, with {Slots} slot(s)",
                route.Name,
                Name,
                slots.Slots
            );
    }
}

/// <summary>How a call to the seed ended, and whether the worker had got as far as taking tiles.</summary>
internal sealed record SessionEnd(Farewell Farewell, bool HadJoined = false);
