namespace HmfCluster.Core.Vlasov;

/// <summary>Judges the error of m_qss by how far coarser runs land from it.</summary>
internal static class ErrorEstimate
{
    /// <summary>What single precision and the polynomial sine leave, however well the runs agree.</summary>
    private const double Floor = 1e-5;

    /// <summary>
    /// The root mean square of the differences in mean and in trend, times a solver's own factor. One difference alone is
    /// too often small by chance.
    /// </summary>
    public static double Of(Relaxation fine, IEnumerable<Relaxation> coarser, double factor)
    {
        var differences = coarser.SelectMany(coarse => new[] { coarse.MQss - fine.MQss, coarse.Trend - fine.Trend });
        return Math.Max(Floor, factor * Math.Sqrt(differences.Average(difference => difference * difference)));
    }
}
