using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Files;
using HmfCluster.Storage.ShapeTables;
using HmfCluster.Sweeps;

namespace HmfCluster.Storage.DataFiles;

/// <summary>A map as CSV, with a row for every point of every slice.</summary>
internal static class MapTable
{
    /// <summary>The statuses by their code: those of a result, then that of a point without one.</summary>
    public static ImmutableArray<string> Statuses { get; } =
    [.. Enum.GetValues<PointStatus>().Select(s => s.Word()), "unfinished"];

    public static ImmutableArray<string> Columns { get; } =
    ["m0", "energy", "m_qss", "m_std", "error", "energy_drift", "status", "note"];

    public static string FileName(string map) => $"{map}.csv";

    /// <summary>After the columns of every method come the method's own, the varied keys, and the state's.</summary>
    public static void Write(string folder, MapStack map)
    {
        var path = Path.Combine(folder, FileName(map.Name));
        if (!CanReplace(folder, map.Map))
            throw new BlockedFileException([path]);

        var columns = TableLayout.Of(map.Map.Method.Kind);
        var rows =
            from slice in map.Slices
            let varied = VariedCells(slice.Map)
            from row in slice.TableRows
            select columns.Row(row.Point, row.Result, varied);
        CsvFile.Write(path, columns.Header(map.Variation.KeyNames), rows);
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

    public static byte StatusCode(PointResult? result) => (byte)((int?)result?.Status ?? Statuses.Length - 1);

    public static string[] Cells(GridPoint point, PointResult? result) =>
        [
            GridPoint.Format(point.M0),
            GridPoint.Format(point.Energy),
            CsvFile.Cell(result?.MQss),
            CsvFile.Cell(result?.MStd),
            CsvFile.Cell(result?.Error),
            CsvFile.Cell(result?.EnergyDrift),
            Statuses[StatusCode(result)],
            CsvFile.Cell(result?.Note ?? ""),
        ];
}
