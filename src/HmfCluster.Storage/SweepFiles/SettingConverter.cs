using HmfCluster.Core;
using HmfCluster.Core.Physics;
using HmfCluster.Storage.Files;
using HmfCluster.Storage.ShapeTables;

namespace HmfCluster.Storage.SweepFiles;

/// <summary>Turns the TOML value of a method's key into a setting, and reads a shape table that it names.</summary>
/// <param name="Folder">Where relative paths of shape tables start.</param>
internal sealed record SettingConverter(string Folder)
{
    /// <summary>Null unless the value names a shape table's file.</summary>
    public string? TablePath(string key, TomlValue? value) =>
        value is TomlValue.Text path && IsTableKey(key) ? Path.Combine(Folder, path.Value.Replace('\\', '/')) : null;

    /// <summary>Null if it has a fault.</summary>
    public Setting? Convert(string key, TomlValue value, Faults faults)
    {
        switch (value)
        {
            case TomlValue.Text when TablePath(key, value) is { } path:
                return ReadTable(
                    () => IsShapeKey(key) ? ShapeTable.Read(path, key) : DriveTable.Read(path),
                    value.Line,
                    faults
                );
            case TomlValue.Text text:
                return text.Value;
            case TomlValue.Number number:
                return number.Value;
            case TomlValue.Flag flag:
                return flag.Value;
            case TomlValue.Array list when list.Items.All(item => item is TomlValue.Number):
                return list.Items.Select(NumberOf).ToArray();
            case TomlValue.Array list when list.Items.All(item => item is TomlValue.Text):
                return new Setting.Texts([.. list.Items.Cast<TomlValue.Text>().Select(item => item.Value)]);
            case TomlValue.Array rows when rows.Items.All(IsPair):
                var pairs = rows
                    .Items.Cast<TomlValue.Array>()
                    .Select(row => (NumberOf(row.Items[0]), NumberOf(row.Items[1])))
                    .ToArray();
                return IsShapeKey(key)
                    ? ReadTable(() => ShapeTable.FromRows(pairs, key), value.Line, faults)
                    : (Setting)pairs;
            case TomlValue.Array:
                faults.Add(
                    value.Line,
                    $"{TextFile.Excerpt(key)} must list only numbers, only names, or only pairs of numbers"
                );
                return null;
            default:
                faults.Add(value.Line, $"{TextFile.Excerpt(key)} cannot be {value.Shown}");
                return null;
        }
    }

    private static bool IsTableKey(string key) =>
        IsShapeKey(key) || key.Equals(Drive.ShapeKey, StringComparison.OrdinalIgnoreCase);

    private static bool IsShapeKey(string key) => key.EndsWith("_table", StringComparison.OrdinalIgnoreCase);

    private static bool IsPair(TomlValue row) => row is TomlValue.Array { Items: [TomlValue.Number, TomlValue.Number] };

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
