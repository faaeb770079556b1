using HmfCluster.Core;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Sweeps.Comparison;

/// <summary>Two maps on the points that they share. Nothing is interpolated.</summary>
/// <param name="First">The map from which the other is subtracted.</param>
/// <param name="Second">The map that is subtracted.</param>
/// <param name="Lattice">Every coordinate that a shared point has, which frames them.</param>
/// <param name="Points">The shared points, by m0 and then energy.</param>
internal sealed record MapComparison(
    MapResults First,
    MapResults Second,
    Lattice Lattice,
    ImmutableArray<SharedPoint> Points
)
{
    public bool HasPhaseBoundary => First.Map.HasPhaseBoundary && Second.Map.HasPhaseBoundary;

    /// <summary>Those that the models of both maps have.</summary>
    public ImmutableArray<Region> Regions => [.. First.Map.Model.Regions.Intersect(Second.Map.Model.Regions)];

    /// <inheritdoc cref="Regions"/>
    public ImmutableArray<EnergyLine> Lines => [.. First.Map.Model.Lines.Intersect(Second.Map.Model.Lines)];

    /// <summary>The map whose varied keys include the other's.</summary>
    public Map MoreVaried =>
        Second.Map.Variation.Keys.Length > First.Map.Variation.Keys.Length ? Second.Map : First.Map;

    /// <summary>Null if the maps share no physical point. Takes time linear in their rows.</summary>
    public static MapComparison? Between(MapResults first, MapResults second)
    {
        if (first.Map.Method.TakesM0 != second.Map.Method.TakesM0)
            return null;
        var secondLeads = SecondLeads(first.Map, second.Map);
        var points = ImmutableArray.CreateBuilder<SharedPoint>(Join(first.Rows, second.Rows).Count());
        foreach (var (a, b) in Join(first.Rows, second.Rows))
        {
            var halvings = secondLeads ? b.Halvings : a.Halvings;
            points.Add(new(a.Point, halvings, OnBothBaseGrids: a.Halvings == 0 && b.Halvings == 0, a.Result, b.Result));
        }

        if (!points.Any(shared => shared.IsPhysical))
            return null;

        // Most maps that are compared have one grid, and may have it 100,000 times.
        var whole = Lattice.FromMap(first.Map);
        if (whole.Refine == 0 && points.Count == first.Rows.Length)
            return new(first, second, whole, points.MoveToImmutable());
        var m0s = Axis.FromValues(points.Select(shared => shared.Point.M0).Distinct());
        var energies = Axis.FromValues(points.Select(shared => shared.Point.Energy).Distinct());
        return new(first, second, new(m0s, energies, 0), points.MoveToImmutable());
    }

    /// <summary>
    /// The shared points with their areas, in the order of painting. The grid that both base grids contain covers the
    /// frame, however much coarser it is than either. The finer cells of a refined map go over it.
    /// </summary>
    public IEnumerable<(SharedPoint Item, Area Area)> Cover()
    {
        var m0s = First.Map.M0.Values.Intersect(Second.Map.M0.Values).ToList();
        var energies = First.Map.Energy.Values.Intersect(Second.Map.Energy.Values).ToList();
        var coarse =
            m0s.Count > 0 && energies.Count > 0 ? CoverBy(new(Axis.FromValues(m0s), Axis.FromValues(energies), 0)) : [];
        var leader = (SecondLeads(First.Map, Second.Map) ? Second : First).Map;
        var fine =
            leader.Refine > 0
                ? Lattice.FromMap(leader).Cover(Points, shared => shared.Point, shared => shared.Halvings)
                : [];
        return coarse.Concat(fine);
    }

    /// <summary>
    /// The physical points of both base grids. Refined ones crowd at the phase boundary and would bias statistics.
    /// </summary>
    public IEnumerable<SharedPoint> Sample(Region? region) =>
        Points.Where(shared =>
            shared.OnBothBaseGrids
            && shared.IsPhysical
            && (region is null || First.Map.Model.RegionOf(shared.Point) == region)
        );

    /// <summary>Finer cells are drawn on the lattice of the map that has them.</summary>
    private static bool SecondLeads(Map first, Map second) =>
        second.Refine > 0 && (first.Refine == 0 || second.BaseCount < first.BaseCount);

    /// <summary>The outermost cells reach the frame, which refined points may have widened.</summary>
    private IEnumerable<(SharedPoint Item, Area Area)> CoverBy(Lattice common)
    {
        (double From, double To) Widened((double From, double To) span, decimal value, Axis axis, Axis frame) =>
            (
                value == axis.Values[0] ? Lattice.Extent(frame).From : span.From,
                value == axis.Values[^1] ? Lattice.Extent(frame).To : span.To
            );

        var cells =
            from shared in Points
            where shared.OnBothBaseGrids
            let area = common.AreaOf(shared.Point, 0)
            select (
                shared,
                new Area(
                    Widened(area.M0, shared.Point.M0, common.M0, Lattice.M0),
                    Widened(area.Energy, shared.Point.Energy, common.Energy, Lattice.Energy)
                )
            );
        return cells;
    }

    private static IEnumerable<(MapRow A, MapRow B)> Join(ImmutableArray<MapRow> first, ImmutableArray<MapRow> second)
    {
        var a = 0;
        var b = 0;
        while (a < first.Length && b < second.Length)
        {
            var order = GridPoint.Order.Compare(first[a].Point, second[b].Point);
            if (order == 0)
                yield return (first[a], second[b]);
            if (order <= 0)
                a++;
            if (order >= 0)
                b++;
        }
    }
}

/// <summary>
/// A point of two maps, with its halvings in the refined one and its two results: null while unfinished.
/// </summary>
internal readonly record struct SharedPoint(
    GridPoint Point,
    int Halvings,
    bool OnBothBaseGrids,
    PointResult? First,
    PointResult? Second
)
{
    /// <summary>In both maps, whose fields may differ.</summary>
    public bool IsPhysical => First?.Status != PointStatus.Unphysical && Second?.Status != PointStatus.Unphysical;

    /// <summary>Of m_net, which means the same for every method.</summary>
    public double? Difference => Phases.NetM(First) - Phases.NetM(Second);

    public double? DifferenceOfM2 => First?.Column(StateColumns.M2Net) - Second?.Column(StateColumns.M2Net);

    /// <summary>
    /// The result that says how far the difference can be trusted: one without a value, or else a doubtful one.
    /// </summary>
    public PointResult? Weaker =>
        First?.IsSolved != true || (Second?.IsSolved == true && First.Status == PointStatus.Doubtful) ? First : Second;
}
