using HmfCluster.Core;
using HmfCluster.Sweeps.Comparison;

namespace HmfCluster.Storage.DataFiles;

/// <summary>Differences, their statistics and phase boundaries as CSV.</summary>
internal static class ComparisonTables
{
    public static ImmutableArray<string> StatisticsColumns { get; } =
    [
        "first", "second", "region", "points", "doubtful", "missing",
        "mean", "mean_abs", "median_abs", "max_abs", "same_phase", "mean_abs_ok",
    ];

    public static IEnumerable<string[]> StatisticsRows(MapComparison comparison) => RegionStatistics.Of(comparison).Select(s => (string[])
    [
        comparison.First.Map.Name, comparison.Second.Map.Name, s.Region?.ToString().ToLowerInvariant() ?? "all",
        .. new[] { s.Points, s.Doubtful, s.Missing, s.Mean, s.MeanAbs, s.MedianAbs, s.MaxAbs, s.SamePhase, s.MeanAbsOk }
            .Select(CsvFile.Cell),
    ]);

    public static void WriteDifferences(string path, MapComparison comparison) => CsvFile.Write(
        path,
        ["m0", "energy", "first", "second", "difference", "status"],
        comparison.Points.Select(shared => new[]
        {
            GridPoint.Format(shared.Point.M0), GridPoint.Format(shared.Point.Energy), CsvFile.Cell(shared.First?.MQss),
            CsvFile.Cell(shared.Second?.MQss), CsvFile.Cell(shared.Difference), MapTable.Statuses[MapTable.StatusCode(shared.Weaker)],
        }));

    public static void WriteBoundary(string path, ImmutableArray<ImmutableArray<BoundaryVertex>> curves) => CsvFile.Write(
        path,
        ["curve", "m0", "energy", "status", "phase"],
        curves.Index().SelectMany(curve => curve.Item, (curve, vertex) => new[]
        {
            CsvFile.Cell(curve.Index), GridPoint.Format(vertex.M0), GridPoint.Format(vertex.Energy),
            (vertex.Doubtful ? PointStatus.Doubtful : PointStatus.Ok).Word(), vertex.Undecided ? "undecided" : "decided",
        }));
}
