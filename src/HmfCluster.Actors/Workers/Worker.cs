using System.Diagnostics;
using HmfCluster.Actors.Events;
using HmfCluster.Actors.Links;
using HmfCluster.Actors.Nodes;
using HmfCluster.Actors.Wire;
using HmfCluster.Core.Methods;
using HmfCluster.Storage;
using static HmfCluster.Actors.Wire.LinkMessage;

namespace HmfCluster.Actors.Workers;

/// <summary>What a worker is told on its command line.</summary>
/// <param name="Seed">Any name and port that lead to the seed, or its folder.</param>
/// <param name="Slots">How many points it solves at once.</param>
/// <param name="KeyPath">
/// Null for the seed's own, or the default. The file may appear only when the seed starts.
/// </param>
/// <param name="Settings">The configuration of its actor system.</param>
/// <param name="Wait">How long it goes on calling a seed that does not answer.</param>
internal sealed record WorkerSetup(SeedLocation Seed, int Slots, string? KeyPath, AkkaSettings Settings, TimeSpan Wait);

/// <summary>Calls the seed, works for as long as the link lasts, and calls again.</summary>
internal sealed class Worker(WorkerSetup setup, MethodCatalog catalog) : IDisposable
{
    private const string KeyAdvice = "copy the seed's key there, or name it with --key";

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    /// <summary>How long a seed may answer before its key shows here. NFS can hide a new file for a minute.</summary>
    private static readonly TimeSpan KeyPatience = TimeSpan.FromSeconds(90);

    private readonly Stopwatch waiting = Stopwatch.StartNew();
    private readonly Stopwatch keyless = new();
    private ClusterKey? key;
    private string? keyPath;
    private string? lastComplaint;
    private bool hasEverJoined;

    /// <summary>Whether to go on waiting for a key that has been missing for so long.</summary>
    public static bool MayKeyStillCome(TimeSpan missingFor, TimeSpan waitLeft) =>
        missingFor < KeyPatience && waitLeft > Pause;

    /// <summary>Returns when the sweep is finished.</summary>
    /// <exception cref="InputException">The seed will never take this worker.</exception>
    /// <exception cref="IOException">No seed took it in time.</exception>
    public async Task Run(CancellationToken stop)
    {
        while (true)
        {
            var (end, hadJoined) = await Call(stop);
            if (end.Reason == EndReason.Finished)
                return;

            // A refusal after a session of work may be a passing fault of the network, so it is waited out like
            // silence.
            if (end.Reason == EndReason.Refused && !hasEverJoined)
                throw new InputException($"cannot join the seed at {setup.Seed.Text}: {end.Detail}");
            if (hadJoined)
            {
                Event.SeedLost.Log().Warning("Lost the seed: {Why:l}", end.Detail);
                waiting.Restart();
                lastComplaint = null;
                hasEverJoined = true;
            }
            else
            {
                WaitOrGiveUp(end.Detail);
            }
            await Task.Delay(Pause, stop);
        }
    }

    public void Dispose() => key?.Dispose();

    private void WaitOrGiveUp(string why)
    {
        if (waiting.Elapsed >= setup.Wait)
        {
            throw new IOException(
                FormattableString.Invariant(
                    $"gave up on the seed at {setup.Seed.Text} after {setup.Wait.TotalSeconds} s: {why}. "
                ) + "Check --seed, or raise --wait"
            );
        }

        if (why != lastComplaint)
            Event.WaitingForSeed.Log().Information("Waiting for the seed at {Seed:l}: {Why:l}", setup.Seed.Text, why);
        lastComplaint = why;
    }

    private async Task<SessionEnd> Call(CancellationToken stop)
    {
        try
        {
            var (address, keyOfSeed) = setup.Seed.Find();
            UseKey(setup.KeyPath ?? keyOfSeed ?? ClusterKey.DefaultPath);
            if (key is not null)
                return await WorkerSession.Run(new PortRoute(address, key), setup.Slots, setup.Settings, catalog, stop);
            (await Network.Connect(address.Host, address.Port, stop)).Dispose();
            return new(MissingKey());
        }
        catch (WrongKeyException)
        {
            return new(new(EndReason.Refused, $"its key is not {keyPath}; {KeyAdvice}"));
        }
        catch (IOException e)
        {
            return new(new(EndReason.Lost, e.Message));
        }
    }

    private void UseKey(string path)
    {
        if (key is not null && path == keyPath)
            return;
        key?.Dispose();
        key = Path.Exists(path) ? ClusterKey.Load(path) : null;
        keyPath = path;
    }

    private Farewell MissingKey()
    {
        keyless.Start();
        var mayStillCome = MayKeyStillCome(keyless.Elapsed, waitLeft: setup.Wait - waiting.Elapsed);
        return new(mayStillCome ? EndReason.Lost : EndReason.Refused, $"there is no key at {keyPath}; {KeyAdvice}");
    }
}
