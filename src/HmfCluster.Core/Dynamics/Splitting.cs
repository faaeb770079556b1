namespace HmfCluster.Core.Dynamics;

/// <summary>How a time step is split into kicks and drifts. Both ways are symplectic.</summary>
internal enum Splitting
{
    /// <summary>Second order: kick 1/2, drift 1, kick 1/2.</summary>
    Strang,

    /// <summary>Fourth order, Chin's scheme 4A: kick 1/6, drift 1/2, kick 2/3, drift 1/2, kick 1/6.</summary>
    ForceGradient,
}

/// <summary>What a splitting moves: a flow, or particles.</summary>
internal interface IKicked
{
    /// <summary>
    /// Kicks for a time in the force F + gradient · ∇(ΣF²/2), and then drifts. Only a middle kick has a gradient.
    /// </summary>
    void KickAndDrift(double kickTime, double gradient, double driftTime);
}

internal static class Splittings
{
    /// <summary>
    /// Takes one step. Its last kick moves no angle, so it is left pending, to be merged with the next step's first.
    /// </summary>
    /// <returns>The time of that kick.</returns>
    public static double Advance(this Splitting splitting, IKicked system, double step, double pendingKickTime)
    {
        if (splitting == Splitting.Strang)
        {
            system.KickAndDrift(pendingKickTime + step / 2, gradient: 0, driftTime: step);
            return step / 2;
        }

        system.KickAndDrift(pendingKickTime + step / 6, gradient: 0, driftTime: step / 2);
        system.KickAndDrift(2 * step / 3, gradient: step * step / 24, driftTime: step / 2);
        return step / 6;
    }
}
