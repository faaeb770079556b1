using HmfCluster.Core.Dynamics;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Theories;

namespace HmfCluster.Core.NBody;

/// <summary>
/// Chooses the time step of <c>n-body</c>. A turn is how many radians a fast particle moves in a step.
/// </summary>
internal static class ParticleStep
{
    /// <summary>Up to this time, a default step that loses the energy is shortened, and the run starts again.</summary>
    public const double LastRestart = 1000;

    /// <summary>Each shortens the step by a quarter, and so its error by two thirds.</summary>
    public const int MostRestarts = 4;

    private const double Shortening = 0.75;

    /// <summary>All 200 random starts of the benchmark 'turns' keep the energy with it up to t = 300.</summary>
    private const double TurnOfShortRun = 1.8;

    /// <summary>At m = 1. It keeps the energy of any start of 16 particles or more up to t = 1e7. Measured.</summary>
    private const double TurnOfLongRun = 0.55;

    /// <summary>A step that divides t_max, given the speed of the sample's fastest particle.</summary>
    public static double For(NBodySettings settings, Start start, double energy, double fastest, int restarts)
    {
        var window = settings.Window;
        var wanted = settings.Dt ?? Turn(settings, start, energy) / start.TypicalTopSpeed;
        var step = Math.Min(wanted, (window.TMax - window.AverageFrom) / Timing.FewestStepsInWindow);
        step = Math.Max(step, StepLimits.Of(start).Shortest);

        // A momentum's integer then has room for twice the fastest speed.
        var longest = Math.Min(TurnOfShortRun / start.TypicalTopSpeed, Math.PI / start.Model.SpeedAfterFall(fastest));
        step = Math.Min(step, longest) * Math.Pow(Shortening, restarts);
        return window.TMax / Math.Ceiling(window.TMax / step - 1e-9);
    }

    /// <summary>
    /// A run that is short enough to start again takes a bold step. A lifetime always takes the safe one, so that it
    /// does not depend on follow_until.
    /// </summary>
    private static double Turn(NBodySettings settings, Start start, double energy)
    {
        // The energy's error grows as the potential energy times the fourth power of the turn.
        var model = start.Model;
        if (settings.FollowUntil is null && settings.Window.TMax <= LastRestart)
            return TurnOfShortRun / Math.Sqrt(Math.Sqrt(model.StrongestForce));

        // The start, equilibrium and the noise of a small sample can each make that energy large.
        var equilibrium = EquilibriumSolver.Magnetisation(model, energy);
        var largestSquare = Math.Min(1, start.M0 * start.M0 + equilibrium * equilibrium + 10.0 / settings.Particles);
        return Math.Min(1, TurnOfLongRun / Math.Sqrt(Math.Sqrt(model.Force(largestSquare))));
    }
}
