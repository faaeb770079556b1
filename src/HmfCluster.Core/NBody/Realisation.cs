using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Measurements;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Simd;
using HmfCluster.Core.States;

namespace HmfCluster.Core.NBody;

/// <summary>One random sample on its way through the opening and the window, and on until it relaxes.</summary>
internal sealed class Realisation(
    NBodySettings settings,
    GridPoint point,
    int number,
    Threads threads,
    CancellationToken cancellation
) : ILongRun
{
    /// <summary>Up to this time, a default step that loses the energy is shortened, and the run starts again.</summary>
    private const double LastRestart = 1000;

    private const int MostRestarts = 4;

    /// <summary>An observation costs about a third of a step.</summary>
    private const int StepsPerCheck = 16;

    /// <summary>The energy's error peaks between checks, so a run starts again somewhat below its limit.</summary>
    private const double DriftToRestart = 0.85 * Drift.Allowed;

    /// <summary>
    /// About a tenth of a millisecond of work, with a step's fixed cost counted as so many particles.
    /// </summary>
    private const int ParticleStepsPerAdvance = 1 << 17;
    private const int FixedCost = 256;

    private static readonly PointResult NoSample = PointResult.Unsupported(
        "no sample of this start has so little energy; vlasov can start here"
    );

    private readonly Particles particles = new(settings.Particles, Lanes.Fastest, threads);
    private readonly double equilibrium = settings.FollowUntil is null ? double.NaN : settings.EquilibriumAt(point);
    private readonly double energyScale = settings.EnergyScaleAt(point);
    private readonly double initialMomentum = settings.Sample?.MeanP ?? 0;
    private ParticleStepper? stepper;
    private RealisationState state;
    private Meters? meters;

    public PointResult? Result { get; private set; }

    public double Share => Math.Min(1, state.Time / settings.End);

    public IWatcher<ParticleStepper>? Watcher { get; init; }

    /// <summary>What <see cref="Save"/> writes.</summary>
    public static long StateBytes(NBodySettings settings) =>
        Unsafe.SizeOf<RealisationState>()
        + 2 * sizeof(double)
        + 2L * sizeof(int) * settings.Particles
        + (settings.Model.Drive is null ? 0 : Unsafe.SizeOf<Driver>())
        + settings.Measurements.Bytes;

    public void Advance()
    {
        cancellation.ThrowIfCancellationRequested();
        if (stepper is null)
        {
            Begin(restarts: 0);
            return;
        }

        var steps = 1 + ParticleStepsPerAdvance / (settings.Particles + FixedCost);
        for (var i = 0; i < steps && Result is null; i++)
            Step(stepper);
    }

    /// <summary>Goes on after its result is known, which does not change. For a watcher's sake.</summary>
    public void ContinueTo(double time)
    {
        while (stepper is not null && state.Time < time)
        {
            cancellation.ThrowIfCancellationRequested();
            Move(stepper);
            Show(stepper);
        }
    }

    public void Save(Action<ReadOnlySpan<byte>> write)
    {
        var pendingKickTime = stepper?.PendingKickTime ?? throw new InvalidOperationException("It has not begun.");
        write(MemoryMarshal.AsBytes([state]));
        write(MemoryMarshal.AsBytes([stepper.Step, pendingKickTime]));
        write(MemoryMarshal.AsBytes(particles.Angles));
        write(MemoryMarshal.AsBytes(particles.Momenta));
        if (settings.Model.Drive is not null)
            write(MemoryMarshal.AsBytes([stepper.Drive]));
        meters?.WithBytes(stepper, bytes => write(bytes));
    }

    public void Restore(Action<Span<byte>> read)
    {
        Span<double> ofStepper = stackalloc double[2];
        read(MemoryMarshal.AsBytes(new Span<RealisationState>(ref state)));
        read(MemoryMarshal.AsBytes(ofStepper));
        read(MemoryMarshal.AsBytes(particles.Angles));
        read(MemoryMarshal.AsBytes(particles.Momenta));
        var driver = default(Driver);
        if (settings.Model.Drive is not null)
            read(MemoryMarshal.AsBytes(new Span<Driver>(ref driver)));
        stepper = new(particles, settings.Model, step: ofStepper[0], pendingKickTime: ofStepper[1]) { Drive = driver };
        meters = settings.Measurements.Begin();
        meters?.WithBytes(stepper, read);
    }

    public void Dispose() => particles.Dispose();

    private void Begin(int restarts)
    {
        if (settings.StartAt(point, number, cancellation) is not { } start)
        {
            Result = settings.Family.Refusal(point, settings.Model);
            return;
        }

        // A lifetime always takes the safe turn, so that it does not depend on follow_until.
        var choice = start.Steps;
        var takesBoldSteps = settings.FollowUntil is null && settings.Window.TMax <= LastRestart;
        double Turn() => takesBoldSteps ? choice.BoldTurn : choice.SafeTurn((double)point.Energy, settings.Particles);

        // The opening takes each step in two halves, unless they would be too short to keep the force.
        var step = 0.0;
        double FirstStep(double fastest)
        {
            step = choice.ForParticles(settings.Window, settings.Dt, Turn, fastest, restarts);
            return step / 2 >= choice.Shortest ? step / 2 : step;
        }

        stepper = start.Fill(particles, FirstStep);
        if (stepper is null)
        {
            Result = NoSample;
            return;
        }

        var seen = stepper.Observe();
        state = new(settings.Window, step, settings.Model.Energy(seen), restarts);
        meters = settings.Measurements.Begin();
        Show(stepper);
        if (state.IsInWindow)
            state.AddToWindow(stepper.M, seen);
    }

    private void Show(ParticleStepper shown, bool isHalfway = false)
    {
        if (meters is null && Watcher is null)
            return;
        var time = isHalfway ? state.Time + shown.Step : state.Time;
        var weight = state.IsInWindow && !isHalfway ? state.Window.NextWeight : 0;
        var now = new Instant(time, weight, new(time, state.Step), state.LastOfWindow - state.FirstOfWindow, meters)
        {
            IsHalfway = isHalfway,
        };
        meters?.See(now, shown);
        Watcher?.See(now, shown);
    }

    private void Move(ParticleStepper moved)
    {
        var isHalved = moved.Step < state.Step;
        moved.Advance();
        if (isHalved)
        {
            // The first collapses are too fast for a series that sees only whole steps.
            Show(moved, isHalfway: true);
            moved.Advance();
        }

        state.Steps++;
        if (isHalved && state.Time >= Timing.OpeningEnd)
            moved.DoubleStep();
    }

    private void Step(ParticleStepper moved)
    {
        Move(moved);
        var isChecked = state.Steps % StepsPerCheck == 0 || state.Time <= Timing.OpeningEnd;
        Observation? seen = isChecked || (state.IsInWindow && state.Window.WantsObservation) ? moved.Observe() : null;
        if (seen is { } observed)
            state.Drift = state.Drift.After(observed, settings.Model, state.InitialEnergy, initialMomentum);
        if (NeedsShorterStep)
        {
            Begin(state.Restarts + 1);
            return;
        }

        Show(moved);
        if (state.IsInWindow)
            state.AddToWindow(moved.M, seen);
        else if (state.Steps > state.LastOfWindow)
            state.Block.Add(moved.M, seen);

        if (state.Steps == state.LastOfWindow && settings.FollowUntil is null)
            Result = Finish(crossing: null);
        else if (state.Steps == state.EndOfBlock)
            JudgeBlock();
    }

    private bool NeedsShorterStep =>
        state.Drift.Energy > DriftToRestart * energyScale
        && settings.Dt is null
        && state.Time <= LastRestart
        && state.Restarts < MostRestarts;

    /// <summary>The lifetime is the middle of the first block that is past halfway to equilibrium.</summary>
    private void JudgeBlock()
    {
        var indicator = settings.RelaxBy;
        if (state.BlocksDone == 0)
            state.IndicatorInWindow = indicator.Of(state.ToResult());

        var end = settings.Window.TMax + (state.BlocksDone + 1) * Lifetime.Block;
        if (Lifetime.IsPastHalfway(indicator.Of(state.Block), state.IndicatorInWindow, equilibrium))
            Result = Finish(crossing: Math.Round(end - Lifetime.Block / 2, 6));
        else if (end + Lifetime.Block > settings.End * (1 + 1e-12))
            Result = Finish(crossing: null);
        state.StartNextBlock();
    }

    private PointResult Finish(double? crossing)
    {
        var plain = state.ToResult().With(Lifetime.Crossing, crossing);
        var own = settings.Measurements.AddTo(plain, meters?.Columns() ?? ColumnValues.None);
        return EnsembleColumns.AddTo(own.Doubt(state.Drift.Doubt(energyScale)), [own], settings, point);
    }
}
