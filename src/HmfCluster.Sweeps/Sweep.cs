using HmfCluster.Core;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Sweeps;

/// <summary>What a sweep file asks for.</summary>
internal sealed record Sweep(ImmutableArray<Map> Maps);

/// <summary>One phase diagram: a method on a grid, whose spacing is halved <paramref name="Refine"/> times at the phase boundary.</summary>
internal sealed record Map(string Name, Method Method, Axis M0, Axis Energy, int Refine = 0)
{
    public const int MaxRefine = 6;

    public long BaseCount => (long)M0.Count * Energy.Count;

    /// <summary>The grid before refinement, by m0 and then energy, unphysical points included.</summary>
    public IEnumerable<GridPoint> BasePoints => M0.Values.SelectMany(_ => Energy.Values, (m0, energy) => new GridPoint(m0, energy));
}
