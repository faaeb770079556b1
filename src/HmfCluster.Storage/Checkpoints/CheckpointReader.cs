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
        using var checkpoint = OpenStarted(folder);
        var maps = checkpoint.Maps;
        var results = maps.Select(map => map.Key).Distinct().ToDictionary(key => key, checkpoint.Results);
        return [.. maps.Select(map => ResultsOf(map, results[map.Key], checkpoint.Newest.Path, catalog))];
    }

    /// <summary>The stored map's rows. <paramref name="source"/> names where it is from, should this hmf not know its method.</summary>
    public static MapResults ResultsOf(StoredMap map, Dictionary<GridPoint, PointResult> known, string source, MethodCatalog catalog) =>
        MapResults.Of(new(map.Name, Rebuild(source, map, catalog), map.M0, map.Energy, map.Refine), map.Definition.NumericsVersion, known);

    public static SweepStatus ReadStatus(string folder)
    {
        using var checkpoint = OpenStarted(folder);
        // In this order, a sweep that ends in between shows as running, never as stopped short.
        var running = FolderLock.IsHeld(folder);
        var (progress, written) = checkpoint.Progress;
        return new(progress, written, running);
    }

    /// <summary>What running the sweep in this folder would start from. The folder need not exist.</summary>
    public static Resumption ReadResumption(string folder, Sweep sweep)
    {
        if (!File.Exists(CheckpointFile.PathIn(folder)))
            return Resumption.Fresh;
        using var checkpoint = Checkpoint.OpenToRead(folder);
        return Resumption.Read(checkpoint, sweep);
    }

    public static Checkpoint OpenStarted(string folder, bool mayRollBack = true)
    {
        var checkpoint = Checkpoint.OpenToRead(folder, mayRollBack);
        if (!checkpoint.IsEmpty)
            return checkpoint;
        checkpoint.Dispose();
        throw new InputException($"{CheckpointFile.PathIn(folder)} holds no sweep yet");
    }

    private static Method Rebuild(string source, StoredMap map, MethodCatalog catalog) => catalog.Build(map.Definition) switch
    {
        { Method: { } method } => method,
        var refused => throw new InputException(
            refused.Errors.Select(error => $"{source}: this hmf cannot read map '{map.Name}': {error.Message}")),
    };
}

/// <summary>A sweep's progress at its last commit, and whether a coordinator holds its folder now.</summary>
internal sealed record SweepStatus(Progress Progress, DateTimeOffset Written, bool Running);
