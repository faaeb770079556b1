namespace HmfCluster.Sweeps.Scheduling;

/// <summary>Decides which slot gets which points, and how many.</summary>
internal static class Dispatching
{
    public const int MaxTilePoints = 4096;

    /// <summary>Long beside a message's round trip, and short beside what anyone minds losing or waiting for.</summary>
    private const double TileSeconds = 1;

    /// <summary>In a large cluster tiles grow, so that the coordinator gets no more of them than this.</summary>
    private const double TilesPerSecond = 500;

    /// <summary>A tile is overdue after this many times what the fastest node would need for it.</summary>
    private const double Lateness = 2;

    /// <summary>Gives every free slot a tile, while there are any.</summary>
    public static Schedule Dispatch(this Schedule schedule)
    {
        foreach (var id in schedule.HasQueued ? schedule.Nodes.Keys : [])
        {
            while (schedule.Nodes[id] is { FreeSlot: >= 0, IsReserved: false } node && schedule.Feed(node) is { } fed)
                schedule = fed;
        }

        return schedule;
    }

    /// <summary>With nothing queued, lets free slots race for overdue tiles, so that no fast node waits on a slow one.</summary>
    public static Schedule CopyOverdue(this Schedule schedule)
    {
        if (schedule.HasQueued)
            return schedule;

        // With no cost known, nothing says that another node would be faster.
        var bestCosts = schedule.Plan.Methods
            .Select((_, method) => schedule.Nodes.Values.Min(node => node.SecondsPerPoint(method))).ToList();
        bool IsOverdue(Assignment held) => bestCosts[held.Tile.Method] is { } cost
            && schedule.Now - held.Started > Lateness * Math.Max(1.5 * schedule.Target(), cost * held.Tile.Points.Length);

        var overdue = schedule.Assignments.Where(held => !held.Batch.GoesSingly && IsOverdue(held));
        return overdue.DistinctBy(held => held.Original ?? held.Tile.Id).OrderBy(held => held.Started).Aggregate(schedule, Copy);
    }

    private static Schedule Copy(Schedule schedule, Assignment held)
    {
        double Slowness(Node node) => node.SecondsPerPoint(held.Tile.Method) ?? double.MaxValue;

        var free = schedule.Nodes.Values.Where(node => node is { FreeSlot: >= 0, IsReserved: false }).ToList();
        if (free.Count == 0)
            return schedule;
        var holders = schedule.CopiesOf(held).Append(held).Select(one => schedule.Nodes[one.Tile.Slot.Node]).ToList();
        // A second copy needs a much faster node, or a point that kills its worker would spread through all the idle ones.
        if (free.ExceptBy(holders.Select(node => node.Id), node => node.Id).MinBy(Slowness) is not { } fastest
            || (held.Original is not null && Slowness(fastest) > holders.Min(Slowness) / 2))
            return schedule;
        var original = held.Original ?? held.Tile.Id;
        return schedule.With(held.Tile.Slot, held with { Original = original }).Assign(fastest, held.Batch, original);
    }

    /// <summary>Null if nothing queued is for this node.</summary>
    private static Schedule? Feed(this Schedule schedule, Node node) => schedule switch
    {
        { Suspects: [{ GoesAlone: true } first, ..] } when node.Id == schedule.Takers().MinBy(taker => taker.Slots.Length)?.Id =>
            node.Assignments.Any() ? null : (schedule with { Suspects = schedule.Suspects.RemoveAt(0) }).Cut(node, first),
        { Suspects: [{ GoesAlone: false } first, ..] } when schedule.Takers().Any(taker => taker.Id == node.Id) =>
            (schedule with { Suspects = schedule.Suspects.RemoveAt(0) }).Cut(node, first),
        { Queue: [var first, ..] } => (schedule with { Queue = schedule.Queue.RemoveAt(0) }).Cut(node, first),
        _ => null,
    };

    /// <summary>The nodes that take suspects: the seed, whose loss stops everything, only when it has no workers.</summary>
    private static IEnumerable<Node> Takers(this Schedule schedule) =>
        schedule.Nodes.Values.Where(node => !node.IsSeed || schedule.Nodes.Count == 1);

    private static Schedule Cut(this Schedule schedule, Node node, Batch batch)
    {
        var size = batch.GoesSingly ? 1 : Math.Min(schedule.Size(node, batch.Method), batch.Points.Length);
        return schedule.Enqueue(batch.Skip(size)).Assign(node, batch.Take(size), null);
    }

    /// <summary>One point until the cost is known. Tiles shrink as a method nears its end, so that all slots finish together.</summary>
    private static int Size(this Schedule schedule, Node node, int method)
    {
        if (node.SecondsPerPoint(method) is not { } cost)
            return 1;
        var (full, share) = (schedule.Target() / cost, schedule.Plan.Waiting(method) / (2.0 * schedule.SlotCount));
        return (int)Math.Clamp(Math.Clamp(share, full / 8, full), 1, MaxTilePoints);
    }

    private static Schedule Assign(this Schedule schedule, Node node, Batch batch, long? original)
    {
        var tile = new Tile(
            schedule.LastTile + 1, new(node.Id, node.FreeSlot), batch.Method, [.. batch.Points.Span], 2 * schedule.Target());
        return (schedule with { LastTile = tile.Id })
            .With(tile.Slot, new(tile, batch, schedule.Now) { Original = original })
            .Ask(new SweepCommand.Send(tile));
    }

    private static double Target(this Schedule schedule) => Math.Max(TileSeconds, schedule.SlotCount / TilesPerSecond);
}
