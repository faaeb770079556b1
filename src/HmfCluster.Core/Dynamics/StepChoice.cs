using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Theories;
using static System.FormattableString;

namespace HmfCluster.Core.Dynamics;

/// <summary>
/// The time steps that suit a start, for every dynamical method. A turn is how many radians a fast particle moves in a
/// step.
/// </summary>
internal sealed class StepChoice(
    Model model,
    double m0,
    double typicalTopSpeed,
    double speedOfBeams,
    Splitting splitting
)
{
    /// <summary>The range of the key <c>dt</c>.</summary>
    public const double LowestKey = 1e-5;
    public const double HighestKey = 2;

    /// <summary>A start from this m0 up collapses so deeply that it magnifies every error.</summary>
    public const double NarrowFrom = 0.94;

    /// <summary>A beam with less than the rest of the mass makes too faint a line to matter.</summary>
    public const double ShareBelowBeams = 0.999;

    /// <summary>The longest step still resolves a line this much faster than the typical top speed.</summary>
    private const double RoomForLines = 1.15;

    // Of a force-gradient step.
    private const double LeastTurn = 0.05;
    private const double MostTurn = 1.7;

    /// <summary>All 200 random starts of the benchmark 'turns' keep the energy with it up to t = 300.</summary>
    private const double TurnOfShortRun = 1.8;

    /// <summary>At m = 1. It keeps the energy of any start of 16 particles or more up to t = 1e7. Measured.</summary>
    private const double TurnOfLongRun = 0.55;

    /// <summary>Each restart shortens the particles' step by a quarter, and so its error by two thirds.</summary>
    private const double Shortening = 0.75;

    /// <summary>
    /// The check's steps over the markers'. Its step's error is then 2.4 times theirs, so their distance shows it.
    /// </summary>
    private const double RatioOfCheck = 1.25;

    // Bold steps of a flow, as shares of the longest. Their errors are well below those of the default
    // resolutions. The benchmark 'errors' holds them to that.
    private const double BoldOpening = 0.75;
    private const double BoldWindow = 1.25;
    private const double BoldMiddle = 1.55;

    private const double WeakField = 0.01;

    /// <summary>Beyond this share, a step resonates with the fast particles, and the energy drifts.</summary>
    private const double BoldestMiddle = 1.75;

    // The radians that a bold step may take of the fastest swing in the well. A cold state's m has a bias beyond them.
    private const double SwingOfOneSolver = 0.85;
    private const double SwingInWindow = 1;
    private const double SwingInMiddle = 1.1;

    /// <summary>
    /// How fast the force on a fast particle turns. A drive counts twice, so that |m| is sampled well.
    /// </summary>
    private readonly double speed =
        Math.Max(typicalTopSpeed * model.Waviness, model.IsWatchedClosely ? speedOfBeams / RoomForLines : 0)
        + 2 * model.WholeField.Frequency;

    public static Correction BolderSteps { get; } =
        new(new(1, 3), "the steps were shorter, so its results differ within their error");

    /// <summary>
    /// Its error is already below rounding. The kicks of a far shorter step would round to nothing, and lose the force.
    /// Strang's step is of second order, so it must be shorter to be as good.
    /// </summary>
    public double Shortest => (splitting == Splitting.Strang ? LeastTurn / 10 : LeastTurn) / speed;

    /// <summary>The highest angular frequency that m may swing at: a beam's, or twice the drive's.</summary>
    public double FastestLine => Math.Max(speedOfBeams, 2 * model.WholeField.Frequency);

    /// <summary>What a step can follow of the faster particles.</summary>
    public double Longest => (splitting == Splitting.Strang ? MostTurn / 3 : MostTurn) / speed;

    /// <summary>
    /// Whether flows may take bold steps. A strong field, a drive or other couplings make their errors larger. But a
    /// weak field must take the steps of none, as its response is the difference between the two.
    /// </summary>
    private bool MayBeBold =>
        splitting == Splitting.ForceGradient && !model.FollowsM2 && model.WholeField.Largest <= WeakField;

    /// <summary>From 0 for a start that is narrow in θ or in p, up to 1 for one that needs no special care.</summary>
    private double Width { get; init; }

    /// <summary>A turn for particles that can start again if it loses the energy.</summary>
    public double BoldTurn => TurnOfShortRun / Math.Sqrt(model.SpeedScale / model.SpeedOfCouplings);

    public static StepChoice For(Start start, Splitting splitting = Splitting.ForceGradient) =>
        new(start.Model, start.M0, start.TypicalTopSpeed, start.SpeedOfBeams, splitting)
        {
            Width = Math.Clamp(Math.Min((NarrowFrom - start.M0) / 0.1, Math.Sqrt(start.MeanSquareP) / 0.2), 0, 1),
        };

    /// <summary>What a user who gave this dt should know, if anything.</summary>
    public string? RemarkOn(double? dt) =>
        dt < Shortest ? Invariant($"dt was raised to {Shortest:G2}, as a shorter step only adds rounding") : null;

    /// <summary>The steps of a single solver. None is longer than the key's dt.</summary>
    public Timing ForOneSolver(Timing keys)
    {
        // Orbits are faster in a stronger force, and Strang's step keeps its share of one.
        var step = splitting == Splitting.Strang ? keys.Dt / Math.Max(1, model.SpeedScale * model.Waviness) : keys.Dt;
        step = Math.Clamp(step, Shortest, Longest);
        var boldness = MayBeBold ? Width : 0;
        double Step(double share, double swing) =>
            Math.Clamp(keys.Dt, step, Math.Max(step, Bold(double.Lerp(1, share, boldness), swing)));
        return keys with
        {
            OpeningDt = Math.Max(step / 3 * (1 + boldness), Shortest),
            MiddleDt = boldness > 0 ? Step(BoldMiddle, SwingInMiddle) : step,
            Dt = boldness > 0 ? Step(BoldWindow, SwingOfOneSolver) : step,
        };
    }

    /// <summary>The steps of markers in <c>vlasov</c>. With those of their check, none passes the key's dt.</summary>
    /// <param name="keys">The window, and that dt.</param>
    /// <param name="inOpening">The step in the opening, as a share of the longest.</param>
    /// <param name="later">The step after it, as the same share.</param>
    /// <param name="takesBoldSteps">Whether to take bold steps in place of those, where the start allows it.</param>
    public Timing ForMarkers(Timing keys, double inOpening, double later, bool takesBoldSteps)
    {
        var cap = Math.Max(keys.Dt, Shortest) / RatioOfCheck;
        double Step(double careful, double bold) =>
            Math.Min(cap, Math.Max(careful * Longest, takesBoldSteps && MayBeBold ? bold : 0));
        return keys with
        {
            OpeningDt = Step(inOpening, double.Lerp(inOpening, BoldOpening, Width) * Longest),
            MiddleDt = Step(later, Bold(double.Lerp(later, BoldMiddle, Width), SwingInMiddle)),
            Dt = Step(later, Bold(double.Lerp(later, BoldWindow, Width), SwingInWindow)),
        };
    }

    public Timing ForCheck(Timing ofMarkers) => Scaled(ofMarkers, RatioOfCheck);

    /// <summary>The steps of a coarser or a finer run. A bold middle has little room to grow.</summary>
    public Timing Scaled(Timing steps, double factor)
    {
        var scaled = steps.WithStepsTimes(factor);
        var boldest = Math.Max(scaled.Dt, Bold(BoldestMiddle, RatioOfCheck * SwingInWindow));
        return scaled with { MiddleDt = Math.Min(scaled.MiddleDt, boldest) };
    }

    /// <summary>A turn that keeps the energy of so many particles, however long they run.</summary>
    public double SafeTurn(double energy, int particles)
    {
        if (model.FollowsM2 || model.Drive is not null)
            return TurnOfLongRun * BoldTurn / TurnOfShortRun;

        // The energy's error grows as the potential energy times the fourth power of the turn. The start, equilibrium
        // and the noise of a small sample can each make that energy large.
        var equilibrium = EquilibriumSolver.Magnetisation(model, energy);
        var largestSquare = Math.Min(1, m0 * m0 + equilibrium * equilibrium + 10.0 / particles);
        return Math.Min(1, TurnOfLongRun / Math.Sqrt(Math.Sqrt(model.Force(largestSquare))));
    }

    /// <summary>The step of particles. It divides t_max.</summary>
    /// <param name="window">Must hold enough steps.</param>
    /// <param name="dt">The key. Null to go by the turn.</param>
    /// <param name="turn">Gives <see cref="BoldTurn"/> or <see cref="SafeTurn"/>.</param>
    /// <param name="fastest">The speed of the sample's fastest particle.</param>
    /// <param name="restarts">How often the run has lost its energy and started again.</param>
    public double ForParticles(Timing window, double? dt, Func<double> turn, double fastest, int restarts)
    {
        var step = Math.Min(dt ?? turn() / speed, (window.TMax - window.AverageFrom) / Timing.FewestStepsInWindow);
        step = Math.Max(step, Shortest);

        // A momentum's integer then has room for twice the fastest speed.
        var longest = Math.Min(TurnOfShortRun / speed, Math.PI / model.SpeedAfterFall(fastest));
        step = Math.Min(step, longest) * Math.Pow(Shortening, restarts);
        return window.TMax / Math.Ceiling(window.TMax / step - 1e-9);
    }

    private double Bold(double share, double swing) => Math.Min(share * Longest, swing / model.SpeedScale);
}
