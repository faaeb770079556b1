using HmfCluster.Core;

namespace HmfCluster.Sweeps.Comparison;

/// <summary>The line of a map on which m_qss = m0. A thermal start or a polytrope does not move there at all.</summary>
internal static class StationaryCurve
{
    /// <summary>
    /// The lowest crossing at each m0. It is empty for any other start, and with a second harmonic or a drive.
    /// </summary>
    public static ImmutableArray<(double M0, double Energy)> Trace(MapResults map)
    {
        var family = map.Map.Method.Settings.FirstOrDefault(setting => setting.Key == "family").Value;
        if (
            family is not Setting.Text { Value: "thermal" or "polytrope" }
            || map.Map.Model is not { Coupling2: 0, Drive: null }
        )
            return [];

        var columns = map.Rows.Where(row => row.Result?.MQss is not null).GroupBy(row => row.Point.M0);
        return [.. columns.SelectMany(column => Crossings([.. column.OrderBy(row => row.Point.Energy)]).Take(1))];
    }

    private static IEnumerable<(double M0, double Energy)> Crossings(List<MapRow> column) =>
        from pair in column.Zip(column.Skip(1))
        let below = Excess(pair.First)
        let above = Excess(pair.Second)
        where below > 0 && above <= 0
        let step = (double)(pair.Second.Point.Energy - pair.First.Point.Energy)
        select ((double)pair.First.Point.M0, (double)pair.First.Point.Energy + step * below / (below - above));

    private static double Excess(MapRow row) => row.Result?.MQss - (double)row.Point.M0 ?? 0;
}
