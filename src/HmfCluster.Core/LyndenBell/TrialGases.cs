namespace HmfCluster.Core.LyndenBell;

/// <summary>
/// The gas of one point at any trial value of m. Each state is sought from the last one found, which is several times
/// faster than from scratch, so an instance serves one solve.
/// </summary>
internal sealed class TrialGases(Model model, double level, double energy)
{
    private GasState? last;

    public bool AllConverged { get; private set; } = true;

    public GasState At(double m)
    {
        // The gas counts its energy from the bottom of the well. This gives it the energy ε wherever ⟨cos θ⟩ = m.
        var force = model.Force(m);
        var gasEnergy = energy + force - m * m / 2;

        last = new FermiGas(level, force).WithEnergy(gasEnergy, guess: last);
        AllConverged &= last.Converged;
        return last;
    }
}
