namespace HmfCluster.Sweeps.Scheduling;

/// <summary>The cost of slices that have not been timed. A map may have thousands, each of a single point.</summary>
internal static class CostEstimates
{
    /// <summary>
    /// The seconds that a point takes in each map: as timed, or else as in the nearest timed slice of the same name,
    /// scaled by what their methods say of their cost. Null where no slice of that name is timed.
    /// </summary>
    public static double?[] Fill(ImmutableArray<Map> maps, IReadOnlyDictionary<int, double> timed)
    {
        var timedByName = timed
            .Keys.Order()
            .GroupBy(map => maps[map].Name)
            .ToDictionary(slices => slices.Key, slices => slices.ToImmutableArray());

        double? CostOf(Map map, int index)
        {
            if (!timedByName.TryGetValue(map.Name, out var candidates))
                return null;
            var nearest = Nearest(candidates, index);
            return timed[nearest] * (map.Method.RelativeCost / maps[nearest].Method.RelativeCost);
        }

        return [.. maps.Select(CostOf)];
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
