using HmfCluster.Core;
using HmfCluster.Sweeps.Sources;

namespace HmfCluster.Sweeps.Scheduling;

/// <summary>Where one source stands. Every count takes each realisation of a point for one point.</summary>
internal sealed record Demand(Source Source)
{
    /// <summary>Whether it joined a running sweep. It is then forgotten once it is done.</summary>
    public bool IsPassing { get; init; }

    /// <summary>The points of its wave that have no result, by the key of each method that it needs.</summary>
    public ImmutableDictionary<string, ImmutableSortedSet<GridPoint>> Open { get; init; } = [];

    /// <summary>How many those are.</summary>
    public long OpenCount { get; init; }

    /// <summary>Whether they are only its <see cref="Source.Needs"/>, which other sources count.</summary>
    public bool AwaitsOthers { get; init; }

    /// <summary>Its own points so far.</summary>
    public long Total { get; init; }

    /// <summary>Those that cost anything, done or not.</summary>
    public long Physical { get; init; }

    public long Failed { get; init; }

    /// <summary>The source under which its points are timed, which is an earlier one if they share a method.</summary>
    public int CostGroup { get; init; }

    public long Waiting => AwaitsOthers ? 0 : OpenCount;

    /// <summary>The points that it has not asked for yet, as a guess.</summary>
    public long Foreseen => OpenCount == 0 ? 0 : Math.Max(0, Source.Expected - Total);

    public MapProgress Progress => new(Source.Name, Total, Done: Total - Waiting - Failed, Failed);

    public bool Awaits(string method, GridPoint point) => Open[method].Contains(point);

    public Demand After(string method, ImmutableArray<SolvedPoint> solved)
    {
        var open = Open[method];
        var left = open.Except(solved.Select(one => one.Point));
        var failed = solved.Count(one => one.Result.Status == PointStatus.Failed && open.Contains(one.Point));
        return this with
        {
            Open = Open.SetItem(method, left),
            OpenCount = OpenCount - (open.Count - left.Count),
            Failed = AwaitsOthers ? 0 : Failed + failed,
        };
    }
}
