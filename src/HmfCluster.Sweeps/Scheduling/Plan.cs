using HmfCluster.Core;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Sweeps.Scheduling;

/// <summary>Which points a sweep still needs. Maps with equal methods share points, and each point is asked for once.</summary>
internal sealed record Plan
{
    private Plan(ImmutableArray<Method> methods) => Methods = methods;

    /// <summary>The sweep's distinct methods.</summary>
    public ImmutableArray<Method> Methods { get; }

    public bool IsFinished => Maps.All(map => map.Waiting == 0);

    public ImmutableArray<MapProgress> Progress =>
        [.. Maps.Select(map => new MapProgress(map.Map.Name, map.Total, map.Total - map.Waiting - map.Failed, map.Failed))];

    public IEnumerable<int> MethodOfEachMap => Maps.Select(map => map.Method);

    private ImmutableArray<MapPlan> Maps { get; init; } = [];

    /// <summary>Results by method, kept only where a map refines: nothing else looks at them again.</summary>
    private ImmutableDictionary<int, ImmutableDictionary<GridPoint, PointResult>> Known { get; init; } = [];

    /// <summary>The plan and its first points, given the results that are known for each method definition.</summary>
    public static (Plan Plan, ImmutableArray<Batch> Needed) Start(
        Sweep sweep, IReadOnlyDictionary<string, IReadOnlyDictionary<GridPoint, PointResult>> known)
    {
        var plan = new Plan([.. sweep.Maps.Select(map => map.Method).DistinctBy(method => method.Definition)]);
        var needed = ImmutableArray<Batch>.Empty;
        foreach (var map in sweep.Maps)
        {
            var method = plan.Methods.Index().First(pair => pair.Item.Definition == map.Method.Definition).Index;
            var results = known.GetValueOrDefault(map.Method.Definition) ?? ImmutableDictionary<GridPoint, PointResult>.Empty;
            var (wave, batches) = plan.Wave(map, method, results);
            needed = needed.AddRange(batches);
            plan = plan with
            {
                Maps = plan.Maps.Add(wave),
                Known = map.Refine > 0 ? plan.Known.SetItem(method, results.ToImmutableDictionary()) : plan.Known,
            };
        }

        return (plan, needed);
    }

    /// <summary>Takes in results, each only once, and returns the points of any wave of refinement that they start.</summary>
    public (Plan Plan, ImmutableArray<Batch> Needed) Record(int method, ImmutableArray<SolvedPoint> solved)
    {
        var known = Known.GetValueOrDefault(method)?.SetItems(solved.Select(one => KeyValuePair.Create(one.Point, one.Result)));
        var plan = this with
        {
            Maps = [.. Maps.Select(map => map.Method == method ? map.After(solved) : map)],
            Known = known is null ? Known : Known.SetItem(method, known),
        };
        var needed = ImmutableArray<Batch>.Empty;
        foreach (var (i, before) in Maps.Index())
        {
            if (known is null || before.Map.Refine == 0 || before.Waiting == 0 || plan.Maps[i].Waiting > 0)
                continue;
            var (wave, batches) = plan.Wave(before.Map, method, known);
            (plan, needed) = (plan with { Maps = plan.Maps.SetItem(i, wave) }, needed.AddRange(batches));
        }

        return (plan, needed);
    }

    /// <summary>Points without a result, counting twice those that two maps share.</summary>
    public int Waiting(int method) => Maps.Where(map => map.Method == method).Sum(map => map.Waiting);

    /// <summary>Points that cost anything, done or not, counted in the same way.</summary>
    public int Physical(int method) => Maps.Where(map => map.Method == method).Sum(map => map.Physical);

    private (MapPlan Wave, Batch[] Needed) Wave(Map map, int method, IReadOnlyDictionary<GridPoint, PointResult> known)
    {
        var planned = Refinement.Points(map, known);
        GridPoint[] wave = [.. planned.Select(one => one.Point).Where(point => point.IsPhysical && !known.ContainsKey(point))];
        Array.Sort(wave, GridPoint.Order);
        var failed = planned.Count(one => known.GetValueOrDefault(one.Point)?.Status == PointStatus.Failed);

        // A point that has no result and is in another map's wave has been asked for already.
        var needed = Maps.Where(other => other.Method == method)
            .Aggregate(wave, (rest, other) => Array.FindAll(rest, point => !other.Has(point)));
        var physical = planned.Count(one => one.Point.IsPhysical);
        return (new(map, method, planned.Length, physical, failed, wave, wave.Length), needed.Length == 0 ? [] : [new(method, needed)]);
    }

    /// <summary>A map, its current wave in sorted order, and how many of that wave's points are still waiting for a result.</summary>
    private sealed record MapPlan(Map Map, int Method, int Total, int Physical, int Failed, ReadOnlyMemory<GridPoint> Wave, int Waiting)
    {
        public bool Has(GridPoint point) => Wave.Span.BinarySearch(point, GridPoint.Order) >= 0;

        public MapPlan After(ImmutableArray<SolvedPoint> solved) => this with
        {
            Failed = Failed + solved.Count(one => one.Result.Status == PointStatus.Failed && Has(one.Point)),
            Waiting = Waiting - solved.Count(one => Has(one.Point)),
        };
    }
}
