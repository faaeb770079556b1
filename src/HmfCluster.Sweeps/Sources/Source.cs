using HmfCluster.Core;

namespace HmfCluster.Sweeps.Sources;

/// <summary>The results of a method so far. An ensemble has one where all its realisations have.</summary>
internal delegate IReadOnlyDictionary<GridPoint, PointResult> Known(Method method);

/// <summary>Points of one method. They may be solved already, or unphysical.</summary>
internal sealed record Want(Method Method, ImmutableArray<GridPoint> Points);

/// <summary>A source of work: a pure function from the results so far to the points that are wanted.</summary>
/// <param name="Name">Progress counts the sources of one name together.</param>
/// <param name="RelativeCost">Of a point, beside those of other sources of that name.</param>
/// <param name="Wants">
/// Gives every point that it has wanted so far, and those that it wants next. It is done when all have results.
/// </param>
internal sealed record Source(string Name, double RelativeCost, Func<Known, IEnumerable<Want>> Wants)
{
    /// <summary>Whether results lead it to further points. Only then are they kept, and is it asked again.</summary>
    public bool ReadsResults { get; init; }

    /// <summary>Points of other sources that it waits for, before it is first asked.</summary>
    public ImmutableArray<Want> Needs { get; init; } = [];

    /// <summary>About how many points it will want in all, where that is more than it shows at first.</summary>
    public long Expected { get; init; }

    /// <summary>From 0 to 1. Sources with a lower place start first.</summary>
    public double Place { get; init; }

    /// <summary>One that wants these points, whatever comes of them.</summary>
    public static Source Fixed(string name, Want want) => new(name, want.Method.RelativeCost, _ => [want]);
}
