using HmfCluster.Core;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;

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
    Region? Region,
    int Points,
    int Doubtful,
    int Missing,
    double? Mean,
    double? MeanAbs,
    double? MedianAbs,
    double? MaxAbs,
    double? SamePhase,
    double? MeanAbsOk
)
{
    /// <summary>The mean size of the difference in m2_net, where both maps have that.</summary>
    public double? MeanAbsOfM2 { get; private init; }

    /// <summary>One for each region that the models have, and one for all.</summary>
    public static ImmutableArray<RegionStatistics> ForRegions(MapComparison comparison) =>
        [.. RegionsOf(comparison).Select(region => ForRegions(comparison, region))];

    private static Region?[] RegionsOf(MapComparison comparison) => [.. comparison.Regions, null];

    private static RegionStatistics ForRegions(MapComparison comparison, Region? region)
    {
        var sample = comparison.Sample(region);
        var valued = sample.Where(shared => shared.Difference is not null);
        var trusted = valued.Where(shared => shared.Weaker?.Status == PointStatus.Ok);
        double[] sizes = [.. valued.Select(shared => Size(shared) ?? 0).Order()];
        var hasAny = sizes.Length > 0;
        return new(
            region,
            Points: sizes.Length,
            Doubtful: sizes.Length - trusted.Count(),
            Missing: sample.Count() - sizes.Length,
            Mean: valued.Average(shared => shared.Difference),
            MeanAbs: valued.Average(Size),
            MedianAbs: hasAny ? (sizes[(sizes.Length - 1) / 2] + sizes[sizes.Length / 2]) / 2 : null,
            MaxAbs: hasAny ? sizes[^1] : null,
            SamePhase: hasAny && comparison.HasPhaseBoundary
                ? (double)valued.Count(HaveSamePhase) / sizes.Length
                : null,
            MeanAbsOk: trusted.Average(Size)
        )
        {
            MeanAbsOfM2 = valued.Average(shared => shared.DifferenceOfM2 is { } ofM2 ? Math.Abs(ofM2) : (double?)null),
        };
    }

    private static double? Size(SharedPoint shared) =>
        shared.Difference is { } difference ? Math.Abs(difference) : null;

    private static bool HaveSamePhase(SharedPoint shared) =>
        Phases.PhaseOf(shared.First) == Phases.PhaseOf(shared.Second);
}
