using static System.FormattableString;

namespace HmfCluster.Core.Vlasov.Markers;

/// <summary>What a finite number of markers does to a run that the Vlasov equation would not.</summary>
internal static class MarkerNoise
{
    public const string DeviationIsNoise = "m_std is within the markers' noise, so only an upper bound";

    /// <summary>With fewer, markers relax towards equilibrium within the run, as a finite system does.</summary>
    private const double MarkersPerUnitTime = 2;

    /// <summary>
    /// The response of m raises the noise above that of a random sample by about this factor, in variance.
    /// </summary>
    private const double Response = 1.5;

    public static bool AreEnough(int markers, Timing timing) => markers >= MarkersPerUnitTime * timing.TMax;

    /// <summary>Why a run this long with these markers is doubtful, if it is.</summary>
    public static string? RelaxationDoubt(int markers, Timing timing, string key)
    {
        var needed = MarkersPerUnitTime * timing.TMax;
        return markers < needed
            ? Invariant($"{markers} markers relax like a finite system by t_max, which needs {needed:0}: raise {key}")
            : null;
    }

    /// <summary>The standard deviation of m that is left when the expected noise is taken out.</summary>
    public static double DeviationAboveNoise(Relaxation run, int markers) =>
        Math.Sqrt(Math.Max(0, run.MStd * run.MStd - NoiseVariance(run, markers)));

    /// <summary>Whether the expected noise is over half of the variance of m.</summary>
    public static bool HidesDeviation(Relaxation run, int markers) =>
        run.MStd * run.MStd < 2 * NoiseVariance(run, markers);

    /// <summary>
    /// Whether m was near zero for a while and then rose. One run cannot tell an instability from noise tipping it
    /// over.
    /// </summary>
    public static bool GrewFromNothing(Relaxation run)
    {
        const double NearZero = 0.1;
        const double Rise = 0.25;
        var fromFirstLull = run.History.SkipWhile(m => m >= NearZero).ToList();
        return fromFirstLull.Exists(m => m > fromFirstLull[0] + Rise);
    }

    private static double NoiseVariance(Relaxation run, int markers) =>
        Response * run.CosineSpread * run.CosineSpread / markers;
}
