using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Sweeps;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>What a checkpoint gives a sweep that starts on it.</summary>
/// <param name="Known">Results by method definition. Failed points are left out, so that they are tried again.</param>
/// <param name="Changes">For each map whose method differs from the last run's, its name and what differs.</param>
internal sealed record Resumption(
    ImmutableDictionary<string, IReadOnlyDictionary<GridPoint, PointResult>> Known, ImmutableArray<(string Map, string What)> Changes)
{
    public static Resumption Fresh { get; } = new([], []);

    /// <summary>The names of the maps that the last run did not have in just this form.</summary>
    public ImmutableArray<string> NewMaps { get; init; } = [];

    /// <summary>Whether the last run had these very maps and no others.</summary>
    public bool IsSameSweep { get; init; }

    /// <summary>The seconds that a point took in the last run, by method definition.</summary>
    public ImmutableDictionary<string, double?> Costs { get; init; } = [];

    public static Resumption Read(Checkpoint checkpoint, Sweep sweep)
    {
        var earlier = checkpoint.IsEmpty ? [] : checkpoint.Maps;
        var costs = CostsIn(checkpoint);
        var known = sweep.Maps.Select(map => map.Method.Definition).Distinct()
            .ToImmutableDictionary(key => key, IReadOnlyDictionary<GridPoint, PointResult> (key) => Reusable(checkpoint, key));
        var changes =
            from before in earlier
            join now in sweep.Maps on before.Name equals now.Name
            where before.Key != now.Method.Definition
            select (now.Name, string.Join(", ", Differences(before.Definition, now.Method)));
        ImmutableArray<string> newMaps = [.. sweep.Maps.Where(map => !earlier.Any(StoredMap.Of(map).IsSameAs)).Select(map => map.Name)];
        return new(known, [.. changes])
        {
            NewMaps = newMaps,
            IsSameSweep = newMaps.IsEmpty && earlier.Length == sweep.Maps.Length,
            Costs = earlier.Zip(costs).DistinctBy(map => map.First.Key).ToImmutableDictionary(map => map.First.Key, map => map.Second),
        };
    }

    /// <summary>They only refine a percentage, so a row of progress that cannot be read must not keep a sweep from resuming.</summary>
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

    private static IEnumerable<string> Differences(MethodDefinition before, Method now) => before.Name != now.Name
        ? [$"method from {before.Name} to {now.Name}"]
        : before.Settings.Concat(now.Settings).Select(setting => setting.Key).Distinct()
            .Select(key => (Key: key, Old: Value(before.Settings, key), New: Value(now.Settings, key)))
            .Append((Key: "numerics version", Old: $"{before.NumericsVersion}", New: $"{now.Kind.NumericsVersion}"))
            .Concat(before.Parts.Zip(now.Kind.Parts, (old, part) =>
                (Key: $"numerics version of {part.Name}", Old: $"{old.NumericsVersion}", New: $"{part.NumericsVersion}")))
            .Where(change => change.Old != change.New)
            .Select(change => change.Old.Length + change.New.Length > 120 ? change.Key : $"{change.Key} from {change.Old} to {change.New}");

    private static string Value(ImmutableArray<(string Key, Setting Value)> settings, string key) =>
        settings.FirstOrDefault(setting => setting.Key == key).Value is { } value ? MethodDefinition.Literal(value) : "unset";
}
