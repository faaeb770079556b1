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
        return ReadMaps(checkpoint, catalog) is [_, ..] maps
            ? maps
            : throw new InputException(
                $"{folder} has only the answers of hmf solve; run a sweep there to make maps of them"
            );
    }

    public static ImmutableArray<MapStack> ReadMaps(Checkpoint checkpoint, MethodCatalog catalog) =>
        [
            .. checkpoint.Maps.Select(map =>
                ResultsOf(map, checkpoint.Results(map), checkpoint.ResultsOfRun, checkpoint.Newest.Path, catalog)
            ),
        ];

    /// <summary>The rows of each slice of a stored map.</summary>
    /// <param name="map">The map.</param>
    /// <param name="results">All that is known for each of its keys, in turn.</param>
    /// <param name="ofRun">Gives those of any other key, which a search may ask for.</param>
    /// <param name="source">Names where the map is from, should this hmf not know its method.</param>
    /// <param name="catalog">The known methods.</param>
    public static MapStack ResultsOf(
        StoredMap map,
        IEnumerable<Dictionary<GridPoint, PointResult>> results,
        Func<string, Dictionary<GridPoint, PointResult>> ofRun,
        string source,
        MethodCatalog catalog
    )
    {
        Map SliceOf(StoredDefinition stored, int index)
        {
            var method = Rebuild(stored.Parsed, $"{source}: this hmf cannot read map '{map.Name}'", catalog);
            return new(map.Name, method, map.M0, map.Energy, map.Refine)
            {
                Variation = map.Variation,
                Slice = index,
                MergedLattices = map.MergedLattices,
                Locate = map.Locate,
            };
        }

        return Stack(map, map.Slices.Select(SliceOf), results, ofRun);
    }

    /// <summary>The same for the sweep that has just run there, whose methods need not be built again.</summary>
    public static ImmutableArray<MapStack> ReadMaps(string folder, Sweep sweep, ImmutableArray<StoredMap> stored)
    {
        using var checkpoint = OpenStarted(folder);
        MapStack StackOf(StoredMap map, ImmutableArray<Map> slices) =>
            Stack(
                map,
                map.MergedLattices.IsEmpty
                    ? slices
                    : slices.Select(slice => slice with { MergedLattices = map.MergedLattices }),
                checkpoint.Results(map),
                checkpoint.ResultsOfRun
            );
        return [.. stored.Zip(sweep.Stacks, StackOf)];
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
    public static (Resumption Resumption, Schedule Schedule) ReadStart(string folder, Sweep sweep, Part? part = null)
    {
        using var checkpoint = File.Exists(CheckpointFile.PathIn(folder)) ? Checkpoint.OpenToRead(folder) : null;
        var resumption = checkpoint is null ? Resumption.Fresh : Resumption.Read(checkpoint, sweep);
        var schedule = Scheduler.CatchUp(Schedule.Start(sweep, resumption.Known, part), batch =>
            new(batch, [.. checkpoint?.Recall(batch.Method, batch.Points.ToArray()) ?? []], Saves: [])
        );
        return (resumption, schedule);
    }

    public static Checkpoint OpenStarted(string folder, bool mayRollBack = true)
    {
        var checkpoint = Checkpoint.OpenToRead(folder, mayRollBack);
        if (!checkpoint.IsEmpty)
            return checkpoint;
        checkpoint.Dispose();
        throw new InputException($"{CheckpointFile.PathIn(folder)} holds no sweep yet");
    }

    private static MapStack Stack(
        StoredMap map,
        IEnumerable<Map> slices,
        IEnumerable<Dictionary<GridPoint, PointResult>> results,
        Func<string, Dictionary<GridPoint, PointResult>> ofRun
    )
    {
        // A slice has as many keys as it has realisations.
        using var next = results.GetEnumerator();
        MapResults ResultsOf(Map slice, StoredDefinition stored)
        {
            List<Dictionary<GridPoint, PointResult>> members = [];
            while (members.Count < stored.Parsed.MemberCount && next.MoveNext())
                members.Add(next.Current);
            return MapResults.Select(slice, stored.Parsed.NumericsVersion, slice.Method.Gather(members));
        }

        var stack = new MapStack([.. slices.Zip(map.Slices, ResultsOf)]);
        var first = stack.Map.Method;

        // A search reads the results of the numerics that the map ran on.
        IReadOnlyDictionary<GridPoint, PointResult> Known(Method method)
        {
            var stored = map.Slices[0].Parsed with { Settings = method.Settings };
            var version = stored.NumericsVersion + method.NumericsVersion - first.NumericsVersion;
            return method.Gather([
                .. (stored with { NumericsVersion = version }).Members().Select(run => ofRun(run.ToJson())),
            ]);
        }

        return stack.Searched(Known);
    }

    private static Method Rebuild(MethodDefinition definition, string complaint, MethodCatalog catalog)
    {
        var built = catalog.Build(definition);
        return built.Method ?? throw new InputException(built.Errors.Select(error => $"{complaint}: {error.Message}"));
    }
}

/// <summary>A sweep's progress at its last commit, and whether a coordinator holds its folder now.</summary>
internal sealed record SweepStatus(Progress Progress, DateTimeOffset Written, bool Running);
