using HmfCluster.Core;

namespace HmfCluster.Sweeps.Scheduling;

/// <summary>Points of one method that share a history. Tiles are cut from the front of a batch.</summary>
/// <param name="Method">An index into <see cref="Plan.Methods"/>.</param>
/// <param name="Points">At least one.</param>
/// <param name="Losses">How many nodes were lost while solving them.</param>
/// <param name="Throws">How many times they came back as failed.</param>
internal sealed record Batch(int Method, ReadOnlyMemory<GridPoint> Points, int Losses = 0, int Throws = 0)
{
    public const int MaxThrows = 3;

    // Most lost nodes are nobody's fault, so one loss changes nothing. After two the points go one at a time, and after three each
    // has a node to itself. Only a point that then loses that node too has failed: its neighbours never take the blame.
    public bool GoesSingly => Losses >= 2;

    public bool GoesAlone => Losses >= 3;

    public Batch Take(int count) => this with { Points = Points[..count] };

    public IEnumerable<Batch> Skip(int count) => count < Points.Length ? [this with { Points = Points[count..] }] : [];
}
