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

    /// <summary>The root mean square. One difference alone is too often small by chance.</summary>
    public static double FromDifferences(IEnumerable<double> differences) =>
        Math.Max(Floor, Math.Sqrt(differences.Average(difference => difference * difference)));

    /// <summary>Why a result with this estimate is doubtful, if it is.</summary>
    public static string? Doubt(double? error, string fix) =>
        error > LargestTrusted ? Invariant($"the error estimate is above {LargestTrusted}: {fix}") : null;
}
