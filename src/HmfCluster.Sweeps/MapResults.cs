using HmfCluster.Core;
using HmfCluster.Core.States;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Sweeps;

/// <summary>A map, or one slice of it, with what is known of it, finished or not.</summary>
internal sealed class MapResults
{
    private static readonly Comparer<MapRow> ByPoint = Comparer<MapRow>.Create(
        (a, b) => GridPoint.Order.Compare(a.Point, b.Point)
    );

    private ImmutableArray<ImmutableArray<BoundaryVertex>> boundary;

    private MapResults(Map map, int numericsVersion, ImmutableArray<MapRow> rows, bool isCutShort)
    {
        Map = map;
        NumericsVersion = numericsVersion;
        Rows = rows;
        TableRows = rows;
        IsCutShort = isCutShort;
    }

    /// <summary>What was asked for.</summary>
    public Map Map { get; }

    /// <summary>The version that computed the results, which an old checkpoint may have below today's.</summary>
    public int NumericsVersion { get; }

    /// <summary>Every point of the map, by m0 and then energy.</summary>
    public ImmutableArray<MapRow> Rows { get; }

    /// <summary>
    /// The rows of its table: its own, those that a search has added, and any other solved points of the maps that were
    /// merged into it.
    /// </summary>
    public ImmutableArray<MapRow> TableRows { get; private init; }

    /// <summary>Whether refinement stopped at its limit of points.</summary>
    public bool IsCutShort { get; }

    /// <summary>The curves between the phases, traced once.</summary>
    public ImmutableArray<ImmutableArray<BoundaryVertex>> Boundary =>
        boundary.IsDefault ? boundary = Map.HasPhaseBoundary ? PhaseBoundary.Trace(this) : [] : boundary;

    /// <summary>Picks the map's points out of all that is known for its method.</summary>
    public static MapResults Select(Map map, int numericsVersion, IReadOnlyDictionary<GridPoint, PointResult> known)
    {
        var (points, isCutShort) = Refinement.Choose(map, known);
        var rows = points
            .OrderBy(planned => planned.Point, GridPoint.Order)
            .Select(planned => new MapRow(planned.Point, planned.Halvings, map.ResultAt(planned.Point, known)));
        ImmutableArray<MapRow> own = [.. rows];
        if (map.MergedLattices.IsEmpty)
            return new(map, numericsVersion, own, isCutShort);

        var ofInputs =
            from grid in map.MergedLattices
            from planned in Refinement.Points(
                map with
                {
                    M0 = grid.M0,
                    Energy = grid.Energy,
                    Refine = grid.Refine,
                },
                known
            )
            let result = map.ResultAt(planned.Point, known)
            where result is not null
            select new MapRow(planned.Point, planned.Halvings, result);
        var all = own.UnionBy(ofInputs, row => row.Point).OrderBy(row => row.Point, GridPoint.Order);
        return new(map, numericsVersion, own, isCutShort) { TableRows = [.. all] };
    }

    /// <summary>A slice between those of a map, which has only the rows that a search has added.</summary>
    public static MapResults Between(Map slice, int numericsVersion) =>
        new(slice, numericsVersion, [], isCutShort: false);

    /// <summary>With further rows in its table. A point that it has stays as it is.</summary>
    public MapResults Listing(IEnumerable<MapRow> more) =>
        new(Map, NumericsVersion, Rows, IsCutShort)
        {
            TableRows = [.. TableRows.UnionBy(more, row => row.Point).OrderBy(row => row.Point, GridPoint.Order)],
        };

    /// <summary>Null if the map does not have the point.</summary>
    public MapRow? RowAt(GridPoint point) => PlaceOf(point) is >= 0 and var found ? Rows[found] : null;

    /// <summary>Among its rows. Negative if the map does not have the point.</summary>
    public int PlaceOf(GridPoint point) => Rows.BinarySearch(new(point, Halvings: 0, Result: null), ByPoint);

    public bool IsUndecided(MapRow row) => Map.HasPhaseBoundary && Phases.IsUndecided(row.Result);

    /// <summary>The rows with their areas, in the order of painting.</summary>
    public IEnumerable<(MapRow Item, Area Area)> Cover() =>
        Lattice.FromMap(Map).Cover(Rows, row => row.Point, row => row.Halvings);
}

/// <summary>
/// A point, the number of halvings that made it (0 on the base grid), and its result: null while unfinished.
/// </summary>
internal readonly record struct MapRow(GridPoint Point, int Halvings, PointResult? Result);
