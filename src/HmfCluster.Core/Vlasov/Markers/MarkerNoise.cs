using HmfCluster.Core.Dynamics;
using static System.FormattableString;

namespace HmfCluster.Core.Vlasov.Markers;

/// <summary>What a finite number of markers does to a run that the Vlasov equation would not.</summary>
internal static class MarkerNoise
{
    public const string DeviationIsNoise = "m_std is within the markers' noise, so only an upper bound";

    /// <summary>With fewer, markers relax towards equilibrium within the run, as a finite system does.</summary>
    private const double MarkersPerUnitTime = 2;

    // The variance of the noise of m, over that of a random sample. The first is typical of a lattice: of 0.5 and 1.5,
    // it left the smaller error in m_std on a thousand points. The second allows for the response of a hot state.
    private const double TypicalNoise = 0.5;
    private const double HighNoise = 1.5;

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
    public static double DeviationAboveNoise(FlowRun run, int markers) =>
        Math.Sqrt(Math.Max(0, run.MStd * run.MStd - TypicalNoise * SampleVariance(run, markers)));

    /// <summary>Whether noise may be over half of the variance of m.</summary>
    public static bool HidesDeviation(FlowRun run, int markers) =>
        run.MStd * run.MStd < 2 * HighNoise * SampleVariance(run, markers);

    /// <summary>
    /// Whether m was near zero for a while and then rose. One run cannot tell an instability from noise tipping it
    /// over.
    /// </summary>
    public static bool GrewFromNothing(Course order)
    {
        const double NearZero = 0.1;
        const double Rise = 0.25;
        var fromFirstLull = order.History.SkipWhile(m => m >= NearZero).ToList();
        return fromFirstLull.Exists(m => m > fromFirstLull[0] + Rise);
    }

    private static double SampleVariance(FlowRun run, int markers) => run.CosineSpread * run.CosineSpread / markers;
}
