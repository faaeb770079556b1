namespace HmfCluster.Core.Tracing;

/// <summary>The window's mean of f. Of a long window it takes only some samples, as binning one is slow.</summary>
internal sealed class MeanPlane(PlaneBins bins, long stepsInWindow)
{
    private const int MostSamples = 128;

    private readonly long stride = stepsInWindow / MostSamples + 1;
    private long samples;
    private double weightSinceLast;

    public PhasePlane Plane { get; } = new(bins);

    /// <summary>
    /// Is told of each sample, and calls <paramref name="addWith"/> with a weight for those it takes.
    /// </summary>
    public void Offer(double weight, Action<PhasePlane, double> addWith)
    {
        weightSinceLast += weight;
        if (samples % stride == 0 || samples == stepsInWindow)
        {
            addWith(Plane, weightSinceLast);
            weightSinceLast = 0;
        }

        samples++;
    }
}
