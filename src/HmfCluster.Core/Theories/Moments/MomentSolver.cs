using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Theories.Moments;

/// <summary>Runs a hierarchy from a point's initial moments.</summary>
internal sealed class MomentSolver(Model model, Lazy<Hierarchy> equations, Func<GridPoint, MomentStart> startAt)
    : ISolver
{
    public Model Model => model;

    private Hierarchy Hierarchy => equations.Value;

    public PointResult Solve(GridPoint point, CancellationToken cancellation) => Run(point, record: null, cancellation);

    public PointTrace Trace(GridPoint point, TraceRequest request, CancellationToken cancellation)
    {
        var rows = new List<double[]>();
        void Record(Trajectory now) =>
            rows.Add([now.M, MomentRun.Energy(now), .. Hierarchy.Powers.Select((_, i) => now.Moment(i))]);

        var result = Run(point, Record, cancellation);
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

    private PointResult Run(GridPoint point, Action<Trajectory>? record, CancellationToken cancellation)
    {
        // With no force and no motion, the origin alone would stay on its unstable equilibrium for ever.
        var start = startAt(point == default ? new((decimal)Family.SmallestM0, 0) : point);
        return start.Refusal ?? new MomentRun(model, Hierarchy, point, start, record).Finish(cancellation);
    }
}
