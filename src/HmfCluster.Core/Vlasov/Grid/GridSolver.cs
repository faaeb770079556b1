using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Simd;
using HmfCluster.Core.Tracing;
using static System.FormattableString;

namespace HmfCluster.Core.Vlasov.Grid;

/// <summary>The method <c>vlasov-grid</c>: the paper's Strang-split semi-Lagrangian scheme.</summary>
internal sealed class GridSolver(Family family, Timing timing, int nTheta, int nP, double? pMax, bool estimateError) : ISolver
{
    public const int MaxCells = 1 << 26;

    /// <summary>Fitted. All grids share a bias from numerical diffusion, which their differences understate.</summary>
    private const double ErrorFactor = 1.9;

    private const double MassLossAllowed = 1e-4;

    /// <summary>The box always holds a particle that falls through the deepest potential, m = 1, from rest.</summary>
    private const double LowestBox = 2;

    private static readonly PointResult NoStart =
        PointResult.Unsupported("the start is narrower than a cell or wider than the box; vlasov-markers can start here");

    public static MethodKind Kind { get; } = new("vlasov-grid", 1, MethodRole.Simulation, Configure);

    public long ScratchBytes => GridFlow.Bytes(new(nTheta, nP, pMax ?? LowestBox), timing.Dt);

    public PointResult Solve(GridPoint point, CancellationToken cancellation) => Solve(point, null, cancellation);

    public PointTrace Trace(GridPoint point, CancellationToken cancellation)
    {
        var recorder = new Recorder(timing);
        return recorder.ToTrace(Solve(point, recorder, cancellation));
    }

    private static GridSolver Configure(SettingReader keys)
    {
        var family = Family.Read(keys);
        var nTheta = keys.Integer("n_theta", 256, 16, 1 << 14);
        var nP = keys.Integer("n_p", 512, 16, 1 << 15, multipleOf: 2);
        var pMax = keys.OptionalNumber("p_max", 0.01, 1000);
        var timing = Timing.Read(keys, defaultDt: 0.1);
        keys.Require(nTheta * nP <= MaxCells, "n_p", Invariant($"n_theta * n_p is {nTheta * nP:N0} cells; the limit is {MaxCells:N0}"));
        keys.Require(
            !(pMax < timing.Dt), "p_max", Invariant($"p_max ({pMax}) must be at least dt ({timing.Dt}), or one kick empties the box"));
        return new(family, timing, nTheta, nP, pMax, keys.Flag("estimate_error", false));
    }

    /// <summary>The start's fastest particles, but for a millionth of the mass, after a fall through the potential.</summary>
    private static double BoxFor(Start start) => 0.3 + double.Hypot(start.P.Quantile(1 - 1e-6), LowestBox);

    private PointResult Solve(GridPoint point, Recorder? recorder, CancellationToken cancellation)
    {
        if (family.At(point) is not { } start)
            return Family.OutOfReach;
        var mesh = new Mesh(nTheta, nP, pMax ?? BoxFor(start));
        if (Run(start, mesh, timing, recorder, cancellation) is not var (fine, doubt))
            return NoStart;

        Relaxation? Coarser(double share) => Run(
            start,
            mesh with { Columns = (int)(nTheta * share), NP = 2 * (int)(nP * share / 2) },
            timing with { Dt = Math.Min(timing.Dt / share, mesh.PMax) },
            null,
            cancellation)?.Outcome;

        Relaxation[] coarser = estimateError ? [.. new[] { Coarser(0.75), Coarser(0.5) }.OfType<Relaxation>()] : [];
        return fine.ToResult(coarser.Length > 0 ? ErrorEstimate.Of(fine, coarser, ErrorFactor) : null)
            .Doubt(doubt)
            .Doubt(fine.MassDrift > MassLossAllowed ? Invariant($"mass left the box ({fine.MassDrift:G2}): raise p_max") : null);
    }

    private static (Relaxation Outcome, string? Doubt)? Run(
        Start start, Mesh mesh, Timing times, Recorder? recorder, CancellationToken cancellation)
    {
        if (GridStart.On(mesh, start) is not { } cells)
            return null;
        using var flow = new GridFlow(mesh, cells.ColumnMasses, cells.RowMasses, times.Dt, Lanes.Fastest);
        return (Evolution.Run(flow, Splitting.Strang, times, recorder, cancellation), cells.Doubt);
    }
}
