using HmfCluster.Core;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Sweeps.Comparison;

/// <summary>Two maps on the points that they share. Nothing is interpolated.</summary>
/// <param name="First">The map from which the other is subtracted.</param>
/// <param name="Second">The map that is subtracted.</param>
/// <param name="Lattice">Addresses for the shared points.</param>
/// <param name="Points">The shared points, by m0 and then energy.</param>
internal sealed record MapComparison(MapResults First, MapResults Second, Lattice Lattice, ImmutableArray<SharedPoint> Points)
{
    /// <summary>Null if the maps share no physical point. Takes time linear in their rows.</summary>
    public static MapComparison? Of(MapResults first, MapResults second)
    {
        // Finer cells are drawn on the lattice of the map that has them.
        var secondLeads = second.Map.Refine > 0 && (first.Map.Refine == 0 || second.Map.BaseCount < first.Map.BaseCount);
        var points = ImmutableArray.CreateBuilder<SharedPoint>(Join(first.Rows, second.Rows).Count());
        foreach (var (a, b) in Join(first.Rows, second.Rows))
            points.Add(new(a.Point, (secondLeads ? b : a).Level, a.Level + b.Level == 0, a.Result, b.Result));
        if (!points.Any(shared => shared.Point.IsPhysical))
            return null;
        var lattice = first.Map.Refine + second.Map.Refine > 0
            ? Lattice.Of((secondLeads ? second : first).Map)
            : new(Axis.Of(first.Map.M0.Values.Intersect(second.Map.M0.Values)),
                Axis.Of(first.Map.Energy.Values.Intersect(second.Map.Energy.Values)), 0);
        return new(first, second, lattice, points.MoveToImmutable());
    }

    /// <summary>The physical points of both base grids. Refined ones crowd at the phase boundary and would bias statistics.</summary>
    public IEnumerable<SharedPoint> Sample(Region? region) => Points.Where(shared =>
        shared.OnBothBaseGrids && shared.First?.Status != PointStatus.Unphysical && (region is null || shared.Point.Region == region));

    private static IEnumerable<(MapRow A, MapRow B)> Join(ImmutableArray<MapRow> first, ImmutableArray<MapRow> second)
    {
        for (int a = 0, b = 0; a < first.Length && b < second.Length;)
        {
            var order = GridPoint.Order.Compare(first[a].Point, second[b].Point);
            if (order == 0)
                yield return (first[a], second[b]);
            (a, b) = (order <= 0 ? a + 1 : a, order >= 0 ? b + 1 : b);
        }
    }
}

/// <summary>A point of two maps, with its level on the comparison's lattice and its two results: null while unfinished.</summary>
internal readonly record struct SharedPoint(GridPoint Point, int Level, bool OnBothBaseGrids, PointResult? First, PointResult? Second)
{
    public double? Difference => First?.MQss - Second?.MQss;

    /// <summary>The result that says how far the difference can be trusted: one without a value, or else a doubtful one.</summary>
    public PointResult? Weaker =>
        First?.MQss is null || (Second?.MQss is not null && First.Status == PointStatus.Doubtful) ? First : Second;
}
