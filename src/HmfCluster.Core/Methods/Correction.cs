namespace HmfCluster.Core.Methods;

/// <summary>One rise of a numerics version: why it was made, and what it leaves of the work stored before it.</summary>
/// <param name="Release">The release that made it, which puts a method's corrections in order.</param>
/// <param name="Why">What was wrong, in a user's words.</param>
internal sealed record Correction(Version Release, string Why)
{
    /// <summary>
    /// Turns a point's earlier result into today's, or into null if it must be solved again. Null if all must.
    /// </summary>
    public Func<GridPoint, PointResult, PointResult?>? Mend { get; init; }

    /// <summary>Whether a run that was saved before it can go on.</summary>
    public bool KeepsSaves { get; init; }
}
