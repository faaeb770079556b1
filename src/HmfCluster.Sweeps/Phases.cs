using HmfCluster.Core;

namespace HmfCluster.Sweeps;

/// <summary>The one rule that tells the phases apart, in a model that has them.</summary>
internal static class Phases
{
    /// <summary>
    /// Above the residue, about 0.02, that averaging over a finite window leaves in a paramagnetic Vlasov run.
    /// </summary>
    public const double Threshold = 0.05;

    /// <summary>Null for a result without a value.</summary>
    public static bool? IsMagnetised(PointResult? result) => result?.MQss is { } m ? m > Threshold : null;

    /// <summary>
    /// Whether the threshold lies within twice the estimated error, so that the other phase is possible too.
    /// </summary>
    public static bool IsUndecided(PointResult? result) =>
        result is { MQss: { } m, Error: { } error } && Math.Abs(m - Threshold) <= 2 * error;
}
