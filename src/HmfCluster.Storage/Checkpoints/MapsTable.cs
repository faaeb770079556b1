using System.Text.Json;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Sweeps;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>
/// The last sweep run on a checkpoint, whole enough to report on without its sweep file. Each slice has a row.
/// </summary>
internal static class MapsTable
{
    public static ImmutableArray<StoredMap> Read(CheckpointFile file, ImmutableArray<StoredMap> known)
    {
        var parsed = known
            .SelectMany(map => map.Slices)
            .DistinctBy(slice => slice.Text)
            .ToDictionary(slice => slice.Text);
        StoredDefinition Parse(string text) =>
            parsed.GetValueOrDefault(text) ?? new(text, MethodDefinition.FromJson(text) ?? throw new FormatException());

        try
        {
            var variations = VariationsTable.Read(file);
            var rows = file.Rows(
                    "SELECT name, definition, m0, energy, refine "
                        + "FROM maps LEFT JOIN methods ON id = method ORDER BY position"
                )
                .Select(row => new Row(
                    string.Intern(row.GetString(0)),
                    Parse(row.GetString(1)),
                    string.Intern(row.GetString(2)),
                    string.Intern(row.GetString(3)),
                    row.GetInt32(4)
                ));
            return
            [
                .. rows.GroupBy(
                    row => row.Name,
                    (name, slices) => Gather([.. slices], variations.GetValueOrDefault(name, new(Variation.None, [])))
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
            var m0 = AxisJson.Encode(map.M0);
            var energy = AxisJson.Encode(map.Energy);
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

    private static StoredMap Gather(List<Row> slices, VariationsTable.Entry entry)
    {
        var variation = entry.Variation;
        var first = slices[0];
        if (slices.Count != variation.SliceCount || first.Refine is < 0 or > Map.MaxRefine)
            throw new FormatException();

        return new(
            first.Name,
            [.. slices.Select(slice => slice.Definition)],
            variation,
            AxisJson.Parse(JsonElement.Parse(first.M0), GridPoint.M0Problem),
            AxisJson.Parse(JsonElement.Parse(first.Energy), GridPoint.EnergyProblem),
            first.Refine
        )
        {
            MergedLattices = entry.MergedLattices,
            Locate = entry.Locate,
        };
    }

    private sealed record Row(string Name, StoredDefinition Definition, string M0, string Energy, int Refine);
}
