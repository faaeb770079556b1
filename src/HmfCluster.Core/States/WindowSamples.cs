namespace HmfCluster.Core.States;

/// <summary>How the samples at both ends of each of the window's equal steps count in its means.</summary>
/// <param name="Steps">At least one.</param>
/// <param name="ShareOfFirst">How much of the first step lies inside, as the window may begin within it.</param>
internal readonly record struct WindowSamples(long Steps, double ShareOfFirst = 1)
{
    /// <summary>
    /// Gregory's rule: fourth order, with only positive weights, so that a variance is never negative.
    /// </summary>
    private static readonly ImmutableArray<double> EndWeights = [3.0 / 8, 7.0 / 6, 23.0 / 24];

    /// <summary>The weights of samples 0 to <see cref="Steps"/> add up to 1.</summary>
    public double WeightOf(long sample)
    {
        // Along the part of the first step that is outside, a quantity counts as a straight line.
        var outside = 1 - ShareOfFirst;
        var lost = sample switch
        {
            0 => outside - outside * outside / 2,
            1 => outside * outside / 2,
            _ => 0,
        };
        return (InWholeSteps(sample) - lost) / (Steps - outside);
    }

    private double InWholeSteps(long sample)
    {
        var fromEnd = Math.Min(sample, Steps - sample);
        if (Steps < 2 * EndWeights.Length || ShareOfFirst < 1)
            return fromEnd == 0 ? 0.5 : 1;
        return fromEnd < EndWeights.Length ? EndWeights[(int)fromEnd] : 1;
    }
}
