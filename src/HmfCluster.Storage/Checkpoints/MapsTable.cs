using System.Text.Json;
using HmfCluster.Core.Methods;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;
using static HmfCluster.Core.GridPoint;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>
/// The last sweep run on a checkpoint, whole enough to report on without its sweep file. Each slice has a row.
/// </summary>
internal static class MapsTable
{
    public static ImmutableArray<StoredMap> Read(CheckpointFile file)
    {
        try
        {
            var variations = VariationsTable.Read(file);
            var rows = file.Rows(
                    "SELECT name, definition, m0, energy, refine "
                        + "FROM maps LEFT JOIN methods ON id = method ORDER BY position"
                )
                .Select(row => new Row(
                    row.GetString(0),
                    row.GetString(1),
                    row.GetString(2),
                    row.GetString(3),
                    row.GetInt32(4)
                ));
            return
            [
                .. rows.GroupBy(
                    row => row.Name,
                    (name, slices) => Gather([.. slices], variations.GetValueOrDefault(name, Variation.None))
                ),
            ];
        }
        catch (Exception e)
            when (e
                    is JsonException
                        or FormatException
                        or InvalidOperationException
                        or KeyNotFoundException
                        or ArgumentException
                        or ArithmeticException
                        or IndexOutOfRangeException
            )
        {
            throw file.Damaged("its list of maps cannot be read");
        }
    }

    public static void Replace(CheckpointFile file, ImmutableArray<StoredMap> maps)
    {
        file.Execute("DELETE FROM maps");
        var position = 0;
        foreach (var map in maps)
        {
            var m0 = Json(map.M0);
            var energy = Json(map.Energy);
            foreach (var slice in map.Slices)
            {
                var method = MethodsTable.IdOf(file, slice.Text);
                file.Execute(
                    "INSERT INTO maps VALUES ($1, $2, $3, $4, $5, $6)",
                    position++,
                    map.Name,
                    method,
                    m0,
                    energy,
                    map.Refine
                );
            }
        }

        VariationsTable.Replace(file, maps);
    }

    private static StoredMap Gather(List<Row> slices, Variation variation)
    {
        var first = slices[0];
        if (slices.Count != variation.SliceCount || first.Refine is < 0 or > Map.MaxRefine)
            throw new FormatException();

        var definitions = slices.Select(slice => new StoredDefinition(
            slice.Definition,
            MethodDefinition.FromJson(slice.Definition) ?? throw new FormatException()
        ));
        return new(
            first.Name,
            [.. definitions],
            variation,
            ParseAxis(first.M0, M0Problem),
            ParseAxis(first.Energy, EnergyProblem),
            first.Refine
        );
    }

    private static string Json(Axis axis) =>
        axis.Step is { } step
            ? $$"""{"from": {{Format(axis.Values[0])}}, "to": {{Format(axis.Values[^1])}}, "step": {{Format(step)}}}"""
            : $"[{string.Join(", ", axis.Values.Select(Format))}]";

    private static Axis ParseAxis(string json, Func<decimal, string?> problem)
    {
        var root = JsonElement.Parse(json);
        decimal Member(string name) => root.GetProperty(name).GetDecimal();

        var axis =
            root.ValueKind == JsonValueKind.Array
                ? Axis.Of(root.EnumerateArray().Select(value => value.GetDecimal()))
                : Axis.Range(Member("from"), Member("to"), Member("step"));
        return axis.Values.All(value => problem(value) is null) ? axis : throw new FormatException();
    }

    private sealed record Row(string Name, string Definition, string M0, string Energy, int Refine);
}
