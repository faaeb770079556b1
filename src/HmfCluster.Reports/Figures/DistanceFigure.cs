using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Reports.Drawing;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Sweeps;

namespace HmfCluster.Reports.Figures;

/// <summary>The mean distance between two maps against a varied key, in each region.</summary>
internal static class DistanceFigure
{
    public static Figure Draw(StatisticsTable statistics, string title)
    {
        var axis = new Dimension.OfKey(Dimension.OfKey.Best(statistics.Entries[0].Slice.Variation.Keys)!);
        var rows = statistics.Entries.Where(row => row.Statistics.Points > 0).ToList();

        // Regions exist only without a field, and one region alone would repeat the whole.
        var regions = rows.Select(row => row.Statistics.Region).OfType<Region>().Distinct().Count();
        var showsRegions = regions > 1 && rows.TrueForAll(row => !row.Slice.Model.Regions.IsEmpty);
        var curves =
            from row in rows
            where showsRegions || row.Statistics.Region is null
            let cell = new Cell(default, row.Statistics.MeanAbs, Verdict: null)
            group (axis.ValueAt(row.Slice, default) ?? 0, cell) by Captions.Join(
                showsRegions ? row.RegionName : "",
                Captions.ForSlice(row.Slice, except: axis.Key.Name)
            ) into marks
            select new Curve(marks.Key, [.. marks]);

        var all = curves.ToList();
        var shown = Spread.AtMost(Chart.MostLayers, all);
        var fullTitle = Captions.Join(title, Captions.Share(shown.Count, all.Count));
        return CurveFigure.Draw(
            fullTitle,
            axis.ScaleOf(
                [.. shown.SelectMany(curve => curve.Marks, (_, mark) => mark.X)],
                axis.Key.GrowsByFactors,
                look: default
            ),
            new($"mean {Captions.Difference}", ValueRange.MostlyNearZero),
            shown,
            Look.Screen
        );
    }
}
