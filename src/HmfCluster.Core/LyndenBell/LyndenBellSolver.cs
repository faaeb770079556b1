using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;

namespace HmfCluster.Core.LyndenBell;

/// <summary>
/// The method <c>lynden-bell</c>: the most mixed state of a waterbag. In a trial field h, give the gas the mean energy
/// ε + h − h²/2. Its entropy S(h) has the slope β(⟨cos θ⟩ − h), so the maxima of S are the stable self-consistent states, and the
/// highest is the answer. Where no state has so little energy, the ground state's ⟨cos θ⟩ − h still points to where one does.
/// </summary>
internal sealed class LyndenBellSolver : ISolver
{
    /// <summary>A start that is a delta has an infinite level. At this one the gas is a Boltzmann gas to 1e-7.</summary>
    private const double HighestLevel = 1e9;

    private static readonly Shape Waterbag = new Shape.Uniform();

    /// <summary>The fields scanned for maxima, closer where a continuous transition starts.</summary>
    private static readonly ImmutableArray<double> Fields = [1e-3, 0.01, .. Enumerable.Range(1, 40).Select(i => i / 40.0)];

    public static MethodKind Kind { get; } = new("lynden-bell", 1, MethodRole.Theory, keys =>
    {
        keys.Record("family", keys.Choice("family", ["waterbag"]) ?? "waterbag");
        return new LyndenBellSolver();
    });

    public PointResult Solve(GridPoint point, CancellationToken cancellation)
    {
        var energy = (double)point.Energy;
        var halfWidth = point.M0 == 0 ? Math.PI : Profile.OfAngle(Waterbag, (double)point.M0)?.Scale ?? Math.PI;
        var level = Math.Min(HighestLevel, 1 / (4 * halfWidth * Math.Sqrt(3 * (double)point.MeanSquareMomentum)));
        var (converged, last) = (true, (GasState?)null);
        GasState In(double field)
        {
            last = new FermiGas(level, field).WithEnergy(energy + field - field * field / 2, last);
            converged &= last.Converged;
            return last;
        }

        var (best, excessBefore) = ((M: 0.0, In(0).Entropy), In(Fields[0]).M - Fields[0]);
        foreach (var (low, high) in Fields.Zip(Fields.Skip(1)))
        {
            var excess = In(high).M - high;
            if (excessBefore > 0 && excess <= 0)
            {
                var m = Roots.Between(field => In(field).M - field, low, high);

                // Below zero energy every state is magnetised, even one so degenerate that it has no entropy.
                if (In(m).Entropy is var entropy && (entropy > best.Entropy || (energy < 0 && best.M == 0)))
                    best = (m, entropy);
            }

            excessBefore = excess;
        }

        return PointResult.Of(best.M).Doubt(converged ? null : "not converged: a state could not be solved for");
    }
}
