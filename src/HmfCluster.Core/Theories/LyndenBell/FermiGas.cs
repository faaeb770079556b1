using HmfCluster.Core.Mathematics;
using MathNet.Numerics.Integration;

namespace HmfCluster.Core.Theories.LyndenBell;

/// <summary>
/// f = peak / (1 + exp(β e − α)), in a fixed force: e = p²/2 + force · (1 − cos θ). α and β are set by unit mass and a
/// given mean e.
/// </summary>
internal sealed record FermiGas(double Peak, double Force)
{
    private static readonly GaussLegendreRule Rule = new(0, 1, 16);

    /// <summary>
    /// Values of α − β e, relative to the Fermi surface, that part θ into ranges on which the integrands are smooth.
    /// </summary>
    private static readonly ImmutableArray<double> Contours = [1000, 30, 6, -6, -32];

    /// <summary>
    /// The state of this mean e; at or below the lowest possible, the ground state, whose entropy is zero.
    /// </summary>
    public GasState WithEnergy(double energy, GasState? guess)
    {
        var (fermi, lowest, groundM) = Ground();
        if (energy <= lowest * (1 + 1e-7))
            return new(Alpha: 0, Beta: double.PositiveInfinity, groundM, Entropy: 0, Converged: true);

        // The entropy is the minimum over α and β of ln Z − α + β E, which is convex: damped Newton steps find it from
        // anywhere.
        var heat = energy - lowest;
        var roughBeta = 1 / (heat + Math.Sqrt(heat * fermi));
        var (alpha, beta) = guess is { IsGround: false, Converged: true }
            ? (guess.Alpha, guess.Beta)
            : (roughBeta * fermi + Math.Min(0, Math.Log(roughBeta * fermi)), roughBeta);
        for (var iteration = 0; iteration < 300; iteration++)
        {
            var s = Sums(alpha, beta);
            var massExcess = s.Mass - 1;
            var energyLack = energy - s.Energy;
            var determinant = s.AlphaAlpha * s.BetaBeta - s.AlphaBeta * s.AlphaBeta;
            var dAlpha = (s.AlphaBeta * energyLack - s.BetaBeta * massExcess) / determinant;
            var dBeta = (s.AlphaBeta * massExcess - s.AlphaAlpha * energyLack) / determinant;
            if (Math.Abs(massExcess) < 1e-9 && Math.Abs(energyLack) < 1e-9 * energy)
                return new(alpha, beta, s.Cosine / s.Mass, s.LogZ - alpha + beta * energy, Converged: true);

            var damping = Math.Min(
                1,
                Math.Min(0.5 * beta / Math.Abs(dBeta), (1 + 0.5 * Math.Max(alpha, 0)) / Math.Abs(dAlpha))
            );
            alpha += damping * dAlpha;
            beta += damping * dBeta;
        }

        return new(alpha, beta, groundM, Entropy: 0, Converged: false);
    }

    /// <summary>f over its peak, at this height above the bottom of the well.</summary>
    public Func<double, double> Occupation(GasState state)
    {
        if (!state.IsGround)
            return height => 1 / (1 + Math.Exp(state.Beta * height - state.Alpha));
        var fermi = Ground().Fermi;
        return height => height < fermi ? 1 : 0;
    }

    /// <summary>The height above which a state has next to no particles.</summary>
    public double Top(GasState state) => state.IsGround ? Ground().Fermi : (Math.Max(state.Alpha, 0) + 18) / state.Beta;

    /// <summary>⟨cos 2θ⟩ and ⟨p⁴⟩.</summary>
    public (double M2, double MeanFourthP) HigherMoments(GasState state)
    {
        var fermi = state.IsGround ? Ground().Fermi : 0;

        // The integrals of f and of f p⁴ over p, but for one common factor.
        (double Mass, double Fourth) ColumnAt(double lift)
        {
            if (state.IsGround)
            {
                var p = Math.Sqrt(Math.Max(0, 2 * (fermi - Force * lift)));
                return (p, Math.Pow(p, 5) / 5);
            }

            var integral = FermiIntegral.At(state.Alpha - state.Beta * Force * lift);
            return (integral.Slope, 3 * integral.Integral / (state.Beta * state.Beta));
        }

        var mass = 0.0;
        var m2 = 0.0;
        var fourth = 0.0;
        foreach (var (lift, weight) in state.IsGround ? Nodes(0, AngleOf(fermi)) : NodesOfGas(state.Alpha, state.Beta))
        {
            var column = ColumnAt(lift);
            mass += weight * column.Mass;
            m2 += weight * column.Mass * (2 * (1 - lift) * (1 - lift) - 1);
            fourth += weight * column.Fourth;
        }

        return (m2 / mass, fourth / mass);
    }

