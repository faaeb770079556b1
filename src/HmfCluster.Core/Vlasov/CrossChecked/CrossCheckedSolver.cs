using HmfCluster.Core.Dynamics;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Measurements;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;
using HmfCluster.Core.Vlasov.Grid;
using HmfCluster.Core.Vlasov.Markers;

namespace HmfCluster.Core.Vlasov.CrossChecked;

/// <summary>
/// The method <c>vlasov</c>. Markers fail by their noise, and a grid by its diffusion, so where the two agree both are
/// likely right. It runs them at ever finer levels until they do.
/// </summary>
internal sealed class CrossCheckedSolver(Family family, Ladder ladder) : ISolver
{
    /// <summary>No level's step is as long as this.</summary>
    private const double NoCap = StepChoice.HighestKey;

    private readonly MarkerLattice lattice = MarkerLattice.Golden();
    private readonly MarkerLattice secondLattice = MarkerLattice.Silver();

    public static MethodKind Kind { get; } =
        new("vlasov", 3, MethodRole.Simulation, Configure)
        {
            Components = [GridSolver.Kind, MarkerSolver.Kind],
            Corrections = [new(new(1, 3), "a narrow start could be ok by chance, and m_std far too large")],
        };

    public MeasurementSet Measurements { get; init; } = new([], new(ladder.Timing));

    public Ladder Ladder => ladder;

    public Model Model => ladder.Model;

    Family ISolver.Family => family;

    public double RelativeCost => Timing.TMax / Math.Min(1, Timing.Dt);

    // The markers, and building their lattice, take more than the grid.
    public long ScratchBytes => Measurements.Bytes + MarkerLattice.BytesPerMarker * Level.All[ladder.MaxLevel].Markers;

    private Timing Timing => ladder.Timing;

    public static CrossCheckedSolver AtDefaults(Model model, Family family) =>
        new(
            family,
            new(model, Timing.ReadWindow(new([]), NoCap), Ladder.DefaultToleranceIn(model), Ladder.DefaultMaxLevel)
        );

    public ImmutableArray<Order> OrdersOf(PointResult result) => Order.InFlow(result);

    public string? ChangeOfStart(GridPoint point) => Seeds.InFlow(family, Model, point);

    public PointResult Solve(GridPoint point, CancellationToken cancellation) =>
        family.At(point, Model) is { } start
            ? ResultOf(Climb(start, cancellation), start)
            : family.Refusal(point, Model);

    /// <summary>The history of the check at its last level, with the markers' m beside it.</summary>
    public PointTrace Trace(GridPoint point, TraceRequest request, CancellationToken cancellation)
    {
        if (family.At(point, Model) is not { } start)
            return PointTrace.Only(family.Refusal(point, Model));

        var last = Climb(start, cancellation);
        var ofMarkers = new Recorder(start, Measurements, request: null);
        var ofCheck = new Recorder(start, Measurements, request);
        RunMarkers(start, last.Markers.Level, new(cancellation, Recorder: ofMarkers));
        RunCheck(start, last.Check.Level, new(cancellation, Recorder: ofCheck) { Measurements = Measurements });
        return ofCheck.ToTrace(ResultOf(last, start), ofMarkers);
    }

    public FlowRun RunMarkers(Start start, int index, Observers observers)
    {
        var level = Level.All[index];
        return lattice.Run(
            start,
            level.Markers,
            level.StepsFor(start, Timing, TakesBoldSteps(index)).MarkerSteps,
            observers
        );
    }

    public (FlowRun Run, bool IsGrid) RunCheck(Start start, int index, Observers observers)
    {
        var level = Level.All[index];
        var steps = level.StepsFor(start, Timing, TakesBoldSteps(index)).CheckSteps;
        if (level.GridFor(start) is var (mesh, cells))
            return (GridRun.Run(Model, mesh, cells, Splitting.ForceGradient, steps, observers), IsGrid: true);

        // With another count too, as all lattices of one count are the same on a start that is a line.
        return (secondLattice.Run(start, level.Markers / 4 * 5, steps, observers), IsGrid: false);
    }

    private static CrossCheckedSolver Configure(SettingReader keys)
    {
        var (family, model) = Family.ReadWithModel(keys);
        var tolerance = keys.Number(Key.Number("tolerance", Ladder.DefaultToleranceIn(model), 1e-5, 1));
        if (!keys.Has("tolerance") && tolerance < Ladder.DefaultTolerance)
            keys.Remark(
                "a threshold below its default lowers the tolerance of vlasov to a fifth of it, so each "
                    + "such threshold solves its points anew; give tolerance to solve them once"
            );
        var maxLevel = keys.Whole(Key.Whole("max_level", Ladder.DefaultMaxLevel, 1, Level.All.Length - 1));
        var dt = keys.OptionalNumber(Keys.Dt);
        var window = Timing.ReadWindow(keys, dt ?? NoCap);
        model = model.WithDrive(keys, window);
        var measurements = MeasurementSet.Read(keys, family, model, window, isCrossChecked: true);
        return new(family, new(measurements.Watching(model), window, tolerance, maxLevel))
        {
            Measurements = measurements,
        };
    }

    /// <summary>Bold steps are the same at every level, so they suit only the default accuracy.</summary>
    private bool TakesBoldSteps(int level) =>
        level <= Ladder.DefaultMaxLevel && ladder.Tolerance >= Ladder.DefaultTolerance && !Measurements.NeedsShortSteps;

    private Agreement Climb(Start start, CancellationToken cancellation)
    {
        Observers Watching(bool wantsState) => new(cancellation, wantsState) { Measurements = Measurements };
        return ladder.Climb(
            start.M0,
            markers: (level, wantsState) => (RunMarkers(start, level, Watching(wantsState)), IsGrid: false),
            check: (level, wantsState) => RunCheck(start, level, Watching(wantsState)),
            needsMore: now => Measurements.NeedsFinerRuns([now.Markers.Measured, now.Check.Measured])
        );
    }

    private PointResult ResultOf(Agreement last, Start start)
    {
        var steps = StepChoice.For(start);
        var result = last.ToResult(Model, Timing)
            .Remark(steps.RemarkOn(Timing.Dt))
            .Remark(start.Remark)
            .Remark(Measurements.RemarkOnSpacing(steps.FastestLine));
        double MissOf(LastTwoRuns runs) => Math.Abs(runs.Fine.MStd - result.MStd ?? 0);
        var isOfMarkers = !last.Check.Fine.ResolvesStart || MissOf(last.Markers) < MissOf(last.Check);
        return Measurements.AddOfSolvers(
            result,
            last.Markers.Measured with
            {
                HasSwingOfRow = isOfMarkers,
            },
            last.Check.Measured
        );
    }
}
