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

    public double PointsPerSecond => Slots.Length / MixedCost?.SecondsPerPoint ?? 0;

    /// <summary>Negative if there is none.</summary>
    public int FreeSlot => Slots.IndexOf(null);

    public IEnumerable<Assignment> Assignments => Slots.OfType<Assignment>();

    /// <summary>Whether it has a free slot, and no point that must have the node to itself.</summary>
    public bool CanTakeTile => FreeSlot >= 0 && Slots[0]?.Batch.NeedsOwnNode != true;

    public Node With(int slot, Assignment? assignment) => this with { Slots = Slots.SetItem(slot, assignment) };

    public Node Measured(int costGroup, Tile tile, int points, double seconds)
    {
        var effort = new Effort(points, seconds);
        var cost = Cost.After(
            Costs.GetValueOrDefault(costGroup),
            effort,
            Slots.Length,
            overran: points < tile.Points.Length
        );
        return this with
        {
            Costs = Costs.SetItem(costGroup, cost),
            Points = Points + points,
            MixedCost = Cost.After(MixedCost, effort, Slots.Length, overran: false),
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
