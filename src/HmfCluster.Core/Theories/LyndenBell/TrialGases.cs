using HmfCluster.Core.Physics;

namespace HmfCluster.Core.Theories.LyndenBell;

/// <summary>
/// The gas of one point at any trial value of m. Each state is sought from the last one found, which is several times
/// faster than from scratch, so an instance serves one solve.
/// </summary>
internal sealed class TrialGases(Model model, double peak, double energy)
{
    private GasState? last;

    public bool AllConverged { get; private set; } = true;

    public GasState At(double m)
    {
        // This gives the gas the energy ε wherever ⟨cos θ⟩ = m.
        last = new FermiGas(peak, model.Force(m)).WithEnergy(model.MeanHeight(energy, m), guess: last);
        AllConverged &= last.Converged;
        return last;
    }
}
