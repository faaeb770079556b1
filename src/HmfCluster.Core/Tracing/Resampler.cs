namespace HmfCluster.Core.Tracing;

/// <summary>
/// Gives a run's values between its steps, from a polynomial through the last few. A step is about a tenth of a period
/// of m, so a straight line would lose several percent of each swing.
/// </summary>
/// <param name="columns">How many values each sample has.</param>
internal sealed class Resampler(int columns)
{
    /// <summary>The samples that it holds. A time is best served with half of them on either side.</summary>
    public const int Length = 8;

    /// <summary>Samples far closer than the others would magnify every error, so they are passed over.</summary>
    private const double LeastGap = 0.3;

    /// <summary>The number of samples, and then each one's time and values, the oldest first.</summary>
    public double[] State { get; } = new double[1 + Length * (1 + columns)];

    public double Earliest => TimeOf(0);

    public double Latest => TimeOf(Count - 1);

    /// <summary>Up to this time, further samples would serve no better.</summary>
    public double Ready => Count < Length ? double.NegativeInfinity : TimeOf(Length / 2);

    private int Count
    {
        get => (int)State[0];
        set => State[0] = value;
    }

    public void Clear() => Count = 0;

    /// <param name="time">Later than any before.</param>
    /// <param name="values">NaN where there is none.</param>
    /// <param name="isLast">The last sample is always taken.</param>
    public void Add(double time, ReadOnlySpan<double> values, bool isLast = false)
    {
        if (IsCrowded(time))
        {
            if (!isLast)
                return;
            Count--;
        }

        if (Count == Length)
        {
            State.AsSpan(PlaceOf(1)).CopyTo(State.AsSpan(PlaceOf(0)));
            Count--;
        }

        State[PlaceOf(Count)] = time;
        values.CopyTo(State.AsSpan(PlaceOf(Count) + 1));
        Count++;
    }

    /// <summary>By the samples that have a value. NaN if the time is not among those.</summary>
    /// <param name="time">Between the earliest and the latest sample.</param>
    /// <param name="column">Which of the values.</param>
    /// <param name="isSmooth">If not, only the two nearest samples are used.</param>
    public double At(double time, int column, bool isSmooth = true)
    {
        var next = 1;
        while (next < Count - 1 && TimeOf(next) < time)
            next++;
        var first = next - 1;
        var last = next;
        while (isSmooth && first > 0 && double.IsFinite(ValueOf(first - 1, column)))
            first--;
        while (isSmooth && last < Count - 1 && double.IsFinite(ValueOf(last + 1, column)))
            last++;

        var sum = 0.0;
        for (var i = first; i <= last; i++)
        {
            if (Math.Abs(TimeOf(i) - time) <= 1e-14 * time)
                return ValueOf(i, column);
            sum += ValueOf(i, column) * LagrangeWeight(time, i, first, last);
        }

        return sum;
    }

    private double LagrangeWeight(double time, int sample, int first, int last)
    {
        var above = 1.0;
        var below = 1.0;
        for (var other = first; other <= last; other++)
        {
            if (other == sample)
                continue;
            above *= time - TimeOf(other);
            below *= TimeOf(sample) - TimeOf(other);
        }

        return above / below;
    }

    private bool IsCrowded(double time)
    {
        var widest = 0.0;
        for (var i = 1; i < Count; i++)
            widest = Math.Max(widest, TimeOf(i) - TimeOf(i - 1));
        return Count > 0 && time - Latest < LeastGap * widest;
    }

    private int PlaceOf(int sample) => 1 + sample * (1 + columns);

    private double TimeOf(int sample) => State[PlaceOf(sample)];

    private double ValueOf(int sample, int column) => State[PlaceOf(sample) + 1 + column];
}
