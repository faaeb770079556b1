using System.Text.Json;
using HmfCluster.Core.Methods;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;
using static HmfCluster.Core.GridPoint;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>The last sweep run on a checkpoint, whole enough to report on without its sweep file.</summary>
internal static class MapsTable
{
    public static ImmutableArray<StoredMap> Read(CheckpointFile file)
    {
        try
        {
            return
            [
                .. file.Rows("SELECT name, definition, m0, energy, refine FROM maps LEFT JOIN methods ON id = method ORDER BY position")
                    .Select(row => new StoredMap(
                        row.GetString(0),
                        row.GetString(1),
                        MethodDefinition.FromJson(row.GetString(1)) ?? throw new FormatException(),
                        ParseAxis(row.GetString(2), M0Problem),
                        ParseAxis(row.GetString(3), EnergyProblem),
                        row.GetInt32(4) is var refine and >= 0 and <= Map.MaxRefine ? refine : throw new FormatException())),
            ];
        }
        catch (Exception e) when (e is JsonException or FormatException or InvalidOperationException or KeyNotFoundException
            or ArgumentException or ArithmeticException)
        {
            throw file.Damaged("its list of maps cannot be read");
        }
    }

    public static void Replace(CheckpointFile file, IEnumerable<StoredMap> maps)
    {
        file.Execute("DELETE FROM maps");
        foreach (var (position, map) in maps.Index())
        {
            file.Execute(
                "INSERT INTO maps VALUES ($1, $2, $3, $4, $5, $6)",
                position, map.Name, MethodsTable.IdOf(file, map.Key), Json(map.M0), Json(map.Energy), map.Refine);
        }
    }

    private static string Json(Axis axis) => axis.Step is { } step
        ? $$"""{"from": {{Format(axis.Values[0])}}, "to": {{Format(axis.Values[^1])}}, "step": {{Format(step)}}}"""
        : $"[{string.Join(", ", axis.Values.Select(Format))}]";

    private static Axis ParseAxis(string json, Func<decimal, string?> problem)
    {
        var root = JsonElement.Parse(json);
        var axis = root.ValueKind == JsonValueKind.Array
            ? Axis.Of(root.EnumerateArray().Select(value => value.GetDecimal()))
            : Axis.Range(root.GetProperty("from").GetDecimal(), root.GetProperty("to").GetDecimal(), root.GetProperty("step").GetDecimal());
        return axis.Values.All(value => problem(value) is null) ? axis : throw new FormatException();
    }
}

/// <summary>A map whose method is data: <paramref name="Key"/> is the text of <paramref name="Definition"/> as stored.</summary>
internal sealed record StoredMap(string Name, string Key, MethodDefinition Definition, Axis M0, Axis Energy, int Refine)
{
    public static StoredMap Of(Map map) =>
        new(map.Name, map.Method.Definition, MethodDefinition.Of(map.Method.Kind, map.Method.Settings), map.M0, map.Energy, map.Refine);

    /// <summary>Whether both give the same files.</summary>
    public bool IsSameAs(StoredMap other) => (Name, Key, Refine) == (other.Name, other.Key, other.Refine)
        && M0.Values.SequenceEqual(other.M0.Values)
        && Energy.Values.SequenceEqual(other.Energy.Values);
}
