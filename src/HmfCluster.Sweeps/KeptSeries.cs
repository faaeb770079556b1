using HmfCluster.Core.Tracing;

namespace HmfCluster.Sweeps;

/// <summary>The series of m that the slices of a map keep, if it measures them.</summary>
internal static class KeptSeries
{
    /// <summary>Every time that any slice has, ascending. They differ if t_max or the spacing is varied.</summary>
    public static double[] TimesOf(IEnumerable<Map> slices) =>
        [.. LongestOfEachSpacing(slices).SelectMany(times => times.Values).Distinct().Order()];

    /// <summary>
    /// The most values that the map's results and files can hold. Every cell counts as refined, and every time of
    /// another spacing as a new one.
    /// </summary>
    public static double MostValues(IReadOnlyCollection<Map> slices)
    {
        static double Refined(int count, int halvings) => (count - 1.0) * (1 << halvings) + 1;
        var times = LongestOfEachSpacing(slices).Sum(one => (double)one.Count);
        return times
            * slices.Sum(map =>
                Refined(map.M0.Count, map.Refine) * Refined(map.Energy.Count, map.Refine) * map.Method.MemberCount
            );
    }

    /// <summary>The series of the base grid, by m0, energy, slice and time. NaN where a point has no value.</summary>
    public static IEnumerable<float> OnBaseGrid(MapStack stack, double[] times)
    {
        var places = new Dictionary<SeriesTimes, int[]>();
        var row = new float[times.Length];
        foreach (var (index, result) in stack.OnBaseGrid().Index())
        {
            Array.Fill(row, float.NaN);
            var own = stack.Slices[index % stack.Slices.Length].Map.Method.KeptTimes;
            if (own is not null && result?.FurtherColumns.Series is { IsEmpty: false } series)
            {
                if (!places.TryGetValue(own, out var placeOf))
                    places[own] = placeOf = [.. own.Values.Select(time => Array.BinarySearch(times, time))];
                for (var i = 0; i < series.Length; i++)
                    row[placeOf[i]] = series[i];
            }

            foreach (var value in row)
                yield return value;
        }
    }

    private static IEnumerable<SeriesTimes> LongestOfEachSpacing(IEnumerable<Map> slices) =>
        slices
            .Select(slice => slice.Method.KeptTimes)
            .OfType<SeriesTimes>()
            .GroupBy(times => times.Spacing, (_, alike) => alike.MaxBy(times => times.Count)!);
}
