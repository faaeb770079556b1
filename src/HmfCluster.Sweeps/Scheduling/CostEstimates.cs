using HmfCluster.Sweeps.Sources;

namespace HmfCluster.Sweeps.Scheduling;

/// <summary>The cost of slices that have not been timed. A map may have thousands, each of a single point.</summary>
internal static class CostEstimates
{
    /// <summary>
    /// The seconds that a point takes for each source: as timed, or else as for the nearest timed source of the same
    /// name, scaled by what they say of their cost. Null where no source of that name is timed.
    /// </summary>
    public static Dictionary<int, double?> Fill(Plan plan, IReadOnlyDictionary<int, double> timed)
    {
        var timedByName = timed
            .Keys.Order()
            .GroupBy(id => plan.Demands[id].Source.Name)
            .ToDictionary(same => same.Key, same => same.ToImmutableArray());

        double? CostOf(int id, Source source)
        {
            if (!timedByName.TryGetValue(source.Name, out var candidates))
                return null;
            var nearest = Nearest(candidates, id);
            return timed[nearest] * (source.RelativeCost / plan.Demands[nearest].Source.RelativeCost);
        }

        return plan.Demands.ToDictionary(demand => demand.Key, demand => CostOf(demand.Key, demand.Value.Source));
    }

    private static int Nearest(ImmutableArray<int> sorted, int value)
    {
        var found = sorted.BinarySearch(value);
        if (found >= 0)
            return value;
        var below = sorted[Math.Max(~found - 1, 0)];
        var above = sorted[Math.Min(~found, sorted.Length - 1)];
        return value - below <= above - value ? below : above;
    }
}
