using HmfCluster.Core.Dynamics;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Measurements;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Simd;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;
using static System.FormattableString;

namespace HmfCluster.Core.Vlasov.Markers;

/// <summary>
/// The method <c>vlasov-markers</c>. Its runs are counted in doublings of the user's markers, each of which shortens
/// the step too. A run's error is estimated from the two before it, so refining costs one new run for each doubling.
/// </summary>
internal sealed class MarkerSolver(
    Model model,
    Family family,
    Timing timing,
    MeasurementSet measurements,
    int markers,
    bool estimateError,
    double? tolerance,
    int maxMarkers
) : ISolver
{
    private const string Fix = "raise markers, or use vlasov";

    /// <summary>A quarter of the fewest still fills a vector.</summary>
    private const int Fewest = 4 * Lanes.Widest;
    private const int DefaultMarkers = 4096;
    private const int Limit = 1 << 24;

    /// <summary>
    /// 2^(1/4): the error of the fourth-order step halves with each doubling, as that of the lattice about does.
    /// </summary>
    private const double StepRatio = 1.189207115002721;

    private readonly MarkerLattice lattice = MarkerLattice.Golden();

    public static MethodKind Kind { get; } =
        new("vlasov-markers", 4, MethodRole.Simulation, Configure) { Corrections = [StepChoice.BolderSteps] };

    public Model Model => model;

    Family ISolver.Family => family;

    public double RelativeCost => timing.TMax / timing.Dt * markers;

    public MeasurementSet Measurements => measurements;

    public long ScratchBytes =>
        measurements.Bytes + MarkerLattice.BytesPerMarker * (tolerance is null ? markers : maxMarkers);

    public ImmutableArray<Order> OrdersOf(PointResult result) => Order.InFlow(result);

    public string? ChangeOfStart(GridPoint point) => Seeds.InFlow(family, model, point);

    public PointResult Solve(GridPoint point, CancellationToken cancellation) =>
        family.At(point, model) is { } start ? Solve(start, cancellation).Result : family.Refusal(point, model);

    public PointTrace Trace(GridPoint point, TraceRequest request, CancellationToken cancellation)
    {
        if (family.At(point, model) is not { } start)
            return PointTrace.Only(family.Refusal(point, model));
        var (result, doublings) = Solve(start, cancellation);
        var recorder = new Recorder(start, measurements, request);
        Run(start, doublings, new(cancellation, Recorder: recorder));
        return recorder.ToTrace(result);
    }

    private static MarkerSolver Configure(SettingReader keys)
    {
        var (family, model) = Family.ReadWithModel(keys);
        var markers = keys.Whole(Key.Whole("markers", DefaultMarkers, Fewest, Limit));
        var timing = Timing.Read(keys, defaultDt: 1);
        model = model.WithDrive(keys, timing);
        var estimate = keys.Flag(Key.Flag("estimate_error", true));
        var tolerance = keys.OptionalNumber(Key.Number("tolerance", fallback: null, 1e-15, 1));
        var capKey = Key.Whole("max_markers", Math.Max(markers, 1 << 18), Fewest, Limit);
        keys.Offer(capKey);
        var cap = tolerance is null && !keys.Has(capKey.Name) ? markers : keys.Whole(capKey);
        keys.Require(estimate || tolerance is null, "tolerance", "tolerance needs estimate_error = true");
        keys.Require(
            keys.Has("tolerance") || !keys.Has("max_markers"),
            "max_markers",
            "max_markers has no effect without a tolerance"
        );
        keys.Require(cap >= markers, "max_markers", $"max_markers ({cap}) must be at least markers ({markers})");
        var measurements = MeasurementSet.Read(keys, family, model, timing);
        return new(measurements.Watching(model), family, timing, measurements, markers, estimate, tolerance, cap);
    }

    private (PointResult Result, int Doublings) Solve(Start start, CancellationToken cancellation)
    {
        var (result, doublings) = Refine(start, cancellation);
        var steps = StepChoice.For(start);
        var noted = result
            .Remark(steps.RemarkOn(timing.Dt))
            .Remark(start.Remark)
            .Remark(measurements.RemarkOnSpacing(steps.FastestLine));
        return (noted, doublings);
    }

    private (PointResult Result, int Doublings) Refine(Start start, CancellationToken cancellation)
    {
        FlowRun At(int doublings) => Run(start, doublings, new(cancellation, WantsState: doublings >= 0));

        if (!estimateError)
        {
            var suitsDefaults = markers >= DefaultMarkers && timing.SuitsDefaults && model.SuitsDefaults;
            return (Unreported(new(At(0), suitsDefaults ? [] : [At(-1), At(-2)], Fix)), 0);
        }

        var coarsest = At(-2);
        var coarse = At(-1);
        for (var doublings = 0; ; doublings++)
        {
            var fine = At(doublings);
            var result = Reported(new(fine, [coarse, coarsest], Fix), CountAt(doublings));
            if (tolerance is null || result.Error is not { } error)
                return (result, doublings);
            var isAccurate = error <= Math.Min(tolerance.Value, ErrorEstimate.LargestTrusted);
            if (isAccurate && MarkerNoise.AreEnough(CountAt(doublings), timing))
                return (result, doublings);
            if ((long)markers << (doublings + 1) > maxMarkers)
            {
                var doubt = Invariant(
                    $"not converged: error {error:G2} with {CountAt(doublings)} markers; raise max_markers"
                );
                return (result.Doubt(doubt), doublings);
            }

            coarsest = coarse;
            coarse = fine;
        }
    }

    private PointResult Unreported(SelfCheck check)
    {
        var doubt = check.Fine.Orders.Any(MarkerNoise.GrewFromNothing)
            ? "m grew from near zero, which noise can cause: set estimate_error = true, or use vlasov"
            : check.UnreportedDoubt(check.InWindow);
        return Completed(check.Fine.ToResult(model, null).Doubt(doubt).Remark(ErrorEstimate.None), check, CountAt(0));
    }

    private PointResult Reported(SelfCheck check, int count)
    {
        var doubt =
            check.OnTheWay > check.InWindow
                ? $"the course of m(t) depends on the number of markers, as when their noise tips a state over: {Fix}"
                : check.Doubt;
        return Completed(check.Fine.ToResult(model, check.Error).Doubt(doubt), check, count);
    }

    /// <summary>Adds what a finite number of markers leaves in doubt, and the state.</summary>
    private PointResult Completed(PointResult result, SelfCheck check, int count)
    {
        var isNoise = MarkerNoise.HidesDeviation(check.Fine, count);
        var noted = result
            .Doubt(MarkerNoise.RelaxationDoubt(count, timing, "markers"))
            .Remark(isNoise ? $"{MarkerNoise.DeviationIsNoise}: use vlasov" : null);
        return measurements.AddOfSolvers(check.AddStateTo(noted, model), check.Measured);
    }

    private int CountAt(int doublings) => Lanes.RoundUp((int)Math.ScaleB(markers, doublings));

    private FlowRun Run(Start start, int doublings, Observers observers)
    {
        var factor = Enumerable
            .Range(0, Math.Abs(doublings))
            .Aggregate(1.0, (share, _) => doublings > 0 ? share / StepRatio : share * StepRatio);
        var choice = StepChoice.For(start);
        var steps = choice.Scaled(choice.ForOneSolver(timing), factor);
        return lattice.Run(start, CountAt(doublings), steps, observers with { Measurements = measurements });
    }
}
