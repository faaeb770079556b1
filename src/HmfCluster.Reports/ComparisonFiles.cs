using HmfCluster.Core.Methods;
using HmfCluster.Core.States;
using HmfCluster.Reports.Drawing;
using HmfCluster.Reports.Figures;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Storage.Files;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Comparison;

namespace HmfCluster.Reports;

/// <summary>A folder of tables and figures for each pair of maps, and one table of statistics for them all.</summary>
internal static class ComparisonFiles
{
    public const string Statistics = "statistics.csv";

    /// <summary>An overlay's name is this and its key.</summary>
    public const string OverlayPrefix = "against-";

    /// <summary>With no look it draws no figures. Those name the two sweeps, if the maps are from two.</summary>
    public static StatisticsTable Write(
        string folder,
        IEnumerable<StackComparison> comparisons,
        FileBatch files,
        Look? look,
        (string First, string Second)? sweeps = null
    )
    {
        var statistics = StatisticsTable.Empty;
        foreach (var comparison in comparisons)
        {
            var pair = Path.Combine(folder, comparison.FirstName + MapName.Joint + comparison.SecondName);
            var ofPair = StatisticsTable.FromComparison(comparison);
            statistics = statistics.Plus(ofPair);
            files.Write(() => ComparisonTables.WriteDifferences(Path.Combine(pair, "differences.csv"), comparison));
            var first = Caption(comparison.FirstName, sweeps?.First);
            var second = Caption(comparison.SecondName, sweeps?.Second);
            foreach (var (name, figure) in look is null ? [] : FiguresOf(comparison, ofPair, first, second, look))
                files.Write(() => figure.Save(Path.Combine(pair, name)));
        }

        // With nothing to compare, an earlier sweep's statistics must not pass for this one's.
        var path = Path.Combine(folder, Statistics);
        if (!statistics.Entries.IsEmpty || File.Exists(path))
            files.Write(() => CsvFile.Write(path, statistics.Header, statistics.Rows));
        return statistics;
    }

    public static void WriteOverlays(string folder, ImmutableArray<MapStack> maps, FileBatch files)
    {
        foreach (var (key, figure) in OverlayFigure.For(maps))
            files.Write(() => figure.Save(Path.Combine(folder, OverlayPrefix + key)));
    }

    private static IEnumerable<(string Name, Figure Figure)> FiguresOf(
        StackComparison comparison,
        StatisticsTable statistics,
        string first,
        string second,
        Look look
    )
    {
        var title = $"{first} − {second}";
        yield return ("differences", MapFigure.Draw(SheetStack.Showing(comparison, title, Quantity.MQss), look));
        if (comparison.FollowsM2)
            yield return (
                "differences-m2",
                MapFigure.Draw(SheetStack.Showing(comparison, title, StateColumns.M2NetQuantity), look)
            );
        if (comparison.Slices is [var only])
        {
            yield return (
                "histogram",
                HistogramFigure.Draw([(Captions.Join(title, Captions.ForSlice(only.MoreVaried)), only)], look)
            );
            if (only.HasPhaseBoundary)
                yield return (
                    "boundaries",
                    BoundaryFigure.Draw(
                        Sheet.Showing(only, Quantity.MQss),
                        new(first, only.First),
                        new(second, only.Second),
                        look
                    )
                );
        }
        else if (comparison.Slices.Any(slice => slice.Points.Length > 1))
        {
            yield return ("distance", DistanceFigure.Draw(statistics, title));
        }
    }

    private static string Caption(string map, string? sweep) => sweep is null ? map : $"{map} ({Markup.Plain(sweep)})";
}
