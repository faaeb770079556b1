using HmfCluster.Core;

namespace HmfCluster.Sweeps.Comparison;

/// <summary>How two maps differ in one region, or in all (null). A statistic of no points is null.</summary>
/// <param name="Region">The energy band.</param>
/// <param name="Points">Shared points where both maps have a value. All but the last statistic are over these.</param>
/// <param name="Doubtful">How many of them are doubtful in either map.</param>
/// <param name="Missing">Shared physical points where a map has no value.</param>
/// <param name="Mean">The mean of first − second.</param>
/// <param name="MeanAbs">The mean of its size.</param>
/// <param name="MedianAbs">The median of its size.</param>
/// <param name="MaxAbs">The largest size.</param>
/// <param name="SamePhase">The share of points where the maps agree on the phase.</param>
/// <param name="MeanAbsOk">The mean size without the doubtful points.</param>
internal sealed record RegionStatistics(
    Region? Region, int Points, int Doubtful, int Missing,
    double? Mean, double? MeanAbs, double? MedianAbs, double? MaxAbs, double? SamePhase, double? MeanAbsOk)
{
    /// <summary>Cold, warm, hot and all.</summary>
    public static ImmutableArray<RegionStatistics> Of(MapComparison comparison) =>
        [.. Enum.GetValues<Region>().Cast<Region?>().Append(null).Select(region => Of(region, comparison.Sample(region)))];

    private static RegionStatistics Of(Region? region, IEnumerable<SharedPoint> sample)
    {
        var all = sample.Select(shared => (
            shared.Difference,
            Ok: shared.Weaker?.Status == PointStatus.Ok,
            Same: Phases.IsMagnetised(shared.First) == Phases.IsMagnetised(shared.Second))).ToList();
        var valued = all.FindAll(point => point.Difference is not null);
        double[] sizes = [.. valued.Select(point => Math.Abs(point.Difference ?? 0)).Order()];
        return sizes.Length == 0 ? new(region, 0, 0, all.Count, null, null, null, null, null, null) : new(
            region,
            Points: sizes.Length,
            Doubtful: valued.Count(point => !point.Ok),
            Missing: all.Count - sizes.Length,
            Mean: valued.Average(point => point.Difference),
            MeanAbs: sizes.Average(),
            MedianAbs: (sizes[(sizes.Length - 1) / 2] + sizes[sizes.Length / 2]) / 2,
            MaxAbs: sizes[^1],
            SamePhase: valued.Average(point => point.Same ? 1 : 0),
            MeanAbsOk: valued.Where(point => point.Ok).Select(point => (double?)Math.Abs(point.Difference ?? 0)).Order().Average());
    }
}
