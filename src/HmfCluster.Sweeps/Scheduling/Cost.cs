namespace HmfCluster.Sweeps.Scheduling;

/// <summary>What a method has cost on one slot of a node.</summary>
/// <param name="Recent">Older tiles fade from it, so it sizes the next tile.</param>
/// <param name="Overall">Nothing fades from it, so it holds the rare dear points that decide the time left.</param>
/// <param name="Tiles">How many tiles were measured.</param>
internal sealed record Cost(Effort Recent, Effort Overall, int Tiles)
{
    /// <summary>The seconds over which a tile's weight falls by e.</summary>
    private const double Memory = 30;

    public double SecondsPerPoint => Recent.SecondsPerPoint;

    public static Cost After(Cost? before, Effort tile, int slots, bool overran)
    {
        // A node's first tile mostly measures the compiler.
        if (before is null || before.Tiles == 1)
            return new(tile, tile, (before?.Tiles ?? 0) + 1);

        // A tile that overran its budget shows that the past misleads.
        var kept = overran ? 0 : Math.Exp(-tile.Seconds / (Memory * slots));
        return new(tile.Plus(before.Recent, kept), tile.Plus(before.Overall), before.Tiles + 1);
    }
}

/// <summary>Some points, and the seconds that they took on one slot.</summary>
internal readonly record struct Effort(double Points, double Seconds)
{
    public double SecondsPerPoint => Math.Max(Seconds / Points, 1e-9);

    public Effort Plus(Effort other, double weight = 1) =>
        new(Points + weight * other.Points, Seconds + weight * other.Seconds);
}
