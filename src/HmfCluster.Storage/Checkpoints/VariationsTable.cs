using System.Text.Json;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;
using HmfCluster.Sweeps.Transitions;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>
/// What a map of the last sweep has beyond its slices, as JSON: its fixed keys, each varied key's values, labels and
/// followers, the refined grids that were merged into it, and what it locates.
/// </summary>
internal static class VariationsTable
{
    /// <summary>By the name of the map.</summary>
    public static Dictionary<string, Entry> Read(CheckpointFile file) =>
        file.HasFormat1
            ? []
            : file.Rows("SELECT map, variation FROM variations")
                .ToDictionary(row => row.GetString(0), row => Parse(row.GetString(1)));

    public static void Replace(CheckpointFile file, IEnumerable<StoredMap> maps)
    {
        file.Execute("DELETE FROM variations");
        foreach (
            var map in maps.Where(map => !map.Variation.IsNone || !map.MergedLattices.IsEmpty || map.Locate is not null)
        )
            file.Execute("INSERT INTO variations VALUES ($1, $2)", map.Name, Json(map));
    }

    private static string Json(StoredMap map)
    {
        var keys = map.Variation.Keys.Select(key =>
            $"{Quote(key.Name)}: [{string.Join(", ", key.Values.Select(Json))}]"
        );
        var vary = "{" + string.Join(", ", keys) + "}";
        var merged = map.MergedLattices.IsEmpty
            ? ""
            : $", \"merged\": [{string.Join(", ", map.MergedLattices.Select(Json))}]";
        return "{"
            + $"\"fixed\": {MethodDefinition.Literal(map.Variation.Fixed)}, \"vary\": {vary}{merged}{Json(map.Locate)}"
            + "}";
    }

    private static string Json(Locate? locate)
    {
        var width = locate?.Within is { } within ? GridPoint.Format(within) : "null";
        return locate is null ? "" : $", \"locate\": [{Quote(locate.Along)}, {width}]";
    }

    private static Locate ParseLocate(JsonElement pair) =>
        new(pair[0].GetString() ?? "", pair[1].ValueKind == JsonValueKind.Null ? null : pair[1].GetDecimal());

    private static string Json(Lattice grid) =>
        $"[{AxisJson.Encode(grid.M0)}, {AxisJson.Encode(grid.Energy)}, {grid.Refine}]";

    private static string Json(VariedValue value)
    {
        var followers = MethodDefinition.Literal(value.Followers.Select(one => (one.Key, one.Value.Setting)));
        return $"[{value.Literal}, {Quote(value.Label)}{(value.Followers.IsEmpty ? "" : $", {followers}")}]";
    }

    private static string Quote(string text) => MethodDefinition.Literal((Setting)text);

    private static Entry Parse(string json)
    {
        var root = JsonElement.Parse(json);
        var keys = root.GetProperty("vary")
            .EnumerateObject()
            .Select(key => new VariedKey(key.Name, key.Value.EnumerateArray().Select(Parse)));
        var variation = new Variation(MethodDefinition.ReadSettings(root.GetProperty("fixed")), [.. keys]);
        return new(
            variation,
            root.TryGetProperty("merged", out var grids) ? [.. grids.EnumerateArray().Select(ParseGrid)] : [],
            root.TryGetProperty("locate", out var locate) ? ParseLocate(locate) : null
        );
    }

    private static Lattice ParseGrid(JsonElement grid) =>
        new(
            AxisJson.Parse(grid[0], GridPoint.M0Problem),
            AxisJson.Parse(grid[1], GridPoint.EnergyProblem),
            grid[2].GetInt32() is >= 0 and <= Map.MaxRefine and var refine ? refine : throw new FormatException()
        );

    private static VariedValue Parse(JsonElement pair) =>
        new(MethodDefinition.ReadValue(pair[0]), pair[1].GetString() ?? "")
        {
            Followers =
                pair.GetArrayLength() > 2
                    ?
                    [
                        .. MethodDefinition
                            .ReadSettings(pair[2])
                            .Select(one => (one.Key, VariedValue.FromSetting(one.Value))),
                    ]
                    : [],
        };

    public sealed record Entry(Variation Variation, ImmutableArray<Lattice> MergedLattices, Locate? Locate = null);
}
