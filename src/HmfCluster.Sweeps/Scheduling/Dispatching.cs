using HmfCluster.Core;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Sweeps.Scheduling;

/// <summary>Decides which slot gets which points, and how many.</summary>
internal static class Dispatching
{
    public const int MaxTilePoints = 4096;

    /// <summary>Long beside a message's round trip, and short beside what anyone minds losing or waiting for.</summary>
    private const double ShortestTarget = 1;

    /// <summary>In a large cluster tiles grow, so that the coordinator gets no more of them than this.</summary>
    private const double TilesPerSecond = 500;

    /// <summary>Gives every free slot a tile, while there are any.</summary>
    public static Schedule Dispatch(this Schedule schedule) =>
        schedule.HasQueued ? schedule.Nodes.Keys.Aggregate(schedule, FillSlots) : schedule;

    /// <summary>How long a tile should take, in seconds.</summary>
    public static double TargetSeconds(this Schedule schedule) =>
        Math.Max(ShortestTarget, schedule.SlotCount / TilesPerSecond);

    /// <summary>Sends a batch as one tile to a free slot of the node. A copy names the tile that it races.</summary>
    public static Schedule Assign(this Schedule schedule, Node node, Batch batch, long? original = null)
    {
        var slot = new Slot(node.Id, node.FreeSlot);
        var method = batch.Method.Key;
        var tile = new Tile(
            schedule.LastTile + 1,
            slot,
            method,
            [.. batch.Points.Span],
            Budget: 2 * schedule.TargetSeconds(),
            HasSaves: !schedule.Saves.IsEmpty
                && batch.Points.ToArray().Any(point => schedule.Saves.ContainsKey((method, point))),
            Definition: node.LastMethods.GetValueOrDefault(slot.Index) == method ? "" : batch.Method.Definition
        );
        var assignment = new Assignment(tile, batch, schedule.Now) { Original = original };
        return (schedule with { LastTile = tile.Id }).With(slot, assignment).Ask(new SweepCommand.Send(tile));
    }

    private static Schedule FillSlots(Schedule schedule, string nodeId)
    {
        while (schedule.Nodes[nodeId].CanTakeTile && schedule.AssignNext(schedule.Nodes[nodeId]) is { } next)
            schedule = next;
        return schedule;
    }

    /// <summary>Batches from a lost node go first. Null if nothing queued is for this node.</summary>
    private static Schedule? AssignNext(this Schedule schedule, Node node)
    {
        if (schedule.Requeued is [var requeued, ..] && schedule.MayTake(node, requeued))
        {
            // A point that needs its own node waits until this one has finished its other tiles.
            if (requeued.NeedsOwnNode && node.Assignments.Any())
                return null;
            return (schedule with { Requeued = schedule.Requeued.RemoveAt(0) }).CutTile(node, requeued);
        }

        if (schedule.Queue.IsEmpty)
            return null;
        return (schedule with { Queue = schedule.Queue.RemoveAt(0) }).CutTile(node, schedule.Queue[0]);
    }

    /// <summary>
    /// A requeued batch may be what killed its node, so the seed takes one only when it has no workers. One that needs
    /// its own node gets the smallest, which leaves the fewest slots idle.
    /// </summary>
    private static bool MayTake(this Schedule schedule, Node node, Batch requeued)
    {
        var takers = schedule.Nodes.Values.Where(taker => !taker.IsSeed || schedule.Nodes.Count == 1);
        return requeued.NeedsOwnNode
            ? takers.MinBy(taker => taker.Slots.Length)?.Id == node.Id
            : takers.Any(taker => taker.Id == node.Id);
    }

    /// <summary>Sends the front of a batch, and queues the rest again.</summary>
    private static Schedule CutTile(this Schedule schedule, Node node, Batch batch)
    {
        var size = batch.NeedsOwnTile ? 1 : Math.Min(schedule.TileSize(node, batch.Method), batch.Points.Length);
        return schedule.Enqueue(batch.Skip(size)).Assign(node, batch.Take(size));
    }

    /// <summary>
    /// One point until the cost is known. Tiles shrink as a method nears its end, so that all slots finish together.
    /// Their series must fit in one message.
    /// </summary>
    private static int TileSize(this Schedule schedule, Node node, Method method)
    {
        if (schedule.SecondsPerPoint(node, method.Key) is not { } cost)
            return 1;

        var fullSize = schedule.TargetSeconds() / cost;
        var halfOfFairShare = schedule.Plan.Waiting(method.Key) / (2.0 * schedule.SlotCount);
        var size = Math.Clamp(halfOfFairShare, fullSize / 8, fullSize);
        var rows = method.KeptTimes?.Count ?? 1;
        return (int)Math.Clamp(size, 1, Math.Clamp(SeriesTimes.MostIntervals / rows, 1, MaxTilePoints));
    }
}
