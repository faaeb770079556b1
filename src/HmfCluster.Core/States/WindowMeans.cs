using System.Runtime.CompilerServices;
using HmfCluster.Core.Methods;

namespace HmfCluster.Core.States;

/// <summary>
/// Turns the samples of a run's window into the state's columns. It holds only numbers, so its bytes can be saved.
/// </summary>
internal struct WindowMeans(WindowSamples samples)
{
    /// <summary>
    /// A window with more steps than this is observed only at every few, which is enough for its means.
    /// </summary>
    private const long StepsFullyObserved = 1024;
    private const long LongestStride = 16;

    private readonly long stride = Math.Clamp(samples.Steps / StepsFullyObserved, 1, LongestStride);
    private long count;
    private double my;
    private double unobservedWeight;
    private Sums observed;

    /// <summary>Of m along θ = 0, with its sign.</summary>
    public Average Mx { get; private set; }

    /// <summary>Of |m|.</summary>
    public Average Size { get; private set; }

    public readonly Magnetisation Mean => new(Mx.Mean, my);

    /// <summary>How much the next sample counts.</summary>
    public readonly double NextWeight => samples.WeightOf(count);

    /// <summary>Whether the next sample should come with an observation.</summary>
    public readonly bool WantsObservation => count % stride == 0 || count == samples.Steps;

    public void Add(Magnetisation m, Observation? observation)
    {
        if (count == 0)
        {
            Mx = new(m.X);
            Size = new(m.Size);
        }

        var weight = NextWeight;
        var time = 2.0 * count / samples.Steps - 1;
        Mx = Mx.Add(m.X, weight, time);
        Size = Size.Add(m.Size, weight, time);
        my += weight * m.Y;
        unobservedWeight += weight;
        count++;
        if (observation is not { } seen)
            return;

        for (var i = 0; i < StateColumns.Observed.Length; i++)
            observed[i] += unobservedWeight * StateColumns.Observed[i].Read(seen);
        unobservedWeight = 0;
    }

    /// <summary>The state's numbers, once every sample is in.</summary>
    public readonly ColumnValues Columns(double mNet) => StateColumns.FromMeans(mNet, Size.Mean, observed);

    /// <summary>Room for the mean of each of <see cref="StateColumns.Observed"/>.</summary>
    [InlineArray(8)]
    private struct Sums
    {
        private double first;
    }
}