    /// <summary>
    /// The ground state, which fills every state up to the Fermi energy: its Fermi energy, mean e and ⟨cos θ⟩.
    /// </summary>
    private (double Fermi, double Energy, double M) Ground()
    {
        (double Mass, double Energy, double Cosine) FilledUpTo(double fermi)
        {
            var mass = 0.0;
            var energy = 0.0;
            var cosine = 0.0;
            foreach (var (lift, weight) in Nodes(0, AngleOf(fermi)))
            {
                var p = Math.Sqrt(Math.Max(0, 2 * (fermi - Force * lift)));
                var column = 4 * Peak * p * weight;
                mass += column;
                energy += column * (p * p / 6 + Force * lift);
                cosine += column * (1 - lift);
            }

            return (mass, energy, cosine);
        }

        // The Fermi energy is no higher than in a harmonic well, or than that of free particles above the top of the
        // potential.
        var deepest = 2 * Force + 1 / (32 * Math.PI * Math.PI * Peak * Peak);
        var bound = Math.Min(deepest, Math.Max(Math.Sqrt(Force) / Peak, deepest - 2 * Force) * 2) * 1.01;
        var root = bound * Roots.Between(share => FilledUpTo(share * bound).Mass - 1, 0, 1);
        var ground = FilledUpTo(root);
        return (root, ground.Energy, ground.Cosine);
    }

    private Partition Sums(double alpha, double beta)
    {
        // Integrals over θ of L, its slope and its curvature, times powers of the lift 1 − cos θ.
        var value = 0.0;
        var slope = 0.0;
        var slopeLift = 0.0;
        var curve = 0.0;
        var curveLift = 0.0;
        var curveLift2 = 0.0;
        foreach (var (lift, weight) in NodesOfGas(alpha, beta))
        {
            var integral = FermiIntegral.At(alpha - beta * Force * lift);
            value += weight * integral.Value;
            slope += weight * integral.Slope;
            slopeLift += weight * integral.Slope * lift;
            curve += weight * integral.Curvature;
            curveLift += weight * integral.Curvature * lift;
            curveLift2 += weight * integral.Curvature * lift * lift;
        }

        var scale = 2 * Peak * Math.Sqrt(2 / beta);
        var half = 0.5 / beta;
        return new(
            LogZ: scale * value,
            Mass: scale * slope,
            Energy: scale * (half * value + Force * slopeLift),
            Cosine: scale * (slope - slopeLift),
            AlphaAlpha: scale * curve,
            AlphaBeta: -scale * (half * slope + Force * curveLift),
            BetaBeta: scale * (3 * half * half * value + 2 * half * Force * slopeLift + Force * Force * curveLift2)
        );
    }

    private IEnumerable<(double Lift, double Weight)> NodesOfGas(double alpha, double beta)
    {
        var from = 0.0;
        foreach (var contour in Contours)
        {
            var to = AngleOf((Math.Max(alpha, 0) - contour) / beta);
            foreach (var node in Nodes(from, to))
                yield return node;
            from = to;
        }
    }

    /// <summary>The θ at which the potential reaches this height, or π.</summary>
    private double AngleOf(double height) =>
        height <= 0 ? 0 : 2 * Math.Asin(Math.Sqrt(Math.Min(1, height / (2 * Force))));

    /// <summary>
    /// 1 − cos θ and a weight. The nodes crowd towards the upper end, where a degenerate gas has a square-root edge.
    /// </summary>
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
        double LogZ,
        double Mass,
        double Energy,
        double Cosine,
        double AlphaAlpha,
        double AlphaBeta,
        double BetaBeta
    );
}

/// <summary>A state of the gas, with its ⟨cos θ⟩ and its entropy per unit mass.</summary>
internal sealed record GasState(double Alpha, double Beta, double M, double Entropy, bool Converged)
{
    public bool IsGround => double.IsInfinity(Beta);
}
