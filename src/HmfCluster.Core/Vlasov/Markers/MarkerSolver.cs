using System.Collections.Concurrent;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Simd;
using HmfCluster.Core.Tracing;
using static System.FormattableString;

namespace HmfCluster.Core.Vlasov.Markers;

/// <summary>
/// The method <c>vlasov-markers</c>. Level 0 is the user's resolution; each level up doubles the markers and shortens the step.
/// A level's error is estimated from the two below it, so refining costs one new run per level.
/// </summary>
internal sealed class MarkerSolver(Family family, Timing timing, int markers, bool estimateError, double? tolerance, int maxMarkers)
    : ISolver
{
    /// <summary>A quarter of the fewest still fills a vector.</summary>
    private const int Fewest = 4 * Lanes.Widest, Limit = 1 << 24;

    /// <summary>2^(1/4): the error of the fourth-order step halves with each level, as that of the lattice about does.</summary>
    private const double StepRatio = 1.189207115002721;

    private readonly ConcurrentDictionary<int, ImmutableArray<float>> lattices = new();

    public static MethodKind Kind { get; } = new("vlasov-markers", 1, MethodRole.Simulation, Configure);

    // The markers themselves, and building their lattice.
    public long ScratchBytes => 40L * (tolerance is null ? markers : maxMarkers);

    public PointResult Solve(GridPoint point, CancellationToken cancellation) =>
        family.At(point) is { } start ? Refine(start, cancellation).Result : Family.OutOfReach;

    public PointTrace Trace(GridPoint point, CancellationToken cancellation)
    {
        if (family.At(point) is not { } start)
            return PointTrace.Only(Family.OutOfReach);
        var (result, level) = Refine(start, cancellation);
        var recorder = new Recorder(timing);
        Run(start, level, recorder, cancellation);
        return recorder.ToTrace(result);
    }

    private static MarkerSolver Configure(SettingReader keys)
    {
        var family = Family.Read(keys);
        var markers = keys.Integer("markers", 4096, Fewest, Limit);
        var timing = Timing.Read(keys, defaultDt: 1);
        var estimate = keys.Flag("estimate_error", true);
        var tolerance = keys.OptionalNumber("tolerance", 1e-15, 1);
        var cap = tolerance is null && !keys.Has("max_markers")
            ? markers
            : keys.Integer("max_markers", Math.Max(markers, 1 << 18), Fewest, Limit);
        keys.Require(estimate || tolerance is null, "tolerance", "tolerance needs estimate_error = true");
        keys.Require(keys.Has("tolerance") || !keys.Has("max_markers"), "max_markers", "max_markers has no effect without a tolerance");
        keys.Require(cap >= markers, "max_markers", $"max_markers ({cap}) must be at least markers ({markers})");
        return new(family, timing, markers, estimate, tolerance, cap);
    }

    private (PointResult Result, int Level) Refine(Start start, CancellationToken cancellation)
    {
        Relaxation At(int level) => Run(start, level, null, cancellation);

        if (!estimateError)
            return (At(0).ToResult(null), 0);

        var (coarsest, coarse) = (At(-2), At(-1));
        for (var level = 0; ; level++)
        {
            var fine = At(level);
            var error = ErrorEstimate.Of(fine, [coarse, coarsest], factor: 1);
            if (!(error > tolerance))
                return (fine.ToResult(error), level);
            if ((long)markers << (level + 1) > maxMarkers)
                return (fine.ToResult(error).Doubt(Invariant($"not converged: error {error:G2} with {CountAt(level)} markers")), level);
            (coarsest, coarse) = (coarse, fine);
        }
    }

    private int CountAt(int level) => Lanes.RoundUp((int)Math.ScaleB(markers, level));

    private Relaxation Run(Start start, int level, Recorder? recorder, CancellationToken cancellation)
    {
        var dt = Enumerable.Range(0, Math.Abs(level)).Aggregate(timing.Dt, (h, _) => level > 0 ? h / StepRatio : h * StepRatio);
        var momenta = lattices.GetOrAdd(CountAt(level), n => MarkerLattice.UnitMomenta(family.P, n));
        using var flow = new MarkerFlow(start, momenta, Lanes.Fastest);
        return Evolution.Run(flow, Splitting.BlanesMoan, timing with { Dt = dt }, recorder, cancellation);
    }
}
