using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Vlasov.Markers;

namespace HmfCluster.Core.Vlasov.CrossChecked;

/// <summary>
/// The order in which <c>vlasov</c> refines. The markers climb a level, and then their check does, until the result is
/// ok, too few runs are left to make it so, or the point is seen to be chaotic.
/// </summary>
/// <param name="Model">The forces that the particles move in.</param>
/// <param name="Timing">When m is averaged, and the longest step that the user allows.</param>
/// <param name="Tolerance">How closely the two solvers must agree on m.</param>
/// <param name="MaxLevel">The finest level that may be run.</param>
internal sealed record Ladder(Model Model, Timing Timing, double Tolerance, int MaxLevel)
{
    public const double DefaultTolerance = 0.01;
    public const int DefaultMaxLevel = 4;

    /// <summary>If m, without its oscillations, never passes this, no cluster is left to be sensitive.</summary>
    private const double Cluster = 0.1;

    /// <summary>
    /// Runs one solver at a level. A run that only checks the one above it need not observe the state.
    /// </summary>
    public delegate (FlowRun Run, bool IsGrid) Solver(int level, bool wantsState);

    /// <summary>
    /// A finer run seldom divides the error of chaos by more than this. The benchmark 'ladder' shows the trade:
    /// less saves time, and gives up points that would have settled.
    /// </summary>
    public double GainOfRun { get; init; } = 1.3;

    /// <summary>How much error chaos can explain, per unit that it moves both solvers. Also from 'ladder'.</summary>
    public double ErrorPerMove { get; init; } = 1.5;

    /// <summary>A narrow start is sensitive once a solver moves by so many tolerances. See 'ladder'.</summary>
    public double SensitiveMove { get; init; } = 1.5;

    /// <summary>Its two agreements in a row count from this level up. See 'ladder'.</summary>
    public int ConfirmingLevel { get; init; } = 2;

    public double WeightOfMove { get; init; } = Agreement.ChosenWeightOfMove;

    /// <summary>Levels whose markers would not last the run are skipped.</summary>
    private int FirstLevel =>
        Enumerable
            .Range(1, MaxLevel)
            .FirstOrDefault(level => MarkerNoise.AreEnough(Level.All[level].Markers, Timing), MaxLevel);

    /// <summary>At most a fifth of the threshold, so that the phase is decided at most points.</summary>
    public static double DefaultToleranceIn(Model model) =>
        Math.Min(DefaultTolerance, (double)((decimal)model.Threshold / 5));

    /// <param name="m0">That of the start.</param>
    /// <param name="markers">Runs them at a level.</param>
    /// <param name="check">Runs their check.</param>
    /// <param name="needsMore">Whether a measurement wants finer runs than m does.</param>
    public Agreement Climb(double m0, Solver markers, Solver check, Func<Agreement, bool>? needsMore = null)
    {
        bool IsDone(Agreement now) => !now.Shortfalls(Timing).Any() && needsMore?.Invoke(now) != true;

        var now = Judged(new(Begin(markers), Begin(check), Tolerance, WeightOfMove), m0);
        while (!IsDone(now) && RunsLeft(now) >= RunsNeeded(now) && !IsChaotic(now))
        {
            var before = now with { EarlierError = now.Check.Level >= ConfirmingLevel ? now.Error : null };

            // The markers go first, so the check's steps are always the longer ones.
            now =
                now.Check.Level < now.Markers.Level
                    ? before with
                    {
                        Check = Next(now.Check, check),
                    }
                    : before with
                    {
                        Markers = Next(now.Markers, markers),
                    };
            now = Judged(now, m0);
        }

        return now;
    }

    private static LastTwoRuns Next(LastTwoRuns runs, Solver solver)
    {
        var (run, isGrid) = solver(runs.Level + 1, wantsState: true);
        return new(runs.Level + 1, Fine: run, Coarse: runs.Fine, isGrid);
    }

    private static bool HasCluster(FlowRun run) => run.Orders.Any(order => order.History.Any(m => m >= Cluster));

    /// <summary>A sensitive point whose solvers still disagree, at levels that count, has yet to agree twice.</summary>
    private int RunsNeeded(Agreement now) =>
        now.IsSensitive && now.Check.Level >= ConfirmingLevel && now.Error > now.Limit ? 2 : 1;

    private int RunsLeft(Agreement now) => 2 * MaxLevel - now.Markers.Level - now.Check.Level;

    private LastTwoRuns Begin(Solver solver)
    {
        var (run, isGrid) = solver(FirstLevel - 1, wantsState: false);
        return Next(new(FirstLevel - 1, run, run, isGrid), solver);
    }

    /// <summary>
    /// The m of a sensitive point scatters by a few hundredths from run to run, so of several tries one often agrees
    /// by chance. It stays sensitive, however calm its later runs look.
    /// </summary>
    private Agreement Judged(Agreement now, double m0)
    {
        var move = Math.Max(now.Markers.Move, now.Check.Move);
        var hasMoved = move > SensitiveMove * Math.Max(now.Limit, DefaultTolerance);
        var hasCluster = HasCluster(now.Markers.Fine) || HasCluster(now.Check.Fine);
        return now with { IsSensitive = now.IsSensitive || (m0 >= StepChoice.NarrowFrom && hasMoved && hasCluster) };
    }

    /// <summary>
    /// Whether chaos leaves more error than the remaining runs could remove. An error that only one solver's move
    /// explains is that solver's own, and may vanish at the next level.
    /// </summary>
    private bool IsChaotic(Agreement now)
    {
        // Coarse runs, and two lattices with their long steps, differ without any chaos.
        var canTell = now.Check.IsGrid && now.Check.Level >= 2;
        var wantsEveryLevel = MaxLevel > DefaultMaxLevel;
        if (!canTell || wantsEveryLevel)
            return false;

        var ofChaos = Math.Min(now.Error, ErrorPerMove * Math.Min(now.Markers.Move, now.Check.Move));
        return ofChaos > Math.Max(now.Limit, DefaultTolerance) * Math.Pow(GainOfRun, RunsLeft(now));
    }
}
