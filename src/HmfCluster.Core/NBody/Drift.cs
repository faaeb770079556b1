using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using static System.FormattableString;

namespace HmfCluster.Core.NBody;

/// <summary>The furthest that a run has been from what it should conserve, at any check.</summary>
/// <param name="Energy">From its initial value.</param>
/// <param name="Momentum">Per particle. A field pushes on the particles, so with one this stays 0.</param>
internal readonly record struct Drift(double Energy, double Momentum)
{
    public const double Allowed = 1e-4;

    /// <summary>It is stored with a realisation, but is no column of any table.</summary>
    public const string MomentumName = "momentum_drift";

    public static Drift StoredIn(PointResult realisation) =>
        new(realisation.EnergyDrift ?? 0, realisation.Column(MomentumName) ?? 0);

    /// <summary>Why a run with this drift is doubtful, if it is. The scale is the model's, for the energy.</summary>
    public string? Doubt(double energyScale)
    {
        if (Energy > Allowed * energyScale)
            return Invariant($"the energy drifted by {Energy:G2}: shorten dt, or the run if the particles are few");
        return Momentum > Allowed
            ? Invariant($"the momentum drifted by {Momentum:G2}: raise particles, or shorten the run")
            : null;
    }

    public Drift After(Observation seen, Model model, double initialEnergy, double initialMomentum = 0) =>
        new(
            Math.Max(Energy, Math.Abs(model.Energy(seen) - initialEnergy)),
            model.IsIsotropic ? Math.Max(Momentum, Math.Abs(seen.MeanP - initialMomentum)) : 0
        );
}
