namespace HmfCluster.Sweeps.Scheduling;

/// <summary>A node as the scheduler sees it: what each slot is solving (null for nothing), and how fast it has been.</summary>
internal sealed record Node(string Id, string Name, bool IsSeed, ImmutableArray<Assignment?> Slots)
{
    public ImmutableDictionary<int, Cost> Costs { get; init; } = [];

    public long Points { get; init; }

    public double PointsPerSecond { get; init; }

    /// <summary>Negative if there is none.</summary>
    public int FreeSlot => Slots.IndexOf(null);

    public IEnumerable<Assignment> Assignments => Slots.OfType<Assignment>();

    /// <summary>Whether it must take no further tile, having a point that goes alone.</summary>
    public bool IsReserved => Slots[0]?.Batch.GoesAlone == true;

    public double? SecondsPerPoint(int method) => Costs.GetValueOrDefault(method)?.SecondsPerPoint;

    public Node With(int slot, Assignment? assignment) => this with { Slots = Slots.SetItem(slot, assignment) };

    public Node Measured(Tile tile, int points, double seconds)
    {
        var cost = Cost.After(Costs.GetValueOrDefault(tile.Method), new(points, seconds), Slots.Length, points < tile.Points.Length);
        return this with
        {
            Costs = Costs.SetItem(tile.Method, cost),
            Points = Points + points,
            PointsPerSecond = Slots.Length / cost.SecondsPerPoint,
        };
    }
}

/// <summary>A tile that a slot holds.</summary>
/// <param name="Tile">As sent.</param>
/// <param name="Batch">The same points, with their history.</param>
/// <param name="Started">When it was first sent.</param>
internal sealed record Assignment(Tile Tile, Batch Batch, double Started)
{
    /// <summary>The id that this tile shares with its copies on other nodes; null if it was never copied.</summary>
    public long? Original { get; init; }

    public double LastSent { get; init; } = Started;

    /// <summary>How many times it has been sent again since the slot last answered.</summary>
    public int Unanswered { get; init; }
}
