namespace HmfCluster.Core.Vlasov;

/// <summary>Time averages of m over the window, from its values at the ends of equal steps.</summary>
internal sealed class WindowAverage(WindowSamples window)
{
    private long samples;
    private double first;

    // Means of the change since the first sample, which keeps the digits of a small variance; of its square; and of the
    // change times the time, which runs from −1 to 1 across the window.
    private double change;
    private double squaredChange;
    private double timedChange;

    public double Mean => first + change;

    public double Deviation => Math.Sqrt(Math.Max(0, squaredChange - change * change));

    /// <summary>The slope of m across the window, scaled so that noise moves it as much as it moves the mean.</summary>
    public double Trend => Math.Sqrt(3) * timedChange;

    public void Add(double m)
    {
        if (samples == 0)
            first = m;
        var weight = window.WeightOf(samples);
        var time = 2.0 * samples / window.Steps - 1;
        change += weight * (m - first);
        squaredChange += weight * (m - first) * (m - first);
        timedChange += weight * (m - first) * time;
        samples++;
    }
}
