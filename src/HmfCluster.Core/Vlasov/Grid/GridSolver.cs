using HmfCluster.Core.Dynamics;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Measurements;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;
using static System.FormattableString;

namespace HmfCluster.Core.Vlasov.Grid;

/// <summary>The method <c>vlasov-grid</c>: a semi-Lagrangian scheme, as in the paper.</summary>
internal sealed class GridSolver(
    Model model,
    Family family,
    Splitting splitting,
    Timing timing,
    MeasurementSet measurements,
    int nTheta,
    int nP,
    double? pMax,
    bool estimateError
) : ISolver
{
    public const int MaxCells = 1 << 26;

    /// <summary>Fitted. All grids share a bias from numerical diffusion, which their differences understate.</summary>
    private const double ErrorFactor = 1.9;

    private const string Fix = "raise n_theta and n_p, or use vlasov";
    private const int DefaultColumns = 256;
    private const double MassLossAllowed = 1e-4;

    private static readonly PointResult NoStart = PointResult.Unsupported(
        "the start is narrower than a cell or wider than the box; vlasov-markers can start here"
    );

    public static MethodKind Kind { get; } = new("vlasov-grid", 3, MethodRole.Simulation, Configure);

    public Model Model => model;

    Family ISolver.Family => family;

    public MeasurementSet Measurements => measurements;

    public long ScratchBytes =>
        measurements.Bytes
        + GridCells.Bytes(new(nTheta, nP, pMax ?? Mesh.BoxFor(model, 0)), timing.Dt, timing.Dt * model.StrongestForce);

    public double RelativeCost => timing.TMax / timing.Dt * nTheta * nP;

    public ImmutableArray<Order> OrdersOf(PointResult result) => Order.InFlow(result);

    public string? ChangeOfStart(GridPoint point) => Seeds.InFlow(family, model, point);

    public PointResult Solve(GridPoint point, CancellationToken cancellation) =>
        Solve(point, new Observers(cancellation));

    public PointTrace Trace(GridPoint point, TraceRequest request, CancellationToken cancellation)
    {
        if (family.At(point, model) is not { } start)
            return PointTrace.Only(family.Refusal(point, model));
        var recorder = new Recorder(start, measurements, request);
        return recorder.ToTrace(Solve(point, new Observers(cancellation, Recorder: recorder)));
    }

    private static GridSolver Configure(SettingReader keys)
    {
        var (family, model) = Family.ReadWithModel(keys);
        var nTheta = keys.Whole(Key.Whole("n_theta", DefaultColumns, 16, 1 << 14));
        var nP = keys.Whole(Key.Whole("n_p", 2 * DefaultColumns, 16, 1 << 15) with { MultipleOf = 2 });
        var pMax = keys.OptionalNumber(Key.Number("p_max", fallback: null, 0.01, 1000));
        var splitting = ReadSplitting(keys);
        var timing = Timing.Read(keys, Math.Min(DefaultDt(splitting), StepInBox(pMax / model.StrongestForce)));
        model = model.WithDrive(keys, timing);
        keys.Require(
            nTheta * nP <= MaxCells,
            "n_p",
            Invariant($"n_theta * n_p is {nTheta * nP:N0} cells; the limit is {MaxCells:N0}")
        );

        var kick = timing.Dt * model.StrongestForce;
        var kickName = $"dt{model.TimesStrongestForce}";
        keys.Require(
            !(pMax < kick),
            "p_max",
            Invariant($"p_max ({pMax}) must be at least {kickName} ({kick}), or one kick empties the box")
        );
        var estimateError = keys.Flag(Key.Flag("estimate_error", false));
        var measurements = MeasurementSet.Read(keys, family, model, timing);
        return new(
            measurements.Watching(model),
            family,
            splitting,
            timing,
            measurements,
            nTheta,
            nP,
            pMax,
            estimateError
        );
    }

    private static Splitting ReadSplitting(SettingReader keys)
    {
        const string ForceGradient = "force-gradient";
        if (keys.Choice(Key.Choice("splitting", "strang", ForceGradient) with { OmitsDefault = true }) != ForceGradient)
            return Splitting.Strang;

        keys.Note(StepChoice.BolderSteps);
        return Splitting.ForceGradient;
    }

    private static double DefaultDt(Splitting splitting) => splitting == Splitting.Strang ? 0.1 : 1;

    /// <summary>A low box shortens the default step of force-gradient, by up to a quarter.</summary>
    private static double StepInBox(double? longest) => Math.Max(0.75, 0.999 * longest ?? 1);

    /// <summary>Why the mesh does not do the start justice, if it does not.</summary>
    private static string? StartDoubt(GridStart cells)
    {
        if (cells.Tail.Mass > MassLossAllowed)
            return "the box cuts off the start's tail: raise p_max";
        if (cells.ColumnsCovered < GridStart.FewestCells)
            return "under-resolved start: raise n_theta or use vlasov-markers";
        return cells.RowsCovered < GridStart.FewestCells
            ? "under-resolved start: raise n_p, lower p_max or use vlasov-markers"
            : null;
    }

    private bool IsAsFineAsDefaults(Mesh mesh, double fastest) =>
        timing.SuitsDefaults
        && timing.Dt <= DefaultDt(splitting)
        && mesh.Columns >= DefaultColumns
        && model.SuitsDefaults
        && mesh.DP <= Mesh.BoxFor(model, fastest) / DefaultColumns;

    private PointResult Solve(GridPoint point, Observers observers)
    {
        if (family.At(point, model) is not { } start)
            return family.Refusal(point, model);
        var fastest = start.P.Quantile(1 - GridStart.NegligibleMass);
        var mesh = new Mesh(nTheta, nP, pMax ?? Mesh.BoxFor(model, start.SpeedOf(fastest)));
        if (GridStart.On(mesh, start, fastest) is not { } cells)
            return NoStart;

        var choice = StepChoice.For(start, splitting);
        var times = choice.ForOneSolver(timing);
        var fine = GridRun.Run(model, mesh, cells, splitting, times, observers with { Measurements = measurements });

        FlowRun? Coarser(double share)
        {
            var coarse = mesh with { Columns = (int)(nTheta * share), NP = 2 * (int)(nP * share / 2) };

            // Either way the step's error grows as 1 / share².
            var stretch = 1 / (splitting == Splitting.Strang ? share : Math.Sqrt(share));
            var coarseTimes = choice.Scaled(
                times,
                Math.Min(stretch, mesh.PMax / model.StrongestForce / times.LongestDt)
            );
            return GridStart.On(coarse, start, fastest) is { } coarseCells
                ? GridRun.Run(
                    model,
                    coarse,
                    coarseCells,
                    splitting,
                    coarseTimes,
                    new(observers.Cancellation, WantsState: false) { Measurements = measurements }
                )
                : null;
        }

        var isChecked = estimateError || !IsAsFineAsDefaults(mesh, start.SpeedOf(fastest));
        FlowRun?[] coarser = isChecked ? [Coarser(0.75), Coarser(0.5)] : [];
        var check = new SelfCheck(fine, [.. coarser.OfType<FlowRun>()], Fix, ErrorFactor);
        var result = fine.ToResult(model, estimateError ? check.Error : null)
            .Doubt(estimateError ? check.Doubt : check.UnreportedDoubt(check.Error))
            .Doubt(StartDoubt(cells))
            .Doubt(
                fine.MassDrift > MassLossAllowed
                    ? Invariant($"mass left the box ({fine.MassDrift:G2}): raise p_max")
                    : null
            )
            .Remark(estimateError ? null : ErrorEstimate.None)
            .Remark(choice.RemarkOn(timing.Dt))
            .Remark(start.Remark)
            .Remark(measurements.RemarkOnSpacing(choice.FastestLine));
        return measurements.AddOfSolvers(check.AddStateTo(result, model), check.Measured);
    }
}
