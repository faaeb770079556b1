using HmfCluster.Core;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;
using HmfCluster.TestNode;

namespace HmfCluster.Tests.Sweeps.Comparison;

/// <summary>Maps whose results come from a formula, so that a test knows the right answer.</summary>
internal static class MadeUp
{
    public static Map Map(string name, Axis m0, Axis energy, int refine = 0, Method method = null) =>
        new(name, method ?? Method.Create("lo"), m0, energy, refine);

    /// <summary>Refines as a sweep would. A null result leaves the point unfinished.</summary>
    public static MapResults Solved(this Map map, Func<GridPoint, PointResult> solve)
    {
        var known = new Dictionary<GridPoint, PointResult>();
        var before = -1;
        while (known.Count > before)
        {
            before = known.Count;
            foreach (var (point, _) in Refinement.Points(map, known))
            {
                if (map.IsPhysical(point) && !known.ContainsKey(point) && solve(point) is { } result)
                    known[point] = result;
            }
        }

        return MapResults.Select(map, 1, known);
    }

    public static MapStack Alone(this MapResults slice) => new([slice]);

    public static ImmutableArray<MapStack> EachAlone(params MapResults[] slices) => [.. slices.Select(Alone)];

    /// <summary>The slices of a method, one for each value of a key.</summary>
    public static ImmutableArray<Map> Varying(this Map map, string key, params IEnumerable<double> values)
    {
        var given = map.Method.Settings.RemoveAll(setting => setting.Key == key);
        var variation = new Variation(given, [new(key, values.Select(value => VariedValue.FromSetting(value)))]);
        var methods = variation.Build(StandIn.Catalog, map.Method.Name).Select(built => built.Method);
        return
        [
            .. methods.Select((method, slice) => map with { Method = method, Variation = variation, Slice = slice }),
        ];
    }

    /// <summary>The formula takes the slice's value of its first key.</summary>
    public static MapStack Solved(this ImmutableArray<Map> slices, Func<double, GridPoint, PointResult> solve) =>
        new([.. slices.Select(slice => slice.Solved(point => solve(slice.Varied[0].Value.Number.Value, point)))]);

    /// <summary>A point of each status along ε = 0.015, above a row that is mostly unphysical.</summary>
    public static MapResults EveryStatus(string name = "all", string note = "rough, \"very\"") =>
        Map(name, Axis.Range(0, 0.6m, 0.1m), Axis.FromValues(-0.1m, 0.015m))
            .Solved(point =>
                (point.M0, point.Energy) switch
                {
                    (0, _) => PointResult.Ok(0, 0.25, 1e-7, 0.5),
                    (0.1m, _) => PointResult.Ok(0).Doubt(note),
                    (0.2m, _) => PointResult.Unsupported("=try lo"),
                    (0.3m, _) => PointResult.Diverged("blew up"),
                    (0.4m, _) => PointResult.Failed("threw"),
                    (0.5m, > 0) => null,
                    _ => PointResult.Ok(1),
                }
            );

    /// <summary>Magnetised inside a circle of radius 0.2 about (0.5, 0.5).</summary>
    public static MapResults Disc(int refine) =>
        Map("disc", Axis.Range(0, 1, 0.1m), Axis.Range(0, 1, 0.1m), refine)
            .Solved(point => PointResult.Ok(Radius(point.M0, point.Energy) < 0.2 ? 1 : 0));

    /// <summary>m_qss = m0 / 10 ± 0.004, so the phase is undecided at m0 = 0.5 alone.</summary>
    public static MapResults Slope() =>
        Map("slope", Axis.Range(0, 1, 0.1m), Axis.Range(0, 1, 0.1m))
            .Solved(point => PointResult.Ok((double)point.M0 / 10, error: 0.004));

    public static double Radius(decimal m0, decimal energy) => double.Hypot((double)m0 - 0.5, (double)energy - 0.5);
}
