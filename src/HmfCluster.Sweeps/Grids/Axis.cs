namespace HmfCluster.Sweeps.Grids;

/// <summary>The values of one coordinate: ascending, distinct, and at least one.</summary>
internal sealed class Axis
{
    private Axis(ImmutableArray<decimal> values, decimal? step)
    {
        Values = values;
        Step = step;
    }

    public ImmutableArray<decimal> Values { get; }

    /// <summary>The spacing, if the axis was given as a range.</summary>
    public decimal? Step { get; }

    public int Count => Values.Length;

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
        var gaps = Values.Zip(Values.Skip(1), (low, high) => high - low).Distinct().ToList();
        return gaps is [var gap] ? new(Values, gap) : this;
    }

    public static Axis Of(params IEnumerable<decimal> values)
    {
        ImmutableArray<decimal> sorted = [.. values.Distinct().Order()];
        if (sorted.IsEmpty)
            throw new ArgumentException("An axis needs at least one value.", nameof(values));
        return new(sorted, step: null);
    }
}
