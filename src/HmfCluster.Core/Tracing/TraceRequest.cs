using HmfCluster.Core.Methods;

namespace HmfCluster.Core.Tracing;

/// <summary>What a caller asks of a point's history.</summary>
internal sealed record TraceRequest
{
    /// <summary>The start, the first collapse, the winding of filaments and their mixing.</summary>
    private static readonly ImmutableArray<double> Usual = [0, 2, 10, 50];

    /// <summary>Empty for the usual ones, and the end of the run.</summary>
    public ImmutableArray<double> SnapshotTimes { get; init; } = [];

    /// <summary>False leaves out what only a figure would show.</summary>
    public bool WantsFigures { get; init; } = true;

    /// <summary>False lets a theory give its distribution alone, where that is much faster.</summary>
    public bool WantsResult { get; init; } = true;

    public Threads Threads { get; init; } = LongRuns.OnThisThread;

    /// <summary>The times of the snapshots in a run this long, ascending.</summary>
    public Queue<double> SnapshotsUntil(double tMax) =>
        new((SnapshotTimes.IsEmpty ? Usual.Add(tMax) : SnapshotTimes).Where(time => time <= tMax).Distinct().Order());
}
