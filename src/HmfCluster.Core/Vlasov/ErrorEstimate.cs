using static System.FormattableString;

namespace HmfCluster.Core.Vlasov;

/// <summary>Judges the error of m_qss by how far other runs land from it.</summary>
internal static class ErrorEstimate
{
    /// <summary>A result with a larger estimate cannot even tell the phases apart, and is never ok.</summary>
    public const double LargestTrusted = 0.05;

    /// <summary>The note of a result that was not asked for one.</summary>
    public const string None = "no error estimate: set estimate_error = true";

    /// <summary>What single precision and the polynomial sine leave, however well the runs agree.</summary>
    private const double Floor = 1e-5;

    /// <summary>Histories this far apart took different routes. Noise alone keeps them closer.</summary>
    private const double WidestGapFromNoise = 0.1;

    /// <summary>From the differences in mean and in trend, times a solver's own factor.</summary>
    public static double Of(Relaxation fine, IEnumerable<Relaxation> coarser, double factor) =>
        FromDifferences(
            coarser
                .SelectMany(coarse => new[] { coarse.MQss - fine.MQss, coarse.Trend - fine.Trend })
                .Select(change => factor * change)
        );

    /// <summary>Their root mean square. One difference alone is too often small by chance.</summary>
    public static double FromDifferences(IEnumerable<double> differences) =>
        Math.Max(Floor, Math.Sqrt(differences.Average(difference => difference * difference)));

    /// <summary>
    /// Half the widest gap between the runs' histories if they parted on the way, and else zero. Noise can tip a barely
    /// stable state over in every run, so that all end alike; but it does so sooner in the coarser ones.
    /// </summary>
    public static double FromHistories(Relaxation fine, IEnumerable<Relaxation> coarser)
    {
        var gaps = coarser.SelectMany(coarse => coarse.History.Zip(fine.History, (a, b) => Math.Abs(a - b)));
        var widest = gaps.DefaultIfEmpty().Max();
        return widest > WidestGapFromNoise ? widest / 2 : 0;
    }

    /// <summary>
    /// A result without an error passes for as good as the defaults, which are within 0.01. So a coarser run is checked
    /// even if no estimate was asked for, and this says why it is doubtful, if it is.
    /// </summary>
    public static string? UnreportedDoubt(double? estimate, string fix) =>
        estimate > 0.01 ? Invariant($"these settings may be off by {estimate:G2}: {fix}") : null;

    /// <summary>Why a result with this estimate is doubtful, if it is.</summary>
    public static string? Doubt(double? error, string fix) =>
        error > LargestTrusted ? Invariant($"the error estimate is above {LargestTrusted}: {fix}") : null;
}
