using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.ShapeTables;

namespace HmfCluster.Storage.SweepFiles;

/// <summary>Builds a method from the keys of a map, and puts each fault on its line.</summary>
/// <param name="Catalog">The known methods.</param>
/// <param name="Folder">Where relative paths of shape tables start.</param>
internal sealed record MethodReader(MethodCatalog Catalog, string Folder)
{
    /// <summary>The keys of a map that are not its method's.</summary>
    public static ImmutableArray<string> MapKeys { get; } = ["name", "method", "m0", "energy", "refine"];

    /// <summary>Null if it has a fault.</summary>
    public Method? Read(TomlValue.Table map, Faults faults)
    {
        var before = faults.Count;
        var settings = new List<(string, Setting)>();
        foreach (var (key, value) in map.Entries.Where(entry => !MapKeys.Contains(entry.Key, StringComparer.OrdinalIgnoreCase)))
        {
            if (Convert(key, value, faults) is { } setting)
                settings.Add((key, setting));
        }

        if (map["method"] is not TomlValue.Text name)
        {
            var methods = string.Join(", ", Catalog.Kinds.Select(kind => kind.Name));
            faults.Add((map["method"] ?? map).Line, $"a map needs method = \"...\", one of {methods}");
            foreach (var (key, value) in map.Entries.Where(entry => entry.Value is TomlValue.Text text
                && !MapKeys.Contains(entry.Key, StringComparer.OrdinalIgnoreCase)
                && Catalog.Kinds.Any(kind => Names.Match(kind.Name, text.Value))))
            {
                faults.Add(value.Line, Names.Unknown("key", key, ["method"]));
            }

            return null;
        }

        var built = Catalog.Build(name.Value, settings, MapKeys);
        foreach (var (key, message) in built.Errors)
            faults.Add((map[key] ?? map).Line, TablePath(key, map[key]) is { } path ? $"{path}: {message}" : message);
        return faults.Count == before ? built.Method : null;
    }

    private static bool IsTableKey(string key) => key.EndsWith("_table", StringComparison.OrdinalIgnoreCase);

    private string? TablePath(string key, TomlValue? value) =>
        value is TomlValue.Text path && IsTableKey(key)
            ? Path.Combine(Folder, path.Value.Replace('\\', '/'))
            : null;

    private Setting? Convert(string key, TomlValue value, Faults faults)
    {
        switch (value)
        {
            case TomlValue.Text when TablePath(key, value) is { } path:
                return ReadTable(() => ShapeTable.Read(path, key), value.Line, faults);
            case TomlValue.Text text:
                return text.Value;
            case TomlValue.Number number:
                return number.Value;
            case TomlValue.Flag flag:
                return flag.Value;
            case TomlValue.Array list when list.Items.All(item => item is TomlValue.Number):
                return list.Items.Select(NumberOf).ToArray();
            case TomlValue.Array rows when rows.Items.All(row => row is TomlValue.Array { Items: [TomlValue.Number, TomlValue.Number] }):
                var pairs = rows.Items.Cast<TomlValue.Array>().Select(row => (NumberOf(row.Items[0]), NumberOf(row.Items[1]))).ToArray();
                return IsTableKey(key) ? ReadTable(() => ShapeTable.FromRows(pairs, key), value.Line, faults) : (Setting)pairs;
            default:
                faults.Add(value.Line, value is TomlValue.Array
                    ? $"{TextFile.Excerpt(key)} must list only numbers, or only [x, density] pairs"
                    : $"{TextFile.Excerpt(key)} cannot be {value.Shown}");
                return null;
        }
    }

    private static double NumberOf(TomlValue value) => ((TomlValue.Number)value).Value;

    private static Setting.Table? ReadTable(Func<Setting.Table> read, int line, Faults faults)
    {
        try
        {
            return read();
        }
        catch (InputException e)
        {
            foreach (var message in e.Messages)
                faults.Add(line, message);
            return null;
        }
    }
}
