using HmfCluster.Sweeps.Grids;
using HmfCluster.Sweeps.Transitions;

namespace HmfCluster.Sweeps.Sources;

/// <summary>The sources of work that a sweep file asks for.</summary>
internal static class SweepSources
{
    public static IEnumerable<Source> All(Sweep sweep) =>
        [
            .. sweep.Maps.Select(map => map.Refine > 0 ? Refined(map) : Grid(map)),
            .. from slices in sweep.Stacks
            let locate = slices[0].Locate
            where locate is not null
            select MapSearch.AsSource(slices, locate),
        ];

    /// <summary>For a part, which lacks the results that any other source would read.</summary>
    public static IEnumerable<Source> BaseGrids(Sweep sweep) => sweep.Maps.Select(Grid);

    // The slices start far apart, so that what is done is a fair sample.
    private static Source Grid(Map map) =>
        new(map.Name, map.Method.RelativeCost, _ => [new(map.Method, [.. map.BasePoints])])
        {
            Place = Spread.Place(map.Slice),
        };

    private static Source Refined(Map map) =>
        Grid(map) with
        {
            Wants = known => [new(map.Method, [.. Refinement.Points(map, known(map.Method)).Select(one => one.Point)])],
            ReadsResults = true,
        };
}
