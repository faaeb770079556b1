using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Measurements;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.NBody;

/// <summary>One realisation of <c>n-body</c>, as a method of its own.</summary>
internal sealed class RealisationSolver(NBodySettings settings, int number) : ILongSolver
{
    /// <summary>What a pass costs beside its particles, as a number of them.</summary>
    private const int Overhead = 300;

    public Model Model => settings.Model;

    Family ISolver.Family => settings.Family;

    public MeasurementSet Measurements => settings.Measurements;

    // Diffusion holds a copy of the particles for one step.
    public long ScratchBytes =>
        (Measurements.Chosen.Contains(DiffusionMeter.Kind) ? 2 : 1) * Particles.Bytes(settings.Particles)
        + Measurements.Bytes;

    public double RelativeCost => (settings.Particles + Overhead) * settings.End;

    public bool MayEndEarly => settings.FollowUntil is not null;

    public long StateBytes => Realisation.StateBytes(settings);

    public ILongRun Begin(GridPoint point, Threads threads, CancellationToken cancellation) =>
        new Realisation(settings, point, number, threads, cancellation);

    public ImmutableArray<Order> OrdersOf(PointResult result) => EnsembleColumns.OrdersOf(result, [result], settings);

    public string? ChangeOfStart(GridPoint point) => settings.ChangeOfStart(point);

    public PointResult Solve(GridPoint point, CancellationToken cancellation) =>
        SolveOn(LongRuns.OnThisThread, point, cancellation);

    public PointResult SolveOn(Threads threads, GridPoint point, CancellationToken cancellation)
    {
        using var run = Begin(point, threads, cancellation);
        return run.Finish();
    }

    public PointTrace Trace(GridPoint point, TraceRequest request, CancellationToken cancellation) =>
        new EnsembleTrace(settings, point, request, cancellation).Of([number], gather: results => results[0]);
}
