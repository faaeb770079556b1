using HmfCluster.Storage.Files;
using HmfCluster.Storage.ShapeTables;
using HmfCluster.Sweeps;

namespace HmfCluster.Storage.DataFiles;

/// <summary>A map as CSV, with a row for every point of every slice.</summary>
internal static class MapTable
{
    public static string FileName(string map) => $"{map}.csv";

    public static void Write(string folder, MapStack map)
    {
        var path = Path.Combine(folder, FileName(map.Name));
        if (!CanReplace(folder, map.Map))
            throw new BlockedFileException([path]);
        CsvFile.Write(path, Dataset.Table(map));
    }

    /// <summary>False if another program has locked the file, so that nothing can be said of it.</summary>
    /// <exception cref="InputException">The user's shape table has that path.</exception>
    public static bool CanReplace(string folder, Map map)
    {
        var path = Path.Combine(folder, FileName(map.Name));
        try
        {
            return ShapeTable.IsAt(path)
                ? throw new InputException(
                    $"{path} is a shape table, which map '{map.Name}' would replace; move it, or rename the map"
                )
                : true;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    public static string[] VariedCells(Map slice) => [.. slice.Varied.Select(varied => Cell(varied.Value))];

    public static string Cell(VariedValue value) => value.Number is null ? CsvFile.Cell(value.Label) : value.Label;
}
