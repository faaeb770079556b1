using HmfCluster.Core.Methods;
using HmfCluster.Sweeps;

namespace HmfCluster.Reports.Html;

/// <summary>
/// A map's kept series as the report's scripts read them. Where all of them would make the page too large, each block
/// of rows gives only its lowest and highest m: leaving rows out would show an oscillation that is not there.
/// </summary>
/// <param name="Spacings">The time between two rows in each slice. 0 where it keeps none.</param>
/// <param name="Windows">When each slice begins to average, and when it ends.</param>
/// <param name="Block">How many rows make a block.</param>
/// <param name="Lengths">For each point, how many rows its series has.</param>
/// <param name="Ranges">For each point, its lowest and highest m.</param>
/// <param name="Levels">Point after point, each value's place in that range, from 0 to 65,535.</param>
internal sealed record PackedSeries(
    IEnumerable<double> Spacings,
    IEnumerable<double?[]> Windows,
    int Block,
    byte[] Lengths,
    byte[] Ranges,
    byte[] Levels
)
{
    /// <summary>In a whole report. They take about 11 MB.</summary>
    private const long MostLevels = 4_000_000;

    /// <summary>The shortest block with which the series of all these maps fit.</summary>
    public static int BlockFor(IEnumerable<MapStack> maps)
    {
        var values = maps.SelectMany(SeriesOf).Sum(series => (long)series.Length);
        return values <= MostLevels ? 1 : (int)Math.Ceiling(2.0 * values / MostLevels);
    }

    /// <summary>Null if it has none.</summary>
    public static PackedSeries? Pack(MapStack stack, int block)
    {
        if (stack.Slices.All(slice => slice.Map.Method.KeptTimes is null))
            return null;
        var all = SeriesOf(stack).ToList();
        return new(
            stack.Slices.Select(slice => slice.Map.Method.KeptTimes?.Spacing ?? 0),
            stack.Slices.Select(slice => WindowOf(MethodDefinition.FromMethod(slice.Map.Method))),
            block,
            PackedMap.Pack(all.Select(series => series.Length)),
            PackedMap.Pack(all.SelectMany(RangeOf)),
            PackedMap.Pack(all.SelectMany(series => LevelsOf(series, block)))
        );
    }

    private static IEnumerable<ImmutableArray<float>> SeriesOf(MapStack stack) =>
        stack.Rows.Select(row => row.Result?.FurtherColumns.Series ?? []);

    private static double?[] WindowOf(MethodDefinition method) =>
        [method.NumberOf(Keys.AverageFrom.Name), method.NumberOf(Keys.TMax.Name)];

    private static float[] RangeOf(ImmutableArray<float> series)
    {
        var lowest = series.FirstOrDefault();
        var highest = lowest;
        foreach (var m in series)
        {
            lowest = Math.Min(lowest, m);
            highest = float.MaxNumber(highest, m);
        }

        return [lowest, highest];
    }

    private static ushort[] LevelsOf(ImmutableArray<float> series, int block)
    {
        var range = RangeOf(series);
        var levelsPerUnit = range[1] > range[0] ? ushort.MaxValue / ((double)range[1] - range[0]) : 0;
        var shown = block == 1 ? series : [.. series.Chunk(block).SelectMany(rows => RangeOf([.. rows]))];
        var levels = new ushort[shown.Length];
        for (var i = 0; i < levels.Length; i++)
            levels[i] = (ushort)Math.Round(((double)shown[i] - range[0]) * levelsPerUnit);
        return levels;
    }
}
