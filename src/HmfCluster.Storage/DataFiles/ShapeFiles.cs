using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;

namespace HmfCluster.Storage.DataFiles;

/// <summary>The shape tables that a map ran with, kept beside its results, as a command line is too short to spell one out.</summary>
internal static class ShapeFiles
{
    /// <summary>The path within the output folder, without an ending.</summary>
    public static string StemOf(string map, string key) => $"shapes/{map}{MapName.Joint}{key}";

    public static string PathOf(Map map, string key) => $"{StemOf(map.Name, key)}.csv";

    public static void Write(string folder, Map map)
    {
        foreach (var (key, table) in map.Method.Tables)
        {
            var rows = table.Rows.Select(row => new[] { CsvFile.Cell(row.X), CsvFile.Cell(row.Density) });
            CsvFile.Write(Path.Combine(folder, PathOf(map, key)), ["x", "density"], rows);
        }
    }
}
