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

    public static Resumption Read(CheckpointFile file, Sweep sweep) => file.IsEmpty ? Fresh : file.Read(() => new Resumption(
        sweep.Maps.Select(map => map.Method.Definition).Distinct()
            .ToImmutableDictionary(key => key, IReadOnlyDictionary<GridPoint, PointResult> (key) => Reusable(file, key)),
        [
            .. from before in MapsTable.Read(file)
               join now in sweep.Maps on before.Name equals now.Name
               where before.Key != now.Method.Definition
               select (now.Name, string.Join(", ", Differences(before.Definition, now.Method))),
        ]));

    private static Dictionary<GridPoint, PointResult> Reusable(CheckpointFile file, string definition)
    {
        var results = ResultsTable.Read(file, definition);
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
