using HmfCluster.Core;

namespace HmfCluster.Sweeps.Scheduling;

/// <summary>Points of one method that share a history. Tiles are cut from the front of a batch.</summary>
/// <param name="Method">One that is no ensemble.</param>
/// <param name="Points">At least one.</param>
/// <param name="Losses">How many nodes in a row were lost at about the same time into solving them.</param>
/// <param name="Throws">How many times they came back as failed.</param>
internal sealed record Batch(Method Method, ReadOnlyMemory<GridPoint> Points, int Losses = 0, int Throws = 0)
{
    public const int MaxThrows = 3;

    /// <summary>After so many, every loss counts, whatever its timing.</summary>
    private const int MostUncountedLosses = 20;

    /// <summary>Whether the checkpoint must first be asked for these points.</summary>
    public bool MayBeStored { get; init; }

    /// <summary>How many nodes were lost while solving these points, at any time.</summary>
    public int AllLosses { get; init; }

    /// <summary>How many seconds into its tile the last loss came.</summary>
    public double LastLossAfter { get; init; }

    // Most lost nodes are nobody's fault, so one loss changes nothing. After two the points go one at a time, and after
    // three each has a node to itself. Only a point that then loses that node too has failed: its neighbours never take
    // the blame.
    public bool NeedsOwnTile => Losses >= 2;

    public bool NeedsOwnNode => Losses >= 3;

    public bool KillsItsNode => Losses >= 4;

    /// <summary>
    /// A point that kills its node does so at the same step each time. A scheduler that pre-empts workers strikes at
    /// any time, so a loss with another timing starts the count afresh.
    /// </summary>
    public Batch AfterLoss(double seconds)
    {
        var isAlike = Math.Abs(seconds - LastLossAfter) <= 3 + 0.2 * Math.Max(seconds, LastLossAfter);
        var counts = isAlike || AllLosses >= MostUncountedLosses;
        return this with { Losses = counts ? Losses + 1 : 1, AllLosses = AllLosses + 1, LastLossAfter = seconds };
    }

    public Batch Take(int count) => this with { Points = Points[..count] };

    public IEnumerable<Batch> Skip(int count) => count < Points.Length ? [this with { Points = Points[count..] }] : [];
}
