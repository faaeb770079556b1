using HmfCluster.Core;
using HmfCluster.Sweeps.Sources;
using Results = System.Collections.Generic.IReadOnlyDictionary<HmfCluster.Core.GridPoint, HmfCluster.Core.PointResult>;

namespace HmfCluster.Sweeps.Scheduling;

/// <summary>
/// Which points a sweep's sources still need. Sources with equal methods share points, and each point is asked for
/// once.
/// </summary>
internal sealed record Plan
{
    public static Plan Empty { get; } = new();

    public Roster Roster { get; private init; } = Roster.Empty;

    /// <summary>By the number of each source, in the order in which they came.</summary>
    public ImmutableSortedDictionary<int, Demand> Demands { get; private init; } =
        ImmutableSortedDictionary<int, Demand>.Empty;

    /// <summary>The only points that it solves and counts. Null for all.</summary>
    public Part? Part { get; private init; }

    /// <summary>For a part, when its sweep file was last changed.</summary>
    public DateTimeOffset? SweepEdited { get; private init; }

    public IEnumerable<Method> Methods => Roster.Entries.Values.Select(entry => entry.Method);

    /// <summary>Whether no source wants anything now.</summary>
    public bool IsFinished => Roster.Entries.IsEmpty;

    /// <summary>For each name, over all its sources.</summary>
    public ImmutableArray<MapProgress> Progress =>
        Sum([.. Demands.Values.Select(demand => demand.Progress), .. Forgotten]);

    /// <summary>Null unless it solves only a part.</summary>
    private Deal? Deal { get; init; }

    /// <summary>The counts of the passing sources that are done.</summary>
    private ImmutableArray<MapProgress> Forgotten { get; init; } = [];

    private int NextSource { get; init; }

    /// <summary>The plan of a sweep file and its first points, given all results of some method definitions.</summary>
    public static (Plan Plan, ImmutableArray<Batch> Needed) Start(
        Sweep sweep,
        IReadOnlyDictionary<string, Results> known,
        Part? part = null
    )
    {
        var plan = part is null
            ? Empty
            : new()
            {
                Part = part,
                Deal = new(sweep, part.Count),
                SweepEdited = sweep.Edited,
            };
        var needed = new List<(int Turn, double Place, Batch Batch)>();
        foreach (var source in part is null ? SweepSources.All(sweep) : SweepSources.BaseGrids(sweep))
        {
            (plan, var batches) = plan.Add(new(source), method => known.GetValueOrDefault(method.Definition));
            needed.AddRange(batches.Select((batch, turn) => (turn, source.Place, batch)));
        }

        // A realisation of every slice comes before a second of any, so that what is done is a fair sample.
        return (plan, [.. needed.OrderBy(one => one.Turn).ThenBy(one => one.Place).Select(one => one.Batch)]);
    }

    /// <summary>Takes a further source, and returns its first points.</summary>
    public (Plan Plan, ImmutableArray<Batch> Needed) Add(Source source) =>
        Add(new(source) { IsPassing = true }, stored: _ => null);

    /// <summary>Takes in results of one method, each only once, and returns the points that they lead to.</summary>
    public (Plan Plan, ImmutableArray<Batch> Needed) Record(string method, ImmutableArray<SolvedPoint> solved)
    {
        var sources = Roster[method].Sources;
        var plan = this with
        {
            Roster = Roster.Remember(method, solved),
            Demands = Demands.SetItems(
                sources.Select(id => KeyValuePair.Create(id, Demands[id].After(method, solved)))
            ),
        };

        var needed = ImmutableArray<Batch>.Empty;
        foreach (var id in sources.Where(id => plan.Demands[id].OpenCount == 0).ToList())
        {
            (plan, var batches) = Demands[id].Source.ReadsResults
                ? plan.StartWave(id, stored: _ => null)
                : (plan.Finish(id), []);
            needed = needed.AddRange(batches);
        }

        return (plan, needed);
    }

    /// <summary>
    /// Points without a result in the sources that need a method, counting twice those that two share.
    /// </summary>
    public long Waiting(string method) => Roster[method].Sources.Sum(id => Demands[id].Waiting);

    private static ImmutableArray<MapProgress> Sum(IEnumerable<MapProgress> counts) =>
        [
            .. counts.GroupBy(
                count => count.Name,
                (name, same) =>
                    new MapProgress(
                        name,
                        same.Sum(one => one.Total),
                        same.Sum(one => one.Done),
                        same.Sum(one => one.Failed)
                    )
            ),
        ];

    private (Plan Plan, ImmutableArray<Batch> Needed) Add(Demand demand, Func<Method, Results?> stored) =>
        (this with { Demands = Demands.Add(NextSource, demand), NextSource = NextSource + 1 }).StartWave(
            NextSource,
            stored
        );

    /// <summary>Asks a source what it wants now. It is done if all of that has results.</summary>
    private (Plan Plan, ImmutableArray<Batch> Needed) StartWave(int id, Func<Method, Results?> stored)
    {
        var demand = Demands[id];
        var wave = Wave.Next(
            demand.Source,
            method => Roster.Find(method.Key)?.Results ?? stored(method),
            Deal is null ? null : OwnAmong
        );
        demand = wave.Counted(demand) with { CostGroup = id };
        if (demand.OpenCount == 0)
            return ((this with { Demands = Demands.SetItem(id, demand) }).Finish(id), []);

        var roster = wave.Runs.Aggregate(Roster, (before, run) =>
            before.Join(run.Method, id, demand.Source.ReadsResults, stored(run.Method))
        );
        var batches =
            from run in wave.Runs
            let points = NotYetAskedFor(run.Method.Key, run.Missing)
            where points.Length > 0
            select new Batch(roster[run.Method.Key].Method, points)
            {
                MayBeStored = !roster[run.Method.Key].HasAllResults && stored(run.Method) is null,
            };
        demand = demand with
        {
            Open = demand.Open.SetItems(wave.Runs.Select(run => KeyValuePair.Create(run.Method.Key, run.Missing))),
            CostGroup = roster.CostGroupOf(wave.Runs[0].Method.Key),
        };
        return (this with { Roster = roster, Demands = Demands.SetItem(id, demand) }, [.. batches]);
    }

    private Plan Finish(int id)
    {
        var demand = Demands[id];
        return this with
        {
            Roster = demand.Open.Keys.Aggregate(Roster, (roster, method) => roster.Leave(method, id)),
            Demands = demand.IsPassing ? Demands.Remove(id) : Demands.SetItem(id, demand with { Open = [] }),
            Forgotten = demand.IsPassing ? Sum([.. Forgotten, demand.Progress]) : Forgotten,
        };
    }

    private GridPoint[] OwnAmong(Method method, GridPoint[] points) =>
        Deal?.PartsOf(method.Definition) is { } partOf
            ? Array.FindAll(points, point => partOf(point) == Part?.Number)
            : points;

    /// <summary>A point that another source waits for has been asked for already.</summary>
    private GridPoint[] NotYetAskedFor(string method, ImmutableSortedSet<GridPoint> missing)
    {
        List<Demand> others = [.. (Roster.Find(method)?.Sources ?? []).Select(id => Demands[id])];
        return [.. missing.Where(point => !others.Exists(other => other.Awaits(method, point)))];
    }
}
