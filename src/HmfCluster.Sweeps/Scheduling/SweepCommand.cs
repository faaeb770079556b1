namespace HmfCluster.Sweeps.Scheduling;

/// <summary>What the scheduler asks for, or has to tell.</summary>
internal abstract record SweepCommand
{
    private SweepCommand() { }

    public sealed record Send(Tile Tile) : SweepCommand;

    /// <summary>
    /// Stops a slot whose tile another has finished. <paramref name="Tile"/> is an id later than that tile's.
    /// </summary>
    public sealed record Cancel(Slot Slot, long Tile) : SweepCommand;

    /// <summary>No point is saved twice.</summary>
    public sealed record Save(ImmutableArray<SolvedPoint> Points) : SweepCommand;

    /// <summary>
    /// Tiles do not reach this node, though it seems alive. It has been dropped, and should join afresh.
    /// </summary>
    public sealed record Dismiss(string Node) : SweepCommand;

    /// <summary>
    /// Asks what is stored of these points. It must be answered, with <see cref="SweepEvent.Recalled"/>.
    /// </summary>
    public sealed record Recall(Batch Batch) : SweepCommand;

    public sealed record ReportRequeued(string NodeName, int Tiles, int Points) : SweepCommand;

    public sealed record ReportGivenUp(SolvedPoint Point) : SweepCommand;
}
