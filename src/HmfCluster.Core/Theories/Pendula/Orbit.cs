namespace HmfCluster.Core.Theories.Pendula;

/// <summary>A pendulum's orbit in the force −b sin θ, known by k² = p²/4b + sin²(θ/2).</summary>
internal static class Orbit
{
    /// <summary>From here up, a series in 1/k² is better than the difference of two means near 1.</summary>
    public const double Fast = 1e4;

    /// <summary>
    /// The time average of cos θ: 2E(k)/K(k) − 1 if it swings, and 2k²(E(1/k)/K(1/k) − 1) + 1 if it turns.
    /// </summary>
    public static double MeanCosine(double kSquared) =>
        kSquared switch
        {
            < 1 => 1 - kSquared - 2 * EllipticTail(kSquared),
            < Fast => -2 * kSquared * EllipticTail(1 / kSquared),
            _ => -(1 + 0.5 / kSquared) / (8 * kSquared),
        };

    /// <summary>The time average of cos 2θ, which follows from that of d(p sin θ)/dt being 0.</summary>
    public static double MeanCosineOfDouble(double kSquared) =>
        kSquared < Fast ? -(1 + 4 * (2 * kSquared - 1) * MeanCosine(kSquared)) / 3 : 0;

    /// <summary>The time average of q⁴, with q = p/(2√b). It follows from the same identity.</summary>
    public static double MeanFourthOfQ(double kSquared)
    {
        // How far the mean of sin²(θ/2) is above k²/2. A small swing would lose it in a difference.
        var excess = kSquared < 1 ? EllipticTail(kSquared) : (1 - MeanCosine(kSquared) - kSquared) / 2;
        return (kSquared * kSquared + 2 * excess * (1 - 2 * kSquared)) / 3;
    }

    /// <summary>
    /// 1 − k²/2 − E(k)/K(k), by the arithmetic-geometric mean. Leaving out the first term keeps the digits at small k.
    /// </summary>
    private static double EllipticTail(double kSquared)
    {
        if (kSquared >= 1)
            return 0.5;

        var arithmetic = 1.0;
        var geometric = Math.Sqrt(1 - kSquared);
        var sum = 0.0;
        for (var weight = 1.0; arithmetic - geometric > 1e-12; weight *= 2)
        {
            var halfGap = (arithmetic - geometric) / 2;
            sum += weight * halfGap * halfGap;
            geometric = Math.Sqrt(arithmetic * geometric);
            arithmetic -= halfGap;
        }

        return sum;
    }
}
