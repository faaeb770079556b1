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
    private const double DefaultTolerance = 0.01;
    private const int DefaultMaxLevel = 4;

    /// <summary>No level's step is as long as this.</summary>
    private const double NoCap = StepLimits.HighestKey;

    private readonly MarkerLattice lattice = MarkerLattice.Golden();
    private readonly MarkerLattice secondLattice = MarkerLattice.Silver();

    public static MethodKind Kind { get; } =
        new("vlasov", 2, MethodRole.Simulation, Configure) { Parts = [GridSolver.Kind, MarkerSolver.Kind] };

    public Model Model => model;

    public double RelativeCost => timing.TMax / Math.Min(1, timing.Dt);

    // The markers, and building their lattice, take more than the grid.
    public long ScratchBytes => MarkerLattice.BytesPerMarker * Level.All[maxLevel].Markers;

    public static CrossCheckedSolver AtDefaults(Model model, Family family) =>
        new(model, family, Timing.ReadWindow(new([]), NoCap), DefaultTolerance, DefaultMaxLevel);

    public PointResult Solve(GridPoint point, CancellationToken cancellation) =>
        family.At(point, model) is { } start ? Refine(start, cancellation).Result : family.Refusal(point, model);

    /// <summary>The history of the check at the last level, with the markers' m beside it.</summary>
    public PointTrace Trace(GridPoint point, TraceRequest request, CancellationToken cancellation)
    {
        if (family.At(point, model) is not { } start)
            return PointTrace.Only(family.Refusal(point, model));
        var (result, level) = Refine(start, cancellation);
        var ofMarkers = new Recorder(model, timing, request);
        var ofCheck = new Recorder(model, timing, request);
        Run(start, level, new(cancellation, Recorder: ofMarkers), new(cancellation, Recorder: ofCheck));
        return ofCheck.ToTrace(result, ofMarkers);
    }

    private static CrossCheckedSolver Configure(SettingReader keys)
    {
        var family = Family.Read(keys);
        var model = Model.Read(keys);
        var tolerance = keys.Number("tolerance", DefaultTolerance, 1e-5, 1);
        var maxLevel = keys.Integer("max_level", DefaultMaxLevel, 1, Level.All.Length - 1);
        var dt = keys.OptionalNumber("dt", StepLimits.LowestKey, StepLimits.HighestKey);
        return new(model, family, Timing.ReadWindow(keys, dt ?? NoCap), tolerance, maxLevel);
    }

    private (PointResult Result, Level Level) Refine(Start start, CancellationToken cancellation)
    {
        RunPair At(int index, bool wantsState)
        {
            var watch = new Watch(cancellation, wantsState);
            return Run(start, Level.All[index], watch, watch);
        }

        // Levels whose markers would not last the run are skipped.
        var first = Enumerable
            .Range(1, maxLevel)
            .FirstOrDefault(i => MarkerNoise.AreEnough(Level.All[i].Markers, timing), maxLevel);
        var coarse = At(first - 1, wantsState: false);
        for (var index = first; ; index++)
        {
            var fine = At(index, wantsState: true);
            var result = new Agreement(fine, coarse, tolerance).ToResult(model, timing);
            if (result.Status == PointStatus.Ok || index == maxLevel)
                return (result.Remark(StepLimits.Of(start).RemarkOn(timing.Dt)), fine.Level);
            coarse = fine;
        }
    }

    private RunPair Run(Start start, Level level, Watch ofMarkers, Watch ofCheck)
    {
        var steps = level.StepsFor(start, timing);
        var markers = lattice.Run(start, level.Markers, steps.OfMarkers, ofMarkers);
        if (level.GridFor(start) is var (mesh, cells))
        {
            var grid = GridRun.Of(model, mesh, cells, Splitting.ForceGradient, steps.OfCheck, ofCheck);
            return new(level, markers, grid, CheckIsGrid: true);
        }

        // With another count too, as all lattices of one count are the same on a start that is a line.
        var second = secondLattice.Run(start, level.Markers / 4 * 5, steps.OfCheck, ofCheck);
        return new(level, markers, second, CheckIsGrid: false);
    }
}
