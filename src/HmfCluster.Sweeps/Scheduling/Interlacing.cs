using HmfCluster.Core;

namespace HmfCluster.Sweeps.Scheduling;

/// <summary>
/// The order in which points are solved. Their cost varies a hundredfold across a map, so each map is crossed in
/// several passes, and what is done stays a fair sample of what is left. Short runs of points stay sorted, so that a
/// commit touches few pages.
/// </summary>
internal static class Interlacing
{
    /// <summary>A prime, so that it seldom divides the length of a map's columns.</summary>
    private const int Passes = 13;

    /// <summary>Each pass starts this far after the last, so that any few passes are spread evenly.</summary>
    private const int PassOffset = 5;

    private const int RunLength = 8;
    private const int FirstSample = 16;

    /// <summary>
    /// A few points of every map, so that the time left is known at once; a pass of every map; then map by map.
    /// </summary>
    public static IEnumerable<Batch> Order(IEnumerable<Batch> maps)
    {
        var staged =
            from map in maps
            from stage in Stages(map.Points.ToArray()).Index()
            where stage.Item.Length > 0
            select (Stage: stage.Index, Batch: map with { Points = stage.Item });
        return staged.OrderBy(one => one.Stage).Select(one => one.Batch);
    }

    /// <summary>The first sample, the rest of the first pass, and the other passes.</summary>
    private static GridPoint[][] Stages(GridPoint[] points)
    {
        if (points.Length == 1)
            return [points];

        GridPoint[] first = [.. Pass(points, 0)];
        var stride = Math.Max(first.Length / FirstSample, 1);
        var isInSample = first.Index().ToLookup(point => point.Index % stride == stride / 2, point => point.Item);
        var others = Enumerable.Range(1, Passes - 1).SelectMany(pass => Pass(points, pass));
        return
        [
            [.. isInSample[true]],
            [.. isInSample[false]],
            [.. others],
        ];
    }

    /// <summary>Its runs are shuffled, so that any stretch of it is spread evenly over the map.</summary>
    private static IEnumerable<GridPoint> Pass(GridPoint[] points, int pass) =>
        points
            .Where((_, i) => i % Passes == pass * PassOffset % Passes)
            .Chunk(RunLength)
            .Index()
            .OrderBy(run => Spread.Place(run.Index + 1))
            .SelectMany(run => run.Item);
}
