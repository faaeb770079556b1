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
    /// <summary>Whether refinement stopped at its limit of points.</summary>
    public bool IsCutShort { get; init; }

    /// <summary>Picks the map's points out of all that is known for its method.</summary>
    public static MapResults Of(Map map, int numericsVersion, IReadOnlyDictionary<GridPoint, PointResult> known)
    {
        PointResult? ResultAt(GridPoint point) => point.IsPhysical ? known.GetValueOrDefault(point) : PointResult.Unphysical;

        var (points, isCutShort) = Refinement.Choose(map, known);
        var rows = points.OrderBy(one => one.Point, GridPoint.Order).Select(one => new MapRow(one.Point, one.Level, ResultAt(one.Point)));
        return new(map, numericsVersion, [.. rows]) { IsCutShort = isCutShort };
    }

    /// <summary>The rows with their areas, in the order of painting.</summary>
    public IEnumerable<(MapRow Item, Area Area)> Cover() => Lattice.Of(Map).Cover(Rows, row => row.Point, row => row.Level);
}

/// <summary>A point, the number of halvings that made it (0 on the base grid), and its result: null while unfinished.</summary>
internal readonly record struct MapRow(GridPoint Point, int Level, PointResult? Result);
