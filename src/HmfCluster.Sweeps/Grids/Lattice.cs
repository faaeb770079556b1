using HmfCluster.Core;

namespace HmfCluster.Sweeps.Grids;

/// <summary>
/// Whole-number addresses for every point that a map may have: its base grid, halved <paramref name="Refine"/> times.
/// </summary>
internal sealed record Lattice(Axis M0, Axis Energy, int Refine)
{
    /// <summary>The lattice steps between two points of the base grid.</summary>
    public int Fine => 1 << Refine;

    public static Lattice FromMap(Map map) => new(map.M0, map.Energy, map.Refine);

    public (int I, int J) Locate(GridPoint point) => (Index(M0, point.M0), Index(Energy, point.Energy));

    /// <summary>Whether a point has this m0 and this energy, but for rounding. Null stands for any.</summary>
    public bool IsOnCut(GridPoint point, decimal? m0, decimal? energy) =>
        M0.AreSame(point.M0, m0 ?? point.M0) && Energy.AreSame(point.Energy, energy ?? point.Energy);

    public bool IsSameAs(Lattice other) =>
        Refine == other.Refine
        && M0.Values.SequenceEqual(other.M0.Values)
        && Energy.Values.SequenceEqual(other.Energy.Values);

    /// <summary>The point at an address, rounded as its axes ask.</summary>
    public GridPoint PointAt(int i, int j) => new(Rounded(M0, i), Rounded(Energy, j));

    /// <summary>
    /// The coordinate at any place along an axis, in lattice steps. The end gaps go on beyond the ends.
    /// </summary>
    public decimal Unrounded(Axis axis, decimal index)
    {
        var below = Math.Clamp((int)decimal.Floor(index) >> Refine, 0, Math.Max(axis.Count - 2, 0));
        var gap = axis.Count > 1 ? axis.Values[below + 1] - axis.Values[below] : axis.Step ?? 0.01m;
        return axis.Values[below] + gap * (index - below * Fine) / Fine;
    }

    /// <summary>
    /// The outer edges of the finest cells. Further out, only coarse points would show, and cut a fringe short.
    /// </summary>
    public (double From, double To) Extent(Axis axis) =>
        (Coordinate(axis, -0.5m), Coordinate(axis, (axis.Count - 1) * Fine + 0.5m));

    /// <summary>
    /// The area that a point of so many halvings stands for, before finer points take their share of it.
    /// </summary>
    public Area AreaOf(GridPoint point, int halvings)
    {
        var (i, j) = Locate(point);
        var half = (Fine >> halvings) / 2m;
        return new(
            (Coordinate(M0, i - half), Coordinate(M0, i + half)),
            (Coordinate(Energy, j - half), Coordinate(Energy, j + half))
        );
    }

    /// <summary>
    /// Each item with its area, in an order of painting that leaves each point the area nearest to it: finer over
    /// coarser.
    /// </summary>
    public IEnumerable<(T Item, Area Area)> Cover<T>(
        IEnumerable<T> items,
        Func<T, GridPoint> point,
        Func<T, int> halvings
    ) =>
        from layer in Enumerable.Range(0, Refine + 1)
        from item in items
        where halvings(item) == layer
        select (item, AreaOf(point(item), layer));

    private double Coordinate(Axis axis, decimal index) => (double)Unrounded(axis, index);

    private decimal Rounded(Axis axis, int index) =>
        index % Fine == 0
            ? axis.Values[index / Fine]
            : decimal.Round(Unrounded(axis, index), axis.RefinedDecimals, MidpointRounding.AwayFromZero);

    private int Index(Axis axis, decimal value)
    {
        var found = axis.Values.BinarySearch(value);
        if (found >= 0)
            return found * Fine;
        var below = ~found - 1;
        var low = axis.Values[below];
        var high = axis.Values[below + 1];
        return below * Fine + (int)decimal.Round((value - low) * Fine / (high - low));
    }
}

/// <summary>A rectangle of the (m0, ε) plane.</summary>
internal readonly record struct Area((double From, double To) M0, (double From, double To) Energy);
