namespace HmfCluster.Sweeps.Scheduling;

/// <summary>One of several shares of a sweep's base grids, counted from 1. A <see cref="Deal"/> says which.</summary>
internal sealed record Part(int Number, int Count)
{
    public const int MostParts = 10_000;

    public override string ToString() => FormattableString.Invariant($"{Number}/{Count}");
}
