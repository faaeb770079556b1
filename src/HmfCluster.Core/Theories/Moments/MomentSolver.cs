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

    public string? ChangeOfStart(GridPoint point) => point == default ? Seeds.RaisedM(point.M0) : null;

    public PointResult Solve(GridPoint point, CancellationToken cancellation) => Run(point, record: null, cancellation);

    public PointTrace Trace(GridPoint point, TraceRequest request, CancellationToken cancellation)
    {
        var series = new Series();
        void Record(Trajectory now) =>
            series.Add([
                new("t", series.RowCount * Series.Interval),
                new("m", now.M),
                new("energy", MomentRun.Energy(now), Conserved: true),
                .. Hierarchy.Powers.Select((power, i) => new Reading($"I_{power.K}_{power.N}", now.Moment(i))),
            ]);

        var result = Run(point, Record, cancellation);
        return new(result, series.Columns, Window: null, Snapshots: []);
    }

    private PointResult Run(GridPoint point, Action<Trajectory>? record, CancellationToken cancellation)
    {
        // With no force and no motion, the origin alone would stay on its unstable equilibrium for ever.
        var start = startAt(point == default ? new((decimal)Family.SmallestM0, 0) : point);
        return start.Refusal ?? new MomentRun(model, Hierarchy, point, start, record).Finish(cancellation);
    }
}
