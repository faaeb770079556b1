using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Vlasov;

/// <summary>Collects the series and the snapshots of one traced run.</summary>
internal sealed class Recorder(Timing timing)
{
    /// <summary>The start, the first collapse, the winding of filaments and their mixing. The end of the run is added.</summary>
    private static readonly ImmutableArray<double> SnapshotTimes = [0, 2, 10, 50];

    private readonly List<Observation> rows = [];
    private readonly List<Snapshot> snapshots = [];

    public double NextTime => rows.Count * PointTrace.Interval;

    public ImmutableArray<double> Magnetisations => [.. rows.Select(row => row.M)];

    public void Add(Observation now, IFlow flow)
    {
        if (SnapshotTimes.Contains(NextTime))
            snapshots.Add(Snapshots.Take(NextTime, now.M, flow));
        rows.Add(now);
    }

    public void Finish(Observation final, IFlow flow)
    {
        if (NextTime < timing.TMax + 1e-9)
            rows.Add(final);
        snapshots.Add(Snapshots.Take(timing.TMax, final.M, flow));
    }

    public PointTrace ToTrace(PointResult result) => rows.Count == 0 ? PointTrace.Only(result) : new(
        result,
        [
            Column.Times(rows.Count),
            new("m", Magnetisations),
            new("energy", [.. rows.Select(row => row.Energy)], Conserved: true),
            new("mass", [.. rows.Select(row => row.Mass)], Conserved: true),
        ],
        (timing.AverageFrom, timing.TMax),
        [.. snapshots]);
}
