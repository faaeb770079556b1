using HmfCluster.Core;

namespace HmfCluster.Sweeps.Scheduling;

/// <summary>
/// The scheduler's state. Each point that the plan waits for is in one queued batch, or in one tile and its copies.
/// </summary>
internal sealed record Schedule(Plan Plan, ImmutableList<Batch> Queue)
{
    /// <summary>Batches that were on a lost node. They go before the queue.</summary>
    public ImmutableList<Batch> Requeued { get; init; } = [];

    public ImmutableSortedDictionary<string, Node> Nodes { get; init; } =
        ImmutableSortedDictionary.Create<string, Node>(StringComparer.Ordinal);

    public long LastTile { get; init; }

    /// <summary>The time of the event being handled, in seconds.</summary>
    public double Now { get; init; }

    /// <summary>The commands that the event being handled has led to so far.</summary>
    public ImmutableList<SweepCommand> Commands { get; init; } = [];

    /// <summary>Whether it waits for further sources, once it has finished those that it has.</summary>
    public bool IsOpen { get; init; }

    public bool IsFinished => Plan.IsFinished && !IsOpen;

    public bool HasQueued => !Queue.IsEmpty || !Requeued.IsEmpty;

    public IEnumerable<Assignment> Assignments => Nodes.Values.SelectMany(node => node.Assignments);

    /// <summary>The seconds that a point took in an earlier run, by the name of its map, where that is known.</summary>
    public ImmutableDictionary<string, double?> EarlierCosts { get; init; } = [];

    /// <summary>The share of each point that is saved in mid-flight, by the key of its method.</summary>
    public ImmutableDictionary<(string Method, GridPoint Point), double> Saves { get; init; } = [];

    public int SlotCount => Nodes.Values.Sum(node => node.Slots.Length);

    public Progress Progress => ProgressEstimate.ProgressOf(this);

    public static Schedule Start(
        Sweep sweep,
        IReadOnlyDictionary<string, IReadOnlyDictionary<GridPoint, PointResult>> known,
        Part? part = null
    )
    {
        var (plan, needed) = Plan.Start(sweep, known, part);
        return new Schedule(plan, []).Need(Interlacing.Order(needed));
    }

    /// <summary>Queues new batches, but first asks the checkpoint for those that it may have.</summary>
    public Schedule Need(IEnumerable<Batch> batches, bool isUrgent = false)
    {
        var mayBeStored = batches.ToLookup(batch => batch.MayBeStored);
        return this with
        {
            Queue = Queue.InsertRange(isUrgent ? 0 : Queue.Count, mayBeStored[false]),
            Commands = Commands.AddRange(mayBeStored[true].Select(batch => new SweepCommand.Recall(batch))),
        };
    }

    /// <summary>As it stands once every slot has stopped.</summary>
    public Schedule Halted() => Assignments.Aggregate(this, (schedule, held) => schedule.With(held.Tile.Slot, null));

    /// <summary>What a point of a method has lately cost on a node. Null until it is measured.</summary>
    public double? SecondsPerPoint(Node node, string method) =>
        node.Costs.GetValueOrDefault(Plan.Roster.CostGroupOf(method))?.SecondsPerPoint;

    public Schedule With(Node node) => this with { Nodes = Nodes.SetItem(node.Id, node) };

    public Schedule With(Slot slot, Assignment? assignment) => With(Nodes[slot.Node].With(slot.Index, assignment));

    public Schedule Ask(SweepCommand command) => this with { Commands = Commands.Add(command) };

    /// <summary>Puts batches at the front, among the requeued ones if they have lost a node.</summary>
    public Schedule Enqueue(IEnumerable<Batch> batches)
    {
        var hasLostNode = batches.ToLookup(batch => batch.Losses > 0);
        return this with
        {
            Requeued = Requeued.InsertRange(0, hasLostNode[true]),
            Queue = Queue.InsertRange(0, hasLostNode[false]),
        };
    }

    /// <summary>Null unless the slot holds that very tile.</summary>
    public Assignment? Find(Slot slot, long tile)
    {
        var held = Nodes.GetValueOrDefault(slot.Node)?.Slots.ElementAtOrDefault(slot.Index);
        return held?.Tile.Id == tile ? held : null;
    }

    /// <summary>The other slots' assignments that have the same points.</summary>
    public IEnumerable<Assignment> CopiesOf(Assignment held) =>
        held.Original is null
            ? []
            : Assignments.Where(other => other.Original == held.Original && other.Tile.Id != held.Tile.Id);
}
