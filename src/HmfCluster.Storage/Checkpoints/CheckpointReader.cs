using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Scheduling;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>Reads a checkpoint, during a sweep or after it. A missing, foreign, newer or damaged one is an InputException.</summary>
internal static class CheckpointReader
{
    /// <summary>The last sweep run in the folder, with the results of the numerics that it ran on.</summary>
    public static ImmutableArray<MapResults> ReadMaps(string folder, MethodCatalog catalog)
    {
        using var file = OpenStarted(folder);
        var (maps, results) = file.Read(() =>
        {
            var maps = MapsTable.Read(file);
            return (maps, maps.Select(map => map.Key).Distinct().ToDictionary(key => key, key => ResultsTable.Read(file, key)));
        });
        return
        [
            .. maps.Select(map => MapResults.Of(
                new(map.Name, Rebuild(file, map, catalog), map.M0, map.Energy, map.Refine),
                map.Definition.NumericsVersion,
                results[map.Key])),
        ];
    }

    public static SweepStatus ReadStatus(string folder)
    {
        using var file = OpenStarted(folder);
        // In this order, a sweep that ends in between shows as running, never as stopped short.
        var running = FolderLock.IsHeld(folder);
        var (progress, written) = file.Read(() => ProgressTable.Read(file));
        return new(progress, written, running);
    }

    /// <summary>What running the sweep in this folder would start from. The folder need not exist.</summary>
    public static Resumption ReadResumption(string folder, Sweep sweep)
    {
        if (!File.Exists(CheckpointFile.PathIn(folder)))
            return Resumption.Fresh;
        using var file = CheckpointFile.OpenToRead(folder);
        return Resumption.Read(file, sweep);
    }

    private static CheckpointFile OpenStarted(string folder)
    {
        var file = CheckpointFile.OpenToRead(folder);
        if (!file.IsEmpty)
            return file;
        file.Dispose();
        throw new InputException($"{file.Path} holds no sweep yet");
    }

    private static Method Rebuild(CheckpointFile file, StoredMap map, MethodCatalog catalog) => catalog.Build(map.Definition) switch
    {
        { Method: { } method } => method,
        var refused => throw new InputException(
            refused.Errors.Select(error => $"{file.Path}: this hmf cannot read map '{map.Name}': {error.Message}")),
    };
}

/// <summary>A sweep's progress at its last commit, and whether a coordinator holds its folder now.</summary>
internal sealed record SweepStatus(Progress Progress, DateTimeOffset Written, bool Running);
