namespace HmfCluster.Sweeps.Scheduling;

/// <summary>With nothing queued, free slots race for overdue tiles, so that no fast node waits on a slow one.</summary>
internal static class Racing
{
    /// <summary>A tile is overdue after this many times what the fastest node would need for it.</summary>
    private const double Lateness = 2;

    public static Schedule CopyOverdue(this Schedule schedule)
    {
        if (schedule.HasQueued)
            return schedule;

        // With no cost known, nothing says that another node would be faster.
        var bestCosts = schedule
            .Assignments.Select(held => held.Tile.Method)
            .Distinct()
            .ToDictionary(
                method => method,
                method => schedule.Nodes.Values.Min(node => schedule.SecondsPerPoint(node, method))
            );
        var shortestExpected = 1.5 * schedule.TargetSeconds();

        bool IsOverdue(Assignment held) =>
            bestCosts[held.Tile.Method] is { } cost
            && schedule.Now - held.Started > Lateness * Math.Max(shortestExpected, cost * held.Tile.Points.Length);

        return schedule
            .Assignments.Where(held => !held.Batch.NeedsOwnTile && IsOverdue(held))
            .DistinctBy(held => held.Original ?? held.Tile.Id)
            .OrderBy(held => held.Started)
            .Aggregate(schedule, CopyToFastestFreeNode);
    }

    private static Schedule CopyToFastestFreeNode(Schedule schedule, Assignment held)
    {
        double Slowness(Node node) => schedule.SecondsPerPoint(node, held.Tile.Method) ?? double.MaxValue;

        var free = schedule.Nodes.Values.Where(node => node.CanTakeTile).ToList();
        if (free.Count == 0)
            return schedule;

        var holders = schedule.CopiesOf(held).Append(held).Select(one => schedule.Nodes[one.Tile.Slot.Node]).ToList();
        var others = free.ExceptBy(holders.Select(node => node.Id), node => node.Id);
        if (others.MinBy(Slowness) is not { } fastest)
            return schedule;

        // A second copy needs a much faster node, or a point that kills its worker would spread through all the idle
        // ones.
        var isCopiedAlready = held.Original is not null;
        if (isCopiedAlready && Slowness(fastest) > holders.Min(Slowness) / 2)
            return schedule;

        var original = held.Original ?? held.Tile.Id;
        return schedule.With(held.Tile.Slot, held with { Original = original }).Assign(fastest, held.Batch, original);
    }
}
