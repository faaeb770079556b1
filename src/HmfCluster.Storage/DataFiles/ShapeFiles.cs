using HmfCluster.Core;
using HmfCluster.Core.Physics;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;

namespace HmfCluster.Storage.DataFiles;

/// <summary>
/// The shape tables that a map ran with, kept beside its results, as a command line is too short to spell one out.
/// </summary>
internal static class ShapeFiles
{
    public const string Folder = "shapes";

    /// <summary>
    /// The path within the output folder, without an ending. The tables of a varied key are numbered from 1.
    /// </summary>
    public static string StemOf(string map, string key, int? place = null) =>
        $"{Folder}/{map}{MapName.Joint}{key}" + (place is null ? "" : FormattableString.Invariant($"-{place + 1}"));

    /// <summary>Each table of a map, over all its slices.</summary>
    public static IEnumerable<(string Stem, string Key, Setting.Table Table)> Of(Map map)
    {
        var shared =
            from setting in map.Method.Settings
            where setting.Value is Setting.Table && !map.Variation.KeyNames.Contains(setting.Key)
            select (StemOf(map.Name, setting.Key), setting.Key, (Setting.Table)setting.Value);
        var varied =
            from key in map.Variation.Keys
            from value in key.Values.Index()
            let table = value.Item.Setting as Setting.Table
            where table is not null
            select (StemOf(map.Name, key.Name, value.Index), key.Name, table);
        return shared.Concat(varied);
    }

    public static void Write(string folder, Map map)
    {
        foreach (var (stem, key, table) in Of(map))
        {
            var rows = table.Rows.Select(row => new[] { CsvFile.Cell(row.X), CsvFile.Cell(row.Density) });
            CsvFile.Write(
                Path.Combine(folder, $"{stem}.csv"),
                key == Drive.ShapeKey ? ["t", "s"] : ["x", "density"],
                rows
            );
        }
    }
}
