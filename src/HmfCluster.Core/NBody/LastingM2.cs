using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Measurements;
using HmfCluster.Core.Methods;
using HmfCluster.Core.States;

namespace HmfCluster.Core.NBody;

/// <summary>
/// m2_net of particles. A pair of clusters wanders as one cluster does, so like m_net it is taken stretch by stretch.
/// </summary>
internal sealed class LastingM2(Timing window) : IMeter
{
    // The places of the sums.
    private const int X = 0;
    private const int Y = 1;
    private const int WeightSeen = 2;
    private const int EarlierStretchSum = 3;

    private readonly long stretches = RealisationState.StretchesIn(window);

    public double[] Sums { get; } = new double[4];

    private double Total => Sums[EarlierStretchSum] + double.Hypot(Sums[X], Sums[Y]);

    public static Measurement In(Timing window) =>
        new(StateColumns.M2Net, [new(StateColumns.M2Net)], _ => new LastingM2(window));

    public void See(in Instant now, IRunView run)
    {
        var stretch = (long)(Sums[WeightSeen] * stretches);
        Sums[X] += now.Weight * run.Magnetisation2.X;
        Sums[Y] += now.Weight * run.Magnetisation2.Y;
        Sums[WeightSeen] += now.Weight;
        if ((long)(Sums[WeightSeen] * stretches) == stretch)
            return;
        Sums[EarlierStretchSum] = Total;
        Sums[X] = 0;
        Sums[Y] = 0;
    }

    public ColumnValues Columns() => ColumnValues.None.With(StateColumns.M2Net, Math.Min(1, Total));
}
