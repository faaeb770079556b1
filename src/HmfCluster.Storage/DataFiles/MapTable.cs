using HmfCluster.Core;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;

namespace HmfCluster.Storage.DataFiles;

/// <summary>A map as CSV, with a row for every point.</summary>
internal static class MapTable
{
    /// <summary>The statuses by their code: those of a result, then that of a point without one.</summary>
    public static ImmutableArray<string> Statuses { get; } = [.. Enum.GetValues<PointStatus>().Select(s => s.Word()), "unfinished"];

    public static ImmutableArray<string> Columns { get; } = ["m0", "energy", "m_qss", "m_std", "error", "energy_drift", "status", "note"];

    public static void Write(string folder, MapResults map) =>
        CsvFile.Write(PathOf(folder, map.Map), Columns, map.Rows.Select(row => Cells(row.Point, row.Result)));

    /// <exception cref="InputException">The user's shape table has that path.</exception>
    public static string PathOf(string folder, Map map) => Path.Combine(folder, $"{map.Name}.csv") is var path && ShapeTable.IsAt(path)
        ? throw new InputException($"{path} is a shape table, which map '{map.Name}' would replace; move it, or rename the map")
        : path;

    public static byte StatusCode(PointResult? result) => (byte)((int?)result?.Status ?? Statuses.Length - 1);

    public static string[] Cells(GridPoint point, PointResult? result) =>
    [
        GridPoint.Format(point.M0), GridPoint.Format(point.Energy), CsvFile.Cell(result?.MQss), CsvFile.Cell(result?.MStd),
        CsvFile.Cell(result?.Error), CsvFile.Cell(result?.EnergyDrift), Statuses[StatusCode(result)], CsvFile.Cell(result?.Note ?? ""),
    ];
}
