using System.Diagnostics;
using HmfCluster.Core;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Benchmarks;

/// <summary>The points, and the yardstick, that the benchmarks share.</summary>
internal static class Samples
{
    public static ImmutableArray<string> Families { get; } =
    ["waterbag", "gaussian-waterbag", "gaussian", "gaussian-bimodal"];

    /// <summary>Physical points, uniform over the paper's range.</summary>
    public static IEnumerable<GridPoint> Random(int seed)
    {
        var random = new Random(seed);
        while (true)
        {
            if (
                new GridPoint(random.Next(10_001) / 10_000m, random.Next(-5000, 5001) / 10_000m) is
                { IsPhysical: true } point
            )
                yield return point;
        }
    }

    /// <summary>
    /// Where a waterbag is narrow and near its transition, and so most sensitive to a solver's errors.
    /// </summary>
    public static IEnumerable<GridPoint> Narrow(int seed)
    {
        var random = new Random(seed);
        while (true)
            yield return new(random.Next(9400, 10_001) / 10_000m, random.Next(900, 1901) / 10_000m);
    }

    public static bool IsNarrow(GridPoint point) => point is { M0: >= 0.94m, Energy: >= 0.09m and <= 0.19m };

    public static GridPoint[] Grid(decimal step) =>
        [
            .. new Map("", Method.Create("lo"), Axis.Range(0, 1, step), Axis.Range(-0.5m, 0.5m, step)).BasePoints.Where(
                point => point.IsPhysical
            ),
        ];

    /// <summary>On every core, for when only the results matter.</summary>
    public static PointResult[] SolveAll(this Method method, IEnumerable<GridPoint> points) =>
        [.. points.AsParallel().AsOrdered().Select(point => method.Solve(point))];

    public static (T Value, double Seconds) Timed<T>(Func<T> work)
    {
        var start = Stopwatch.GetTimestamp();
        var value = work();
        return (value, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }
}
