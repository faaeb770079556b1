using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Vlasov;

/// <summary>Collects the series and the snapshots of one traced run.</summary>
internal sealed class Recorder(Timing timing)
{
    /// <summary>Times closer than this are the same time.</summary>
    private const double Instant = 1e-9;

    /// <summary>
    /// The start, the first collapse, the winding of filaments and their mixing. The end of the run is added.
    /// </summary>
    private static readonly ImmutableArray<double> SnapshotTimes = [0, 2, 10, 50];

    private readonly List<Observation> rows = [];
    private readonly List<Snapshot> snapshots = [];

    public ImmutableArray<double> Magnetisations => [.. rows.Select(row => row.M)];

    private double NextTime => rows.Count * PointTrace.Interval;

    /// <summary>
    /// Records the rows that fall within the stepper's next step, each by a shorter step on a copy of its flow.
    /// </summary>
    public void RecordWithin(Step step, Stepper stepper)
    {
        while (NextTime < step.End - Instant)
        {
            using var copy = stepper.Flow.Copy();
            var branch = stepper.ContinuingOn(copy);
            var ahead = NextTime - step.Start;
            if (ahead > Instant)
                branch.Advance(ahead);

            var now = branch.Observe();
            if (SnapshotTimes.Contains(NextTime))
                snapshots.Add(Snapshots.Take(NextTime, now.Force, copy));
            rows.Add(now);
        }
    }

    public void Finish(Observation final, IFlow flow)
    {
        if (NextTime < timing.TMax + Instant)
            rows.Add(final);
        snapshots.Add(Snapshots.Take(timing.TMax, final.Force, flow));
    }

    public PointTrace ToTrace(PointResult result)
    {
        if (rows.Count == 0)
            return PointTrace.Only(result);
        ImmutableArray<Column> series =
        [
            Column.Times(rows.Count),
            new("m", Magnetisations),
            new("energy", [.. rows.Select(row => row.Energy)], Conserved: true),
            new("mass", [.. rows.Select(row => row.Mass)], Conserved: true),
        ];
        return new(result, series, (timing.AverageFrom, timing.TMax), [.. snapshots]);
    }
}
