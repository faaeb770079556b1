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
        var sizes = new List<double>();
        var (missing, ok, same, sum, sumOk) = (0, 0, 0, 0.0, 0.0);
        foreach (var shared in sample)
        {
            if (shared.Difference is not { } difference)
            {
                missing++;
                continue;
            }

            sizes.Add(Math.Abs(difference));
            sum += difference;
            same += Phases.IsMagnetised(shared.First) == Phases.IsMagnetised(shared.Second) ? 1 : 0;
            if (shared.Weaker?.Status == PointStatus.Ok)
                (ok, sumOk) = (ok + 1, sumOk + Math.Abs(difference));
        }

        var (count, sumAbs) = (sizes.Count, sizes.Sum());
        sizes.Sort();
        return count == 0 ? new(region, 0, 0, missing, null, null, null, null, null, null) : new(
            region, count, count - ok, missing, sum / count, sumAbs / count, (sizes[(count - 1) / 2] + sizes[count / 2]) / 2, sizes[^1],
            (double)same / count, ok > 0 ? sumOk / ok : null);
    }
}
