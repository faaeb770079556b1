namespace HmfCluster.Sweeps.Scheduling;

/// <summary>
/// A node as the scheduler sees it: what each slot is solving (null for nothing), and how fast it has been.
/// </summary>
internal sealed record Node(string Id, string Name, bool IsSeed, ImmutableArray<Assignment?> Slots)
{
    /// <summary>By <see cref="Roster.CostGroupOf"/>.</summary>
    public ImmutableDictionary<int, Cost> Costs { get; init; } = [];

    public long Points { get; init; }

    /// <summary>Of its tiles of every method together.</summary>
    public Cost? MixedCost { get; init; }

    /// <summary>What a tile costs beside its solver, as one point: the way there and back, and any wait.</summary>
    public Cost? TileCost { get; init; }

    public double PointsPerSecond => Slots.Length / MixedCost?.SecondsPerPoint ?? 0;

    /// <summary>Negative if there is none.</summary>
    public int FreeSlot => Slots.IndexOf(null);

    public IEnumerable<Assignment> Assignments => Slots.OfType<Assignment>();

    /// <summary>Whether it has a free slot, and no point that must have the node to itself.</summary>
    public bool CanTakeTile => FreeSlot >= 0 && Slots[0]?.Batch.NeedsOwnNode != true;

    /// <summary>The key of the method that each free slot has just solved, and so still knows.</summary>
    public ImmutableDictionary<int, string> LastMethods { get; init; } = [];

    public Node With(int slot, Assignment? assignment) =>
        this with
        {
            Slots = Slots.SetItem(slot, assignment),
            LastMethods = LastMethods.Remove(slot),
        };

    public Node Finished(Tile tile) =>
        this with
        {
            Slots = Slots.SetItem(tile.Slot.Index, null),
            LastMethods = LastMethods.SetItem(tile.Slot.Index, tile.Method),
        };

    /// <param name="costGroup">That of the tile's method.</param>
    /// <param name="tile">As it was sent.</param>
    /// <param name="effort">The points that came back, and the time of their solver.</param>
    /// <param name="heldFor">The seconds for which the slot had the tile.</param>
    public Node Measured(int costGroup, Tile tile, Effort effort, double heldFor)
    {
        var beside = new Effort(1, Math.Max(0, heldFor - effort.Seconds));
        var cost = Cost.After(
            Costs.GetValueOrDefault(costGroup),
            effort,
            Slots.Length,
            overran: effort.Points < tile.Points.Length
        );
        return this with
        {
            Costs = Costs.SetItem(costGroup, cost),
            Points = Points + (long)effort.Points,
            TileCost = Cost.After(TileCost, beside, Slots.Length, overran: false),
            MixedCost = Cost.After(
                MixedCost,
                effort with
                {
                    Seconds = effort.Seconds + beside.Seconds,
                },
                Slots.Length,
                overran: false
            ),
        };
    }
}

/// <summary>A tile that a slot holds.</summary>
/// <param name="Tile">As it was sent to the node.</param>
/// <param name="Batch">The same points, with their history.</param>
/// <param name="Started">When it was first sent.</param>
internal sealed record Assignment(Tile Tile, Batch Batch, double Started)
{
    /// <summary>The id that this tile shares with its copies on other nodes; null if it was never copied.</summary>
    public long? Original { get; init; }

    /// <summary>How far the slot last said that it was, and how long that had taken. Most methods never say.</summary>
    public Effort SoFar { get; init; }

    /// <summary>Since when its work is on no disk.</summary>
    public double LastSaved { get; init; } = Started;

    public double LastSent { get; init; } = Started;

    /// <summary>How many times it has been sent again since the slot last answered.</summary>
    public int Unanswered { get; init; }
}
