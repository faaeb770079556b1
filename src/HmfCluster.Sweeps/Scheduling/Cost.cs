namespace HmfCluster.Sweeps.Scheduling;

/// <summary>What a method has lately cost on one slot of a node: sums in which older tiles fade.</summary>
internal sealed record Cost(double Points, double Seconds, int Tiles)
{
    /// <summary>The seconds over which a tile's weight falls by e.</summary>
    private const double Memory = 30;

    public double SecondsPerPoint => Math.Max(Seconds / Points, 1e-9);

    public static Cost After(Cost? before, int points, double seconds, int slots, bool overran)
    {
        // A node's first tile mostly measures the compiler, and a tile that overran its budget shows that the past misleads.
        var kept = before is null || before.Tiles == 1 || overran ? 0 : Math.Exp(-seconds / (Memory * slots));
        return new(points + kept * (before?.Points ?? 0), seconds + kept * (before?.Seconds ?? 0), (before?.Tiles ?? 0) + 1);
    }
}
