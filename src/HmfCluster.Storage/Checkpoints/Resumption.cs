using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Sweeps;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>What a checkpoint gives a sweep that starts on it.</summary>
/// <param name="Known">Results by method definition. Failed points are left out, so that they are tried again.</param>
/// <param name="Changes">For each map whose method differs from the last run's, its name and what differs.</param>
internal sealed record Resumption(
    ImmutableDictionary<string, IReadOnlyDictionary<GridPoint, PointResult>> Known,
    ImmutableArray<(string Map, string What)> Changes
)
{
    public static Resumption Fresh { get; } = new([], []);

    /// <summary>The names of the maps that the last run did not have in just this form.</summary>
    public ImmutableArray<string> NewMaps { get; init; } = [];

    /// <summary>Whether the last run had these very maps and no others.</summary>
    public bool IsSameSweep { get; init; }

    /// <summary>
    /// The seconds that a point took in the last run, by the name of each map whose methods are still the same.
    /// </summary>
    public ImmutableDictionary<string, double?> Costs { get; init; } = [];

    public static Resumption Read(Checkpoint checkpoint, Sweep sweep)
    {
        var earlier = checkpoint.IsEmpty ? [] : checkpoint.Maps;
        var maps = sweep.Stacks.Select(StoredMap.Of).ToList();
        var known = maps.SelectMany(map => map.Slices)
            .SelectMany(slice => slice.ResultKeys)
            .Distinct()
            .ToImmutableDictionary(
                key => key,
                IReadOnlyDictionary<GridPoint, PointResult> (key) => Reusable(checkpoint, key)
            );
        var changes =
            from before in earlier
            join now in maps on before.Name equals now.Name
            where !SharesResults(before, now)
            select (now.Name, string.Join(", ", Differences(before.Slices[0].Parsed, now.Slices[0].Parsed)));
        var costs =
            from before in earlier.Zip(CostsIn(checkpoint), (map, cost) => (Map: map, Cost: cost))
            from now in maps
            where SharesResults(before.Map, now)
            select (now.Name, before.Cost);
        ImmutableArray<string> newMaps = [.. maps.Where(map => !earlier.Any(map.IsSameAs)).Select(map => map.Name)];
        return new(known, [.. changes])
        {
            NewMaps = newMaps,
            IsSameSweep = newMaps.IsEmpty && earlier.Length == maps.Count,
            Costs = costs.DistinctBy(map => map.Name).ToImmutableDictionary(map => map.Name, map => map.Cost),
        };
    }

    /// <summary>
    /// As a longer list of values or a larger ensemble does. Any two ensembles that share one share their first.
    /// </summary>
    private static bool SharesResults(StoredMap before, StoredMap now)
    {
        static IEnumerable<string> FirstKeys(StoredMap map) => map.Slices.Select(slice => slice.ResultKeys.First());

        return FirstKeys(before).Intersect(FirstKeys(now)).Any();
    }

    /// <summary>
    /// They only refine a percentage, so a row of progress that cannot be read must not keep a sweep from resuming.
    /// </summary>
    private static IReadOnlyList<double?> CostsIn(Checkpoint checkpoint)
    {
        try
        {
            return checkpoint.IsEmpty ? [] : checkpoint.Progress.Progress.SecondsPerPoint ?? [];
        }
        catch (InputException)
        {
            return [];
        }
    }

    private static Dictionary<GridPoint, PointResult> Reusable(Checkpoint checkpoint, string definition)
    {
        var results = checkpoint.Results(definition);
        foreach (var (point, _) in results.Where(pair => pair.Value.Status == PointStatus.Failed))
            results.Remove(point);
        return results;
    }

    private static IEnumerable<string> Differences(MethodDefinition before, MethodDefinition now)
    {
        if (before.Name != now.Name)
            return [$"method from {before.Name} to {now.Name}"];

        var ofSettings = before
            .Settings.Concat(now.Settings)
            .Select(setting => setting.Key)
            .Distinct()
            .Select(key => Change(key, Value(before, key), Value(now, key)));
        var ofNumerics = Change("numerics version", $"{before.NumericsVersion}", $"{now.NumericsVersion}");
        var ofParts = before.Parts.Zip(now.Parts, (old, part) =>
            Change($"numerics version of {part.Name}", $"{old.NumericsVersion}", $"{part.NumericsVersion}")
        );
        return ofSettings.Append(ofNumerics).Concat(ofParts).OfType<string>();
    }

    /// <summary>Null if there is none. A table is too long to show.</summary>
    private static string? Change(string what, string before, string now)
    {
        if (before == now)
            return null;
        return before.Length + now.Length > 120 ? what : $"{what} from {before} to {now}";
    }

    private static string Value(MethodDefinition definition, string key) =>
        definition.Settings.FirstOrDefault(setting => setting.Key == key).Value is { } value
            ? MethodDefinition.Literal(value)
            : "unset";
}
