using HmfCluster.Core.Dynamics;

namespace HmfCluster.Core.Vlasov;

/// <summary>
/// The slow course of m through a whole run: its mean under a triangle about each multiple of <see cref="Interval"/>.
/// That removes the oscillations, whose phase two runs soon lose, so that their histories can be compared.
/// </summary>
internal sealed class History(double tMax)
{
    /// <summary>About four oscillations of a magnetised state.</summary>
    private const double Interval = 12.5;

    private readonly double[] sums = new double[(int)(tMax / Interval) + 3];
    private readonly double[] weights = new double[(int)(tMax / Interval) + 3];

    /// <summary>|m| about each time whose triangle lies wholly inside the run.</summary>
    public ImmutableArray<double> Values =>
        [
            .. Enumerable
                .Range(1, Math.Max(0, (int)(tMax / Interval) - 1))
                .Select(knot => Math.Abs(sums[knot] / weights[knot])),
        ];

    /// <summary>Takes in a step by the trapezoid rule, so that runs with different steps agree.</summary>
    public void Add(Step step, double mBefore, double mAfter)
    {
        Add(step.Start, mBefore, weight: step.Length);
        Add(step.End, mAfter, weight: step.Length);
    }

    private void Add(double time, double m, double weight)
    {
        var before = (int)(time / Interval);
        var share = time / Interval - before;
        sums[before] += weight * (1 - share) * m;
        weights[before] += weight * (1 - share);
        sums[before + 1] += weight * share * m;
        weights[before + 1] += weight * share;
    }
}
