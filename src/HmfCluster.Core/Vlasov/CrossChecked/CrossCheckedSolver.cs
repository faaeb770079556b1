using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Tracing;
using HmfCluster.Core.Vlasov.Grid;
using HmfCluster.Core.Vlasov.Markers;

namespace HmfCluster.Core.Vlasov.CrossChecked;

/// <summary>
/// The method <c>vlasov</c>. Markers fail by their noise, and a grid by its diffusion, so where the two agree both are
/// likely right. It runs them at ever finer levels until they do.
/// </summary>
internal sealed class CrossCheckedSolver(Model model, Family family, Timing timing, double tolerance, int maxLevel)
    : ISolver
{
    /// <summary>Below this level a run is cheap and a chance agreement likely, so more is asked of it.</summary>
    private const int FirstFineLevel = 3;

    private const double DefaultTolerance = 0.01;
    private const int DefaultMaxLevel = 4;

    private readonly MarkerLattice lattice = MarkerLattice.Golden(family.P);
    private readonly MarkerLattice secondLattice = MarkerLattice.Silver(family.P);

    public static MethodKind Kind { get; } =
        new("vlasov", 1, MethodRole.Simulation, Configure) { Parts = [GridSolver.Kind, MarkerSolver.Kind] };

    public Model Model => model;

    public double RelativeCost => timing.TMax;

    // The markers, and building their lattice, take more than the grid.
    public long ScratchBytes => MarkerLattice.BytesPerMarker * Level.All[maxLevel].Markers;

    public static CrossCheckedSolver AtDefaults(Model model, Family family) =>
        new(model, family, Timing.ReadWindow(new SettingReader([]), dt: 1), DefaultTolerance, DefaultMaxLevel);

    public PointResult Solve(GridPoint point, CancellationToken cancellation) =>
        family.At(point, model) is { } start ? Refine(start, cancellation).Result : Family.OutOfReach;

    /// <summary>The history of the check at the last level, with the markers' m beside it.</summary>
    public PointTrace Trace(GridPoint point, CancellationToken cancellation)
    {
        if (family.At(point, model) is not { } start)
            return PointTrace.Only(Family.OutOfReach);
        var (result, level) = Refine(start, cancellation);
        var ofMarkers = new Recorder(timing);
        var ofCheck = new Recorder(timing);
        Run(start, level, ofMarkers, ofCheck, cancellation);
        var trace = ofCheck.ToTrace(result);
        return trace with { Series = trace.Series.Add(new(Column.MarkersM, ofMarkers.Magnetisations)) };
    }

    private static CrossCheckedSolver Configure(SettingReader keys)
    {
        var family = Family.Read(keys);
        var model = Model.Read(keys);
        var tolerance = keys.Number("tolerance", DefaultTolerance, 1e-5, 1);
        var maxLevel = keys.Integer("max_level", DefaultMaxLevel, 1, Level.All.Length - 1);
        return new(model, family, Timing.ReadWindow(keys, dt: 1), tolerance, maxLevel);
    }

    private (PointResult Result, Level Level) Refine(Start start, CancellationToken cancellation)
    {
        RunPair At(int index) => Run(start, Level.All[index], null, null, cancellation);

        // Levels whose markers would not last the run are skipped.
        var first = Enumerable
            .Range(1, maxLevel)
            .FirstOrDefault(i => MarkerNoise.AreEnough(Level.All[i].Markers, timing), maxLevel);
        var coarse = At(first - 1);
        for (var index = first; ; index++)
        {
            var fine = At(index);
            var agreement = new Agreement(fine, coarse, tolerance);
            if (index == maxLevel)
                return (Confirmed(agreement, start, cancellation).ToResult(model, timing), fine.Level);

            var result = agreement.ToResult(model, timing);
            if (result.Status == PointStatus.Ok && IsTrusted(agreement, index))
                return (result, fine.Level);
            coarse = fine;
        }
    }

    /// <summary>
    /// Two lattices are less independent than a lattice and a grid, so they are never believed at the first level.
    /// </summary>
    private static bool IsTrusted(Agreement agreement, int level) =>
        level >= FirstFineLevel || (agreement.IsSettledThroughout && (agreement.Fine.CheckIsGrid || level > 1));

    /// <summary>
    /// Markers that have only just left their noise behind agree with a steady grid, but moved. With no finer level to
    /// show that they have stopped, the second lattice at this level stands in for the markers of the level below.
    /// </summary>
    private Agreement Confirmed(Agreement agreement, Start start, CancellationToken cancellation)
    {
        if (!agreement.Fine.CheckIsGrid || !agreement.LacksOnlySteadyMarkers)
            return agreement;
        var second = RunSecondLattice(start, agreement.Fine.Level, null, cancellation);
        var confirmed = agreement with { Coarse = agreement.Coarse with { Markers = second } };
        return confirmed.IsSettled ? confirmed : agreement;
    }

    private RunPair Run(
        Start start,
        Level level,
        Recorder? ofMarkers,
        Recorder? ofCheck,
        CancellationToken cancellation
    )
    {
        var times = timing.For(start);
        var markers = lattice.Run(start, level.Markers, times.WithStepTimes(level.MarkerStep), ofMarkers, cancellation);
        if (level.GridFor(start) is not { } grid)
            return new(level, markers, RunSecondLattice(start, level, ofCheck, cancellation), CheckIsGrid: false);

        var check = GridRun.Of(
            model,
            grid.Mesh,
            grid.Cells,
            Splitting.ForceGradient,
            times.WithStepTimes(level.GridStep),
            ofCheck,
            cancellation
        );
        return new(level, markers, check, CheckIsGrid: true);
    }

    /// <summary>
    /// With another count and step too, as all lattices of one count are the same on a start that is a line.
    /// </summary>
    private Relaxation RunSecondLattice(Start start, Level level, Recorder? recorder, CancellationToken cancellation) =>
        secondLattice.Run(
            start,
            level.Markers / 4 * 5,
            timing.For(start).WithStepTimes(level.GridStep),
            recorder,
            cancellation
        );
}
