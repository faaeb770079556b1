using HmfCluster.Core;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Sweeps.Transitions;

internal enum TransitionKind
{
    Jump,
    Continuous,
    Unresolved,
}

/// <summary>
/// Two neighbours among a line's trusted points, with the points between them that cannot be trusted.
/// </summary>
internal sealed record Bracket(Probe Low, Probe High, ImmutableArray<Probe> Inside)
{
    public TransitionKind Kind { get; init; } = TransitionKind.Unresolved;

    /// <summary>Whether m crosses back and forth within it.</summary>
    public bool IsErratic { get; init; }

    /// <summary>Where the drop lies, if doubtful points show that more closely.</summary>
    public Bracket? Core { get; init; }

    public decimal Width => High.X - Low.X;

    public bool ChangesPhase => Low.Phase is not null && High.Phase is not null && Low.Phase != High.Phase;

    /// <summary>Of a change across it.</summary>
    public double Error => double.Hypot(Low.Error, High.Error);

    /// <summary>The places of the order parameters that both ends have.</summary>
    public IEnumerable<int> Orders => Enumerable.Range(0, Math.Min(Low.Orders.Length, High.Orders.Length));

    /// <summary>The order parameter that tells its phases apart, or else the one that changes most.</summary>
    public int Leading
    {
        get
        {
            if (!ChangesPhase)
                return Orders.MaxBy(Drop);
            return Low.Phase == PointState.Magnetised || High.Phase == PointState.Magnetised ? 0 : 1;
        }
    }

    /// <summary>Whether a doubtful point within it is surely in neither end's phase.</summary>
    public bool HidesPhase =>
        Inside.Any(one =>
            one is { Phase: not null, IsUndecided: false } && one.Phase != Low.Phase && one.Phase != High.Phase
        );

    /// <summary>
    /// The part of it in which a large drop lies. A point in doubt still shows on which side it is, if its errors are
    /// small beside that drop.
    /// </summary>
    /// <param name="mayEnd">Which points may be its ends.</param>
    public Bracket Tightened(Func<Probe, bool> mayEnd)
    {
        var order = Leading;
        if (Inside.IsEmpty || Drop(order) <= Refinement.Jump || !Low.IsTrusted || !High.IsTrusted)
            return this;

        bool IsBeside(Probe end, Probe one) =>
            one.HasValue
            && mayEnd(one)
            && Math.Abs(one.Order(order) - end.Order(order)) + 2 * one.Error < Drop(order) / 4;
        static Probe LikeEnd(Probe end, Probe? one) =>
            one is null ? end : one with { Phase = end.Phase, IsDoubtful = false, IsUndecided = false };

        var below = Inside.TakeWhile(one => IsBeside(Low, one)).ToList();
        var above = Inside.Reverse().TakeWhile(one => IsBeside(High, one)).ToList();
        return new(
            LikeEnd(Low, below.LastOrDefault()),
            LikeEnd(High, above.LastOrDefault()),
            Inside[below.Count..^above.Count]
        );
    }

    public double Change(int order) => High.Order(order) - Low.Order(order);

    public double Drop(int order) => Math.Abs(Change(order));

    public double Slope(int order) => Change(order) / (double)Width;
}
