using HmfCluster.Actors.Nodes;
using HmfCluster.Actors.Ssh;
using HmfCluster.Actors.Wire;
using HmfCluster.Core.Methods;
using HmfCluster.Storage;

namespace HmfCluster.Actors.Workers;

/// <summary>
/// A worker that a seed has started through ssh. It lives for one link, so it never outlasts that seed.
/// </summary>
internal static class TunnelWorker
{
    /// <exception cref="InputException">The seed will never take this worker.</exception>
    public static async Task Run(int threads, AkkaSettings settings, MethodCatalog catalog, CancellationToken stop)
    {
        await using var inUse = new Timer(_ => MarkBuildAsUsed(), null, TimeSpan.Zero, TimeSpan.FromHours(1));
        var (end, _) = await WorkerSession.Run(Tunnel.ToSeed(), threads, settings, catalog, stop);
        if (end.Reason == EndReason.Refused)
            throw new InputException(end.Detail);
    }

    private static void MarkBuildAsUsed()
    {
        try
        {
            if (Environment.GetEnvironmentVariable(HostScripts.InUseVariable) is { } marker)
                File.SetLastWriteTimeUtc(marker, DateTime.UtcNow);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // Nobody can remove a build from a cache that cannot be written.
        }
    }
}
