using HmfCluster.Core;
using HmfCluster.Sweeps.Comparison;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Sweeps;

/// <summary>A map with what is known of it, finished or not.</summary>
/// <param name="Map">What was asked for.</param>
/// <param name="NumericsVersion">The version that computed the results, which an old checkpoint may have below today's.</param>
/// <param name="Rows">Every point of the map, by m0 and then energy.</param>
internal sealed record MapResults(Map Map, int NumericsVersion, ImmutableArray<MapRow> Rows)
{
    /// <summary>Picks the map's points out of all that is known for its method.</summary>
    public static MapResults Of(Map map, int numericsVersion, IReadOnlyDictionary<GridPoint, PointResult> known) => new(
        map,
        numericsVersion,
        [
            .. Refinement.Points(map, known).OrderBy(planned => planned.Point, GridPoint.Order).Select(planned => new MapRow(
                planned.Point, planned.Level, planned.Point.IsPhysical ? known.GetValueOrDefault(planned.Point) : PointResult.Unphysical)),
        ]);

    /// <summary>The rows with their areas, in the order of painting.</summary>
    public IEnumerable<(MapRow Item, Area Area)> Cover() => Lattice.Of(Map).Cover(Rows, row => row.Point, row => row.Level);
}

/// <summary>A point, the number of halvings that made it (0 on the base grid), and its result: null while unfinished.</summary>
internal readonly record struct MapRow(GridPoint Point, int Level, PointResult? Result);
