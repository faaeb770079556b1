using System.Text.Json;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Sweeps;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>
/// What each varied map of the last sweep varies, as JSON: its fixed keys, and each varied key's values and labels.
/// </summary>
internal static class VariationsTable
{
    /// <summary>By the name of the map.</summary>
    public static Dictionary<string, Variation> Read(CheckpointFile file) =>
        file.HasFormat1
            ? []
            : file.Rows("SELECT map, variation FROM variations")
                .ToDictionary(row => row.GetString(0), row => Parse(row.GetString(1)));

    public static void Replace(CheckpointFile file, IEnumerable<StoredMap> maps)
    {
        file.Execute("DELETE FROM variations");
        foreach (var map in maps.Where(map => !map.Variation.IsNone))
            file.Execute("INSERT INTO variations VALUES ($1, $2)", map.Name, Json(map.Variation));
    }

    private static string Json(Variation variation)
    {
        var keys = variation.Keys.Select(key => $"{Quote(key.Name)}: [{string.Join(", ", key.Values.Select(Json))}]");
        var vary = "{" + string.Join(", ", keys) + "}";
        return "{" + $"\"fixed\": {MethodDefinition.Literal(variation.Fixed)}, \"vary\": {vary}" + "}";
    }

    private static string Json(VariedValue value) => $"[{value.Literal}, {Quote(value.Label)}]";

    private static string Quote(string text) => MethodDefinition.Literal((Setting)text);

    private static Variation Parse(string json)
    {
        var root = JsonElement.Parse(json);
        var keys = root.GetProperty("vary")
            .EnumerateObject()
            .Select(key => new VariedKey(key.Name, key.Value.EnumerateArray().Select(Parse)));
        return new(MethodDefinition.ReadSettings(root.GetProperty("fixed")), [.. keys]);
    }

    private static VariedValue Parse(JsonElement pair) =>
        new(MethodDefinition.ReadValue(pair[0]), pair[1].GetString() ?? "");
}
