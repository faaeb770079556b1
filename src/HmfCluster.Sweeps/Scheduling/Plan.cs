using HmfCluster.Core;
using HmfCluster.Sweeps.Grids;
using Results = System.Collections.Generic.IReadOnlyDictionary<HmfCluster.Core.GridPoint, HmfCluster.Core.PointResult>;

namespace HmfCluster.Sweeps.Scheduling;

/// <summary>
/// Which points a sweep still needs. Maps with equal methods share points, and each point is asked for once. Every
/// count takes each realisation of a point for one point.
/// </summary>
internal sealed record Plan
{
    private Plan(Roster roster) => Roster = roster;

    public Roster Roster { get; }

    /// <summary>The only points that it solves and counts. Null for all.</summary>
    public Part? Part { get; private init; }

    /// <summary>For a part, when its sweep file was last changed.</summary>
    public DateTimeOffset? SweepEdited { get; private init; }

    public ImmutableArray<Method> Methods => Roster.Methods;

    /// <summary>One for each of the roster's maps.</summary>
    public ImmutableList<MapPlan> Maps { get; private init; } = [];

    public bool IsFinished => WaitingInAll == 0;

    /// <summary>For each map of the sweep file, over all its slices.</summary>
    public ImmutableArray<MapProgress> Progress =>
        [
            .. from map in Maps.Index()
            group map.Item by Roster.Maps[map.Index].Name into slices
            select new MapProgress(
                slices.Key,
                Total: slices.Sum(slice => slice.Total),
                Done: slices.Sum(slice => slice.Total - slice.Waiting - slice.Failed),
                Failed: slices.Sum(slice => slice.Failed)
            ),
        ];

    private long WaitingInAll { get; init; }

    /// <summary>Null unless it solves only a part.</summary>
    private Deal? Deal { get; init; }

    /// <summary>Results by method, kept only where a map refines: nothing else looks at them again.</summary>
    private ImmutableDictionary<int, ImmutableDictionary<GridPoint, PointResult>> Known { get; init; } = [];

    /// <summary>The plan and its first points, given the results that are known for each method definition.</summary>
    public static (Plan Plan, ImmutableArray<Batch> Needed) Start(
        Sweep sweep,
        IReadOnlyDictionary<string, Results> known,
        Part? part = null
    )
    {
        // Refinement needs the results of all parts.
        var roster = Roster.Of(part is null ? sweep : new([.. sweep.Maps.Select(map => map with { Refine = 0 })]));
        Results KnownOf(int method) =>
            known.GetValueOrDefault(roster.Methods[method].Definition)
            ?? ImmutableDictionary<GridPoint, PointResult>.Empty;

        var refining = Enumerable
            .Range(0, roster.Methods.Length)
            .Where(method => roster.MapsOfMethod[method].Any(map => roster.Maps[map].Refine > 0));
        var plan = new Plan(roster)
        {
            Maps = [.. sweep.Maps.Select(_ => MapPlan.Empty)],
            Part = part,
            SweepEdited = part is null ? null : sweep.Edited,
            Deal = part is null ? null : new(sweep, part.Count),
            Known = refining.ToImmutableDictionary(method => method, method => KnownOf(method).ToImmutableDictionary()),
        };
        var needed = new List<(int Turn, double Place, Batch Batch)>();
        foreach (var (index, map) in sweep.Maps.Index())
        {
            (plan, var batches) = plan.StartWave(index, KnownOf);
            needed.AddRange(batches.Select((batch, turn) => (turn, Spread.Place(map.Slice), batch)));
        }

        // A realisation of every slice before a second of any, and the slices far apart: what is done is then a fair
        // sample.
        return (plan, [.. needed.OrderBy(one => one.Turn).ThenBy(one => one.Place).Select(one => one.Batch)]);
    }

    /// <summary>
    /// Takes in results, each only once, and returns the points of any wave of refinement that they start.
    /// </summary>
    public (Plan Plan, ImmutableArray<Batch> Needed) Record(int method, ImmutableArray<SolvedPoint> solved)
    {
        var maps = Roster.MapsOfMethod[method];
        var plan = maps.Aggregate(Remember(method, solved), (next, map) => next.With(map, Maps[map].After(solved)));

        var known = plan.Known;
        var atEndOfWave = maps.Where(map =>
                Roster.Maps[map].Refine > 0 && Maps[map].Waiting > 0 && plan.Maps[map].Waiting == 0
            )
            .ToList();
        var needed = ImmutableArray<Batch>.Empty;
        foreach (var map in atEndOfWave)
        {
            (plan, var batches) = plan.StartWave(map, member => known[member]);
            needed = needed.AddRange(batches);
        }

        return (plan, needed);
    }

