using HmfCluster.Core.Dynamics;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Vlasov;

/// <summary>
/// A discrete f(θ, p), in scratch memory. It stores half of the plane: the rest follows from f(θ, p) = f(−θ, −p).
/// </summary>
internal interface IFlow : IDisposable
{
    /// <summary>How many points stand for f on the whole plane. Null for a grid, which has no noise.</summary>
    int? SampleSize => null;

    /// <summary>
    /// Kicks; drifts, θ ← θ + time · p; and measures the new angles. They are one call so that they can be one pass.
    /// </summary>
    AngleMeans KickDriftMeasure(in Kick kick, double driftTime);

    AngleMeans MeasureAngles() => KickDriftMeasure(Kick.None, driftTime: 0);

    /// <summary>
    /// The whole f as it would be after a kick without a gradient, with any far tail that the flow leaves out.
    /// </summary>
    Observation Observe(Kick kick);

    /// <summary>∫f² and ∫f³, which the Vlasov equation keeps. Null for a flow that has no f of its own.</summary>
    (double Second, double Third)? Casimirs() => null;

    IFlow Copy();

    /// <summary>The stored half, as point masses that add up to the whole mass.</summary>
    IEnumerable<(double Theta, double P, double Mass)> Parcels();

    /// <summary>Bins over the whole plane that suit a picture of this flow, or the mean of so many.</summary>
    PlaneBins Bins(int samples);
}
