using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Moments;

/// <summary>Runs a hierarchy at one point, or at several side by side.</summary>
internal sealed class MomentSolver(Lazy<Hierarchy> equations, Func<GridPoint, MomentStart> startAt) : ISolver
{
    /// <summary>Enough that the lanes seldom wait for the last, long run.</summary>
    public int PointsAtOnce => 16 * TaylorLanes.Count;

    private Hierarchy Hierarchy => equations.Value;

    public PointResult Solve(GridPoint point, CancellationToken cancellation) => Finish(Begin(point), cancellation);

    public ImmutableArray<PointResult> SolveTogether(IReadOnlyList<GridPoint> points, CancellationToken cancellation)
    {
        MomentRun[] runs = [.. points.Select(point => Begin(point))];
        var waiting = new Queue<MomentRun>(runs.Where(run => run.Result is null));
        var lanes = new TaylorLanes(Hierarchy);
        var running = new List<MomentRun>();
        while (waiting.Count + running.Count >= TaylorLanes.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            while (running.Count < TaylorLanes.Count)
                running.Add(waiting.Dequeue());
            lanes.Expand(running[0].Stepper, running[1].Stepper, running[2].Stepper, running[3].Stepper);
            running.ForEach(run => run.Continue());
            running.RemoveAll(run => run.Result is not null);
        }

        // Too few are left to fill a vector.
        return [.. runs.Select(run => Finish(run, cancellation))];
    }

    public PointTrace Trace(GridPoint point, TraceRequest request, CancellationToken cancellation)
    {
        var rows = new List<double[]>();
        void Record(Trajectory now) =>
            rows.Add([now.M, MomentRun.Energy(now), .. Hierarchy.Powers.Select((_, i) => now.Moment(i))]);

        var result = Finish(Begin(point, Record), cancellation);
        if (rows.Count == 0)
            return PointTrace.Only(result);
        return new(
            result,
            [
                Column.Times(rows.Count),
                new("m", [.. rows.Select(row => row[0])]),
                new("energy", [.. rows.Select(row => row[1])], Conserved: true),
                .. Hierarchy.Powers.Select(
                    (power, i) => new Column($"I_{power.K}_{power.N}", [.. rows.Select(row => row[2 + i])])
                ),
            ],
            Window: null,
            Snapshots: []
        );
    }

    private static PointResult Finish(MomentRun run, CancellationToken cancellation)
    {
        while (run.Result is null)
        {
            cancellation.ThrowIfCancellationRequested();
            run.Stepper.Expand();
            run.Continue();
        }

        return run.Result;
    }

    private MomentRun Begin(GridPoint point, Action<Trajectory>? record = null)
    {
        // With no force and no motion, the origin alone would stay on its unstable equilibrium for ever.
        var start = startAt(point == default ? new((decimal)Family.SmallestM0, 0) : point);
        return new(Hierarchy, point, start, record);
    }
}
