using HmfCluster.Core;

namespace HmfCluster.Sweeps.Grids;

/// <summary>The values of one coordinate: ascending, distinct, and at least one.</summary>
internal sealed class Axis
{
    /// <summary>A number that no decimal spells, such as 1/3, is rounded to so many decimals.</summary>
    private const int UsualDecimals = 9;

    /// <summary>Values that are closer than this need more of them.</summary>
    private const decimal SmallGap = 1e-5m;

    private Axis(ImmutableArray<decimal> values, decimal? step)
    {
        Values = values;
        Step = step;
        RefinedDecimals = values.Any(value => GridPoint.Decimals(value) >= UsualDecimals)
            ? DecimalsFor(values)
            : GridPoint.MaxDecimals;
    }

    public ImmutableArray<decimal> Values { get; }

    /// <summary>The spacing, if the axis was given as a range.</summary>
    public decimal? Step { get; }

    /// <summary>Whether its values grow by one factor, as those of a range with a logarithmic scale do.</summary>
    public bool IsLogarithmic
    {
        get
        {
            if (Count < 3 || Values[0] <= 0 || Values[^1] < 2 * Values[0])
                return false;
            var steps = Values.Zip(Values.Skip(1), (low, high) => Math.Log((double)(high / low))).ToList();
            return steps.Max() < 1.05 * steps.Min();
        }
    }

    public int Count => Values.Length;

    /// <summary>
    /// What refinement rounds to. Between rounded values it keeps no more decimals than they have, so that three
    /// quarters of 0.333333333 is 0.25.
    /// </summary>
    public int RefinedDecimals { get; }

    /// <summary>To how many decimals the values of one axis are rounded, where they must be.</summary>
    public static int DecimalsFor(IEnumerable<decimal> values) =>
        GapsOf([.. values.Distinct().Order()]).Any(gap => gap < SmallGap) ? GridPoint.MaxDecimals : UsualDecimals;

    /// <summary>
    /// The size of a range, to check before building it. A step that does not divide the range stops short.
    /// </summary>
    public static decimal CountOf(decimal from, decimal to, decimal step) => decimal.Floor((to - from) / step) + 1;

    public static Axis Range(decimal from, decimal to, decimal step)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(step);
        ArgumentOutOfRangeException.ThrowIfLessThan(to, from);
        return new([.. Enumerable.Range(0, (int)CountOf(from, to, step)).Select(i => from + i * step)], step);
    }

    /// <summary>The same values, which files then spell as a range.</summary>
    public Axis AsRangeIfEven()
    {
        var gaps = GapsOf(Values).Distinct().ToList();
        return gaps is [var gap] ? new(Values, gap) : this;
    }

    public static Axis FromValues(params IEnumerable<decimal> values)
    {
        ImmutableArray<decimal> sorted = [.. values.Distinct().Order()];
        if (sorted.IsEmpty)
            throw new ArgumentException("An axis needs at least one value.", nameof(values));
        return new(sorted, step: null);
    }

    /// <summary>Whether two coordinates differ by no more than this axis's rounding.</summary>
    public bool AreSame(decimal first, decimal second) => Math.Abs(first - second) <= Rounding;

    /// <summary>How far apart two spellings of one coordinate may be.</summary>
    public decimal Rounding => RefinedDecimals == UsualDecimals ? 1e-9m : 0;

    /// <summary>Whether the values stay apart when each gap is halved so many times.</summary>
    public bool CanBeHalved(int times) => GapsOf(Values).All(gap => gap / (1 << times) >= GridPoint.Resolution);

    private static IEnumerable<decimal> GapsOf(ImmutableArray<decimal> values) =>
        values.Zip(values.Skip(1), (low, high) => high - low);
}