    /// <summary>
    /// Points without a result in the maps that need a method, counting twice those that two maps share.
    /// </summary>
    public long Waiting(int method) => Roster.MapsOfMethod[method].Sum(map => Maps[map].Waiting);

    private Plan Remember(int method, ImmutableArray<SolvedPoint> solved)
    {
        if (!Known.TryGetValue(method, out var results))
            return this;
        var news = solved.Select(one => KeyValuePair.Create(one.Point, one.Result));
        return this with { Known = Known.SetItem(method, results.SetItems(news)) };
    }

    private Plan With(int map, MapPlan next) =>
        this with
        {
            Maps = Maps.SetItem(map, next),
            WaitingInAll = WaitingInAll + next.Waiting - Maps[map].Waiting,
        };

    private (Plan Plan, ImmutableArray<Batch> Needed) StartWave(int index, Func<int, Results> knownOf)
    {
        var map = Roster.Maps[index];
        var methods = Roster.MethodsOfMap[index];
        Results[] members = [.. methods.Select(knownOf)];
        var planned = Refinement.Points(map, map.Method.Gather(members));
        GridPoint[] physical = [.. planned.Select(one => one.Point).Where(map.IsPhysical).Order(GridPoint.Order)];
        GridPoint[][] own = [.. methods.Select(method => OwnAmong(physical, method))];
        GridPoint[][] missing =
        [
            .. own.Zip(members, (points, known) => Array.FindAll(points, point => !known.ContainsKey(point))),
        ];
        var failed = own.Zip(members, (points, known) =>
            points.Count(point => known.GetValueOrDefault(point)?.Status == PointStatus.Failed)
        );
        var ownCount = own.Sum(points => points.LongLength);

        var next = new MapPlan(
            Total: Part is null ? (long)planned.Length * members.Length : ownCount,
            Physical: ownCount,
            Failed: failed.Sum(),
            Waiting: missing.Sum(points => points.LongLength),
            Wave: Array.FindAll(physical, point => !Array.TrueForAll(members, known => known.ContainsKey(point)))
        );
        var batches = methods.Zip(missing, (method, points) => new Batch(method, NotYetAskedFor(method, points)));
        return (With(index, next), [.. batches.Where(batch => !batch.Points.IsEmpty)]);
    }

    private GridPoint[] OwnAmong(GridPoint[] points, int method) =>
        Deal?.PartsOf(Methods[method].Definition) is { } partOf
            ? Array.FindAll(points, point => partOf(point) == Part?.Number)
            : points;

    /// <summary>A point that has no result and is in another map's wave has been asked for already.</summary>
    private GridPoint[] NotYetAskedFor(int method, GridPoint[] missing)
    {
        var waves = Roster.MapsOfMethod[method].Select(map => Maps[map]);
        return Array.FindAll(missing, point => !waves.Any(other => other.Has(point)));
    }
}

/// <summary>Where one map stands.</summary>
/// <param name="Total">Its points so far, with those that refinement has added.</param>
/// <param name="Physical">Those that cost anything, done or not.</param>
/// <param name="Failed">Those that ended as failed.</param>
/// <param name="Waiting">Those without a result, which are all in the wave.</param>
/// <param name="Wave">The points that it last asked for, sorted.</param>
internal sealed record MapPlan(long Total, long Physical, long Failed, long Waiting, ReadOnlyMemory<GridPoint> Wave)
{
    public static MapPlan Empty { get; } = new(0, 0, 0, 0, default);

    public bool Has(GridPoint point) => Wave.Span.BinarySearch(point, GridPoint.Order) >= 0;

    public MapPlan After(ImmutableArray<SolvedPoint> solved) =>
        this with
        {
            Failed = Failed + solved.Count(one => one.Result.Status == PointStatus.Failed && Has(one.Point)),
            Waiting = Waiting - solved.Count(one => Has(one.Point)),
        };
}
