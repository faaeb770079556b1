using HmfCluster.Core;

namespace HmfCluster.Sweeps.Scheduling;

/// <summary>
/// The order in which points are solved. Their cost varies a hundredfold across a map, so each map is crossed in several passes,
/// and what is done stays a fair sample of what is left. Short runs of points stay sorted, so that a commit touches few pages.
/// </summary>
internal static class Interlacing
{
    /// <summary>A prime, so that it seldom divides the length of a map's columns.</summary>
    private const int Passes = 13;

    /// <summary>Each pass starts this far after the last, so that any few passes are spread evenly.</summary>
    private const int PassOffset = 5;

    private const int RunLength = 8, FirstGlance = 16;
    private const double GoldenRatio = 1.618033988749895;

    /// <summary>A few points of every map, so that the time left is known at once; a pass of every map; then map by map.</summary>
    public static IEnumerable<Batch> Order(IEnumerable<Batch> maps)
    {
        var stages = maps.Select(map => Stages(map.Points.ToArray()).Select(points => map with { Points = points }).ToList()).ToList();
        return Enumerable.Range(0, 3).SelectMany(stage => stages.Select(ofMap => ofMap[stage])).Where(batch => !batch.Points.IsEmpty);
    }

    private static GridPoint[][] Stages(GridPoint[] points)
    {
        // Multiples of the golden ratio spread any stretch of a pass evenly over the map.
        IEnumerable<GridPoint> Pass(int pass) => points.Where((_, i) => i % Passes == pass * PassOffset % Passes)
            .Chunk(RunLength).Index().OrderBy(run => (run.Index + 1) * GoldenRatio % 1).SelectMany(run => run.Item);

        GridPoint[] first = [.. Pass(0)];
        var stride = Math.Max(first.Length / FirstGlance, 1);
        var isGlanced = first.Index().ToLookup(point => point.Index % stride == stride / 2, point => point.Item);
        return [[.. isGlanced[true]], [.. isGlanced[false]], [.. Enumerable.Range(1, Passes - 1).SelectMany(Pass)]];
    }
}
