using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Saves;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Scheduling;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>
/// Reads a checkpoint, during a sweep or after it. A missing, foreign, newer or damaged one is an InputException.
/// </summary>
internal static class CheckpointReader
{
    /// <summary>The last sweep run in the folder, with the results of the numerics that it ran on.</summary>
    public static ImmutableArray<MapStack> ReadMaps(string folder, MethodCatalog catalog)
    {
        using var checkpoint = OpenStarted(folder);
        return ReadMaps(checkpoint, catalog);
    }

    public static ImmutableArray<MapStack> ReadMaps(Checkpoint checkpoint, MethodCatalog catalog) =>
        [.. checkpoint.Maps.Select(map => ResultsOf(map, checkpoint.Results, checkpoint.Newest.Path, catalog))];

    /// <summary>The rows of each slice of a stored map.</summary>
    /// <param name="map">The map.</param>
    /// <param name="resultsOf">Gives all that is known for a definition.</param>
    /// <param name="source">Names where the map is from, should this hmf not know its method.</param>
    /// <param name="catalog">The known methods.</param>
    public static MapStack ResultsOf(
        StoredMap map,
        Func<string, Dictionary<GridPoint, PointResult>> resultsOf,
        string source,
        MethodCatalog catalog
    )
    {
        MapResults SliceOf(StoredDefinition stored, int index)
        {
            var method = Rebuild(stored.Parsed, $"{source}: this hmf cannot read map '{map.Name}'", catalog);
            var slice = new Map(map.Name, method, map.M0, map.Energy, map.Refine)
            {
                Variation = map.Variation,
                Slice = index,
                MergedLattices = map.MergedLattices,
            };
            var known = method.Gather([.. stored.ResultKeys.Select(resultsOf)]);
            return MapResults.Of(slice, stored.Parsed.NumericsVersion, known);
        }

        return new([.. map.Slices.Select(SliceOf)]);
    }

    public static SweepStatus ReadStatus(string folder)
    {
        using var checkpoint = OpenStarted(folder);
        // In this order, a sweep that ends in between shows as running, never as stopped short.
        var running = FolderLock.IsHeld(folder);
        var (progress, written) = checkpoint.Progress;
        return new(progress, written, running);
    }

    /// <summary>Tells of the saves that no map of the sweep can go on from.</summary>
    public static string? ReadUnusedSaves(string folder)
    {
        if (SaveFolder.Files(folder, "*").Length == 0)
            return null;
        using var checkpoint = OpenStarted(folder);
        return UnusedSaves.In(folder, checkpoint.Maps.SelectMany(map => map.ResultKeys));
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

    private static Method Rebuild(MethodDefinition definition, string complaint, MethodCatalog catalog)
    {
        var built = catalog.Build(definition);
        return built.Method ?? throw new InputException(built.Errors.Select(error => $"{complaint}: {error.Message}"));
    }
}

/// <summary>A sweep's progress at its last commit, and whether a coordinator holds its folder now.</summary>
internal sealed record SweepStatus(Progress Progress, DateTimeOffset Written, bool Running);
