namespace HmfCluster.Core.Vlasov;

/// <summary>Judges the error of m_qss by how far coarser runs land from it.</summary>
internal static class ErrorEstimate
{
    /// <summary>What single precision and the polynomial sine leave, however well the runs agree.</summary>
    public const double Floor = 1e-5;

    /// <summary>The root mean square of the differences. One difference alone is too often small by chance.</summary>
    public static double Of(Relaxation fine, IEnumerable<Relaxation> coarser) =>
        Math.Max(Floor, Math.Sqrt(coarser.Average(coarse => (coarse.MQss - fine.MQss) * (coarse.MQss - fine.MQss))));
}
