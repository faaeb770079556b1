using HmfCluster.Core;
using HmfCluster.Sweeps.Sources;
using Results = System.Collections.Generic.IReadOnlyDictionary<HmfCluster.Core.GridPoint, HmfCluster.Core.PointResult>;

namespace HmfCluster.Sweeps.Scheduling;

/// <summary>What a source wants at one time, as the methods that are run and stored for it.</summary>
/// <param name="Runs">Each method once.</param>
/// <param name="Total">All its points, the unphysical ones too.</param>
/// <param name="AwaitsOthers">Whether these are only the source's <see cref="Source.Needs"/>.</param>
internal sealed record Wave(ImmutableArray<Wave.Run> Runs, long Total, bool AwaitsOthers = false)
{
    private static readonly Results NoResults = ImmutableDictionary<GridPoint, PointResult>.Empty;

    /// <param name="source">The one to ask.</param>
    /// <param name="resultsOf">Those of a method that is no ensemble, if any are at hand.</param>
    /// <param name="ownAmong">Picks a part's points. Null for a whole sweep.</param>
    public static Wave Next(
        Source source,
        Func<Method, Results?> resultsOf,
        Func<Method, GridPoint[], GridPoint[]>? ownAmong
    )
    {
        Results ResultsOf(Method run) => resultsOf(run) ?? NoResults;
        Results Known(Method method) => method.Gather([.. method.Members().Select(ResultsOf)]);

        var needs = Expand(source.Needs, ResultsOf, ownAmong);
        if (needs.Runs.Any(run => !run.Missing.IsEmpty))
            return needs with { AwaitsOthers = true };

        // The source goes on reading what it has waited for, so those methods stay in its wave.
        var own = Expand([.. source.Wants(Known)], ResultsOf, ownAmong);
        var read = needs.Runs.Select(run => run with { Physical = 0, Failed = 0 });
        return own with { Runs = [.. own.Runs.UnionBy(read, run => run.Method.Key)] };
    }

    /// <summary>The demand, with the counts of this wave.</summary>
    public Demand Counted(Demand demand) =>
        demand with
        {
            OpenCount = Runs.Sum(run => (long)run.Missing.Count),
            AwaitsOthers = AwaitsOthers,
            Total = AwaitsOthers ? 0 : Total,
            Physical = AwaitsOthers ? 0 : Runs.Sum(run => run.Physical),
            Failed = AwaitsOthers ? 0 : Runs.Sum(run => run.Failed),
        };

    private static Wave Expand(
        ImmutableArray<Want> wants,
        Func<Method, Results> resultsOf,
        Func<Method, GridPoint[], GridPoint[]>? ownAmong
    )
    {
        long unphysical = 0;
        List<(Method Method, GridPoint[] Points)> wanted = [];
        foreach (var (method, points) in wants)
        {
            GridPoint[] physical = [.. points.Where(method.IsPhysical)];
            unphysical += (long)(points.Length - physical.Length) * method.MemberCount;
            wanted.AddRange(method.Members().Select(run => (run, ownAmong?.Invoke(run, physical) ?? physical)));
        }

        ImmutableArray<Run> runs =
        [
            .. from same in wanted.GroupBy(one => one.Method.Key)
            let method = same.First().Method
            select Run.Among(method, same.SelectMany(one => one.Points), resultsOf(method)),
        ];
        return new(runs, Total: runs.Sum(run => run.Physical) + (ownAmong is null ? unphysical : 0));
    }

    /// <summary>A method that is no ensemble, how many of its points are wanted, and those without a result.</summary>
    public sealed record Run(Method Method, long Physical, long Failed, ImmutableSortedSet<GridPoint> Missing)
    {
        public static Run Among(Method method, IEnumerable<GridPoint> wanted, Results results)
        {
            var known = wanted.ToLookup(results.ContainsKey);
            var missing = known[false].ToImmutableSortedSet(GridPoint.Order);
            var solved = known[true].ToHashSet();
            var failed = solved.Count(point => results[point].Status == PointStatus.Failed);
            return new(method, missing.Count + solved.Count, failed, missing);
        }
    }
}
