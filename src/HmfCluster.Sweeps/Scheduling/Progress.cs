namespace HmfCluster.Sweeps.Scheduling;

/// <summary>
/// Where a sweep stands. Counts are grid points times realisations, unphysical ones included; a failed point is not
/// done.
/// </summary>
/// <param name="Maps">In the sweep's order.</param>
/// <param name="Nodes">Those that have slots now.</param>
/// <param name="SecondsLeft">Null until it can be estimated.</param>
/// <param name="WorkDone">
/// The share of the computing time that is behind, from 0 to 1. Null until it can be estimated.
/// </param>
/// <param name="SecondsPerPoint">Of each map on one slot, so that the next run knows the worth of what is done.</param>
/// <param name="Safety">Null in a checkpoint of release 1.1 or before.</param>
/// <param name="Part">Null unless the counts are of one part alone. Release 1.2 did not record it.</param>
/// <param name="SweepEdited">For a part, when its sweep file was changed. Release 1.3 did not record it.</param>
/// <param name="IsOpen">Whether it waits for further requests.</param>
internal sealed record Progress(
    ImmutableArray<MapProgress> Maps,
    ImmutableArray<NodeProgress> Nodes,
    double? SecondsLeft,
    double? WorkDone = null,
    IReadOnlyList<double?>? SecondsPerPoint = null,
    Safety? Safety = null,
    Part? Part = null,
    DateTimeOffset? SweepEdited = null,
    bool IsOpen = false
)
{
    public static Progress None { get; } = new([], [], null);

    public long Total => Maps.Sum(map => map.Total);

    public long Done => Maps.Sum(map => map.Done);

    public long Failed => Maps.Sum(map => map.Failed);

    public bool IsFinished => Done + Failed == Total;

    public double PointsPerSecond => Nodes.Sum(node => node.PointsPerSecond);
}

/// <summary>What is on the disk, and what is not.</summary>
/// <param name="WorkSaved">
/// The share of the computing time that no stop can lose. Null until it can be estimated.
/// </param>
/// <param name="PointsSaved">How many unfinished points have a save.</param>
/// <param name="SecondsLostByKill">The longest that any slot has worked since its last result or save.</param>
/// <param name="SecondsLostByStop">The same among the slots whose method cannot be saved on a stop signal.</param>
internal sealed record Safety(double? WorkSaved, int PointsSaved, double SecondsLostByKill, double SecondsLostByStop);

internal sealed record MapProgress(string Name, long Total, long Done, long Failed);

/// <summary>A node, the points that it has solved since it joined, and its recent rate.</summary>
internal sealed record NodeProgress(string Name, int Slots, long Points, double PointsPerSecond)
{
    public const string SeedName = "seed";
}
