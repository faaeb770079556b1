using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Theories;
using HmfCluster.Core.Vlasov;
using static System.FormattableString;

namespace HmfCluster.Core.NBody;

/// <summary>What all realisations of an <c>n-body</c> method share.</summary>
/// <param name="Model">The field.</param>
/// <param name="Family">The shapes that the particles are drawn from.</param>
/// <param name="Particles">N.</param>
/// <param name="RandomSeed">Picks the ensemble.</param>
/// <param name="Window">When |m| is averaged.</param>
/// <param name="Dt">The longest step. Null to choose one that keeps the energy.</param>
/// <param name="FollowUntil">How long to wait for relaxation. Null to stop at the window's end.</param>
internal sealed record NBodySettings(
    Model Model,
    Family Family,
    int Particles,
    int RandomSeed,
    Timing Window,
    double? Dt,
    double? FollowUntil
)
{
    public const string ParticlesKey = "particles";
    public const int MostParticles = 100_000_000;

    private const double LongestRun = 1e10;

    /// <summary>
    /// How many radians a fast particle may turn in a step at m = 1, so that the energy holds to 7e-5. Measured.
    /// </summary>
    private const double TurnAtFullForce = 0.55;

    /// <summary>When a realisation ends at the latest.</summary>
    public double End => FollowUntil ?? Window.TMax;

    public static NBodySettings Read(SettingReader keys)
    {
        var family = Family.Read(keys);
        var model = Model.Read(keys);
        var particles = keys.Integer(ParticlesKey, 10_000, 2, MostParticles);
        var randomSeed = keys.Integer("random_seed", 1, 0, int.MaxValue);
        var window = Timing.ReadWindow(keys, dt: 1, LongestRun);
        var dt = keys.OptionalNumber("dt", StepLimits.LowestKey, StepLimits.HighestKey);
        var followUntil = keys.OptionalNumber("follow_until", 0, LongestRun);
        if (!keys.Faulty("t_max"))
        {
            var earliest = window.TMax + Lifetime.Block;
            keys.Require(
                !(followUntil < earliest),
                "follow_until",
                Invariant($"follow_until ({followUntil}) must be at least {earliest}: ")
                    + Invariant($"one block of {Lifetime.Block} after t_max")
            );
        }

        return new(model, family, particles, randomSeed, window, dt, followUntil);
    }

    /// <summary>
    /// Each number of particles has samples of its own, so that the points of a curve against it are independent.
    /// </summary>
    public RandomStream RandomFor(GridPoint point, int realisation)
    {
        const decimal Whole = 1e12m;
        long[] labels = [RandomSeed, (long)(point.M0 * Whole), (long)(point.Energy * Whole), Particles, realisation];
        return labels.Aggregate(default(RandomStream), (stream, label) => stream.Branch(label));
    }

    /// <summary>A step that divides t_max, given the speed of the sample's fastest particle.</summary>
    public double StepFor(Start start, double energy, double fastest)
    {
        var limits = StepLimits.Of(start);
        var wanted = Math.Min(
            Dt ?? StepThatKeepsEnergy(start, energy),
            (Window.TMax - Window.AverageFrom) / Timing.FewestStepsInWindow
        );

        // A momentum's integer then has room for twice the fastest speed.
        var longest = Math.Min(limits.Longest, Math.PI / Model.SpeedAfterFall(fastest));
        var step = Math.Min(Math.Max(wanted, limits.Shortest), longest);
        return Window.TMax / Math.Ceiling(Window.TMax / step - 1e-9);
    }

    /// <summary>
    /// The energy's error grows as the potential energy times the fourth power of the turn in a step. The start,
    /// equilibrium and the noise of a small sample can each make that potential large.
    /// </summary>
    private double StepThatKeepsEnergy(Start start, double energy)
    {
        var equilibrium = EquilibriumSolver.Magnetisation(Model, energy);
        var largestSquare = Math.Min(1, start.M0 * start.M0 + equilibrium * equilibrium + 10.0 / Particles);
        var turn = TurnAtFullForce / Math.Sqrt(Math.Sqrt(largestSquare + Model.Field));
        return Math.Min(1, turn) / start.TypicalTopSpeed;
    }
}
