using HmfCluster.Reports.Figures;
using HmfCluster.Storage;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Comparison;

namespace HmfCluster.Reports;

/// <summary>A folder of tables and figures for each pair of maps, and one table of statistics for them all.</summary>
internal static class ComparisonFiles
{
    public const string Statistics = "statistics.csv";

    /// <summary>Returns the rows of the statistics. Figures name the two sweeps, if the maps are from two.</summary>
    public static ImmutableArray<string[]> Write(
        string folder, IEnumerable<MapComparison> comparisons, BlockedFiles blocked, (string, string)? sweeps = null)
    {
        var statistics = ImmutableArray.CreateBuilder<string[]>();
        var boundaries = new Dictionary<MapResults, ImmutableArray<ImmutableArray<BoundaryVertex>>>(ReferenceEqualityComparer.Instance);
        foreach (var comparison in comparisons)
        {
            var pair = Path.Combine(folder, comparison.First.Map.Name + MapName.Joint + comparison.Second.Map.Name);
            var (a, b) = (Caption(comparison.First, sweeps?.Item1), Caption(comparison.Second, sweeps?.Item2));
            statistics.AddRange(ComparisonTables.StatisticsRows(comparison));
            blocked.Try(() => ComparisonTables.WriteDifferences(Path.Combine(pair, "differences.csv"), comparison));
            blocked.Try(() => DiagramFigure.Of(comparison, a, b).Save(Path.Combine(pair, "differences")));
            blocked.Try(() => HistogramFigure.Of(comparison, a, b).Save(Path.Combine(pair, "histogram")));
            var bothBoundaries = BoundaryFigure.Of(comparison.Lattice, Boundary(a, comparison.First), Boundary(b, comparison.Second));
            blocked.Try(() => bothBoundaries.Save(Path.Combine(pair, "boundaries")));
        }

        // With nothing to compare, an earlier sweep's statistics must not pass for this one's.
        var path = Path.Combine(folder, Statistics);
        if (statistics.Count > 0 || File.Exists(path))
            blocked.Try(() => CsvFile.Write(path, ComparisonTables.StatisticsColumns, statistics));
        return statistics.ToImmutable();

        NamedBoundary Boundary(string name, MapResults map) =>
            new(name, map, boundaries.TryGetValue(map, out var curves) ? curves : boundaries[map] = PhaseBoundary.Of(map));
    }

    // A $ would start a formula in a label.
    private static string Caption(MapResults map, string? sweep) =>
        sweep is null ? map.Map.Name : $"{map.Map.Name} ({sweep.Replace('$', '_')})";
}
