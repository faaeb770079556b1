namespace HmfCluster.Core.Vlasov;

/// <summary>Judges the error of m_qss by how far coarser runs land from it.</summary>
internal static class ErrorEstimate
{
    /// <summary>What single precision and the polynomial sine leave, however well the runs agree.</summary>
    private const double Floor = 1e-5;

    /// <summary>Below this scatter runs converge regularly, and the fine one is the better; above it chaos makes all as good.</summary>
    private const double Chaotic = 1e-3;

    /// <summary>The root mean square of the differences, as one alone is too often small by chance, times 0.65 to 1.35.</summary>
    public static double Of(Relaxation fine, IEnumerable<Relaxation> coarser)
    {
        var scatter = Math.Sqrt(coarser.Average(coarse => (coarse.MQss - fine.MQss) * (coarse.MQss - fine.MQss)));
        return Math.Max(Floor, scatter * (0.65 + 0.7 * scatter / (scatter + Chaotic)));
    }
}
