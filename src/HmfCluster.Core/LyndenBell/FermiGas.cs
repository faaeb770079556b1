using MathNet.Numerics.Integration;

namespace HmfCluster.Core.LyndenBell;

/// <summary>
/// f = level / (1 + exp(β e − α)), in a fixed force: e = p²/2 + force · (1 − cos θ). α and β are set by unit mass and a given mean e.
/// </summary>
internal sealed record FermiGas(double Level, double Force)
{
    private static readonly GaussLegendreRule Rule = new(0, 1, 16);

    /// <summary>Values of α − β e, relative to the Fermi surface, that part θ into ranges on which the integrands are smooth.</summary>
    private static readonly ImmutableArray<double> Contours = [1000, 30, 6, -6, -32];

    /// <summary>The state of this mean e; at or below the lowest possible, the ground state, whose entropy is zero.</summary>
    public GasState WithEnergy(double energy, GasState? guess)
    {
        var (fermi, lowest, groundM) = Ground();
        if (energy <= lowest * (1 + 1e-7))
            return new(0, double.PositiveInfinity, groundM, 0, true);

        // The entropy is the minimum over α and β of ln Z − α + β E, which is convex: damped Newton steps find it from anywhere.
        var heat = energy - lowest;
        var roughBeta = 1 / (heat + Math.Sqrt(heat * fermi));
        var (alpha, beta) = guess is { IsGround: false, Converged: true }
            ? (guess.Alpha, guess.Beta)
            : (roughBeta * fermi + Math.Min(0, Math.Log(roughBeta * fermi)), roughBeta);
        for (var iteration = 0; iteration < 300; iteration++)
        {
            var s = Sums(alpha, beta);
            var (massExcess, energyLack) = (s.Mass - 1, energy - s.Energy);
            var determinant = s.AlphaAlpha * s.BetaBeta - s.AlphaBeta * s.AlphaBeta;
            var dAlpha = (s.AlphaBeta * energyLack - s.BetaBeta * massExcess) / determinant;
            var dBeta = (s.AlphaBeta * massExcess - s.AlphaAlpha * energyLack) / determinant;
            if (Math.Abs(massExcess) < 1e-9 && Math.Abs(energyLack) < 1e-9 * energy)
                return new(alpha, beta, s.Cosine / s.Mass, s.LogZ - alpha + beta * energy, true);

            var damping = Math.Min(1, Math.Min(0.5 * beta / Math.Abs(dBeta), (1 + 0.5 * Math.Max(alpha, 0)) / Math.Abs(dAlpha)));
            (alpha, beta) = (alpha + damping * dAlpha, beta + damping * dBeta);
        }

        return new(alpha, beta, groundM, 0, false);
    }

    /// <summary>The full sea: its Fermi energy, mean e and ⟨cos θ⟩.</summary>
    private (double Fermi, double Energy, double M) Ground()
    {
        (double Mass, double Energy, double Cosine) Sea(double fermi)
        {
            var (mass, energy, cosine) = (0.0, 0.0, 0.0);
            foreach (var (lift, weight) in Nodes(0, AngleOf(fermi)))
            {
                var p = Math.Sqrt(Math.Max(0, 2 * (fermi - Force * lift)));
                var column = 4 * Level * p * weight;
                (mass, energy, cosine) = (mass + column, energy + column * (p * p / 6 + Force * lift), cosine + column * (1 - lift));
            }

            return (mass, energy, cosine);
        }

        // The sea is no deeper than in a harmonic well, or than a flat band above the crest.
        var deepest = 2 * Force + 1 / (32 * Math.PI * Math.PI * Level * Level);
        var bound = Math.Min(deepest, Math.Max(Math.Sqrt(Force) / Level, deepest - 2 * Force) * 2) * 1.01;
        var root = bound * Roots.Between(share => Sea(share * bound).Mass - 1, 0, 1);
        var sea = Sea(root);
        return (root, sea.Energy, sea.Cosine);
    }

    private Partition Sums(double alpha, double beta)
    {
        double value = 0, slope = 0, slopeLift = 0, curve = 0, curveLift = 0, curveLift2 = 0, from = 0;
        foreach (var contour in Contours)
        {
            var to = AngleOf((Math.Max(alpha, 0) - contour) / beta);
            foreach (var (lift, weight) in Nodes(from, to))
            {
                var l = FermiIntegral.At(alpha - beta * Force * lift);
                (value, slope, slopeLift) = (value + weight * l.Value, slope + weight * l.Slope, slopeLift + weight * l.Slope * lift);
                var c = weight * l.Curvature;
                (curve, curveLift, curveLift2) = (curve + c, curveLift + c * lift, curveLift2 + c * lift * lift);
            }

            from = to;
        }

        var (scale, half) = (2 * Level * Math.Sqrt(2 / beta), 0.5 / beta);
        return new(
            scale * value,
            scale * slope,
            scale * (half * value + Force * slopeLift),
            scale * (slope - slopeLift),
            scale * curve,
            -scale * (half * slope + Force * curveLift),
            scale * (3 * half * half * value + 2 * half * Force * slopeLift + Force * Force * curveLift2));
    }

    /// <summary>The θ at which the potential reaches this height, or π.</summary>
    private double AngleOf(double height) => height <= 0 ? 0 : 2 * Math.Asin(Math.Sqrt(Math.Min(1, height / (2 * Force))));

    /// <summary>1 − cos θ and a weight. The nodes crowd towards the upper end, where a cold gas has a square-root edge.</summary>
    private static IEnumerable<(double Lift, double Weight)> Nodes(double from, double to)
    {
        for (var node = 0; to > from && node < Rule.Order; node++)
        {
            var u = Rule.GetAbscissa(node);
            var sine = Math.Sin((to - (to - from) * u * u) / 2);
            yield return (2 * sine * sine, 2 * u * (to - from) * Rule.GetWeight(node));
        }
    }

    /// <summary>ln Z, the means that are its first derivatives, and its second derivatives.</summary>
    private readonly record struct Partition(
        double LogZ, double Mass, double Energy, double Cosine, double AlphaAlpha, double AlphaBeta, double BetaBeta);
}

/// <summary>A state of the gas, with its ⟨cos θ⟩ and its entropy per unit mass.</summary>
internal sealed record GasState(double Alpha, double Beta, double M, double Entropy, bool Converged)
{
    public bool IsGround => double.IsInfinity(Beta);
}
