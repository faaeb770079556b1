using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Sweeps.Transitions;

/// <summary>
/// What the points of one line show so far: the brackets that are suspect, and the transitions among them.
/// </summary>
internal sealed class Survey
{
    private readonly ImmutableArray<Bracket> brackets;
    private readonly bool[] isSuspect;
    private readonly Func<decimal, decimal> spacingAt;

    /// <param name="probes">In order along the line.</param>
    /// <param name="spacingAt">That of the base grid.</param>
    public Survey(IReadOnlyList<Probe> probes, Func<decimal, decimal> spacingAt)
    {
        this.spacingAt = spacingAt;
        brackets = [.. BracketsOf(probes)];
        isSuspect = [.. Enumerable.Range(0, brackets.Length).Select(IsSuspect)];
        Suspects = [.. Enumerable.Range(0, brackets.Length).Where(place => isSuspect[place]).Select(Judged)];
    }

    /// <summary>Each with the kind that it would have if the search ended now.</summary>
    public ImmutableArray<Bracket> Suspects { get; }

    public ImmutableArray<Bracket> Transitions =>
        Suspects.Where(Survives).Aggregate(ImmutableArray<Bracket>.Empty, Append);

    /// <summary>
    /// Within one phase, a drop that shrinks is only a slope, and a small one that is in doubt is scatter.
    /// </summary>
    public static bool Survives(Bracket suspect) =>
        suspect.ChangesPhase
        || suspect.HidesPhase
        || suspect.Kind == TransitionKind.Jump
        || (suspect.Kind == TransitionKind.Unresolved && suspect.Drop(suspect.Leading) > Refinement.Jump);

    /// <summary>
    /// The first and last values end a bracket even if they are in doubt, so that nothing hides there.
    /// </summary>
    private static IEnumerable<Bracket> BracketsOf(IReadOnlyList<Probe> probes)
    {
        var valued = Enumerable.Range(0, probes.Count).Where(place => probes[place].HasValue).ToList();
        var ends = valued.FindAll(place => probes[place].IsTrusted || place == valued[0] || place == valued[^1]);
        return ends.Zip(ends.Skip(1), (low, high) =>
            new Bracket(
                probes[low],
                probes[high],
                [.. Enumerable.Range(low + 1, high - low - 1).Select(place => probes[place])]
            )
        );
    }

    private bool IsSuspect(int place)
    {
        var bracket = brackets[place];
        var isSure = !bracket.Low.IsUndecided && !bracket.High.IsUndecided;
        return (bracket.ChangesPhase && isSure)
            || bracket.HidesPhase
            || bracket.Orders.Any(order => StandsOut(place, order));
    }

    /// <summary>Whether the change across a bracket is large, or more than the slopes on both sides explain.</summary>
    private bool StandsOut(int place, int order)
    {
        var bracket = brackets[place];
        var least = Math.Max(Verdict.LeastDrop, Verdict.Clearance * bracket.Error);
        if (bracket.Drop(order) <= least)
            return false;

        double[] slopes =
        [
            .. new[] { place - 1, place + 1 }
                .Where(next => next >= 0 && next < brackets.Length)
                .Select(next => brackets[next].Slope(order)),
        ];
        var slope = bracket.Slope(order);
        var explained = slopes is [] ? 0 : Math.Clamp(slope, slopes.Min(), slopes.Max());
        var isLarge = bracket.Drop(order) > Refinement.Jump && bracket.Inside.IsEmpty;
        return isLarge || Math.Abs(slope - explained) * (double)bracket.Width > least;
    }

    private Bracket Judged(int place)
    {
        ImmutableArray<Probe> Beyond(int step, Func<Bracket, Probe> farEnd)
        {
            List<Probe> found = [];
            for (var next = place + step; next >= 0 && next < brackets.Length && !isSuspect[next]; next += step)
                found.Add(farEnd(brackets[next]));
            return [.. found.Where(one => one.IsTrusted)];
        }

        var bracket = brackets[place];
        TransitionKind KindOf(Bracket part) =>
            new Verdict(
                part,
                [.. part.Low.X > bracket.Low.X ? [bracket.Low] : Array.Empty<Probe>(), .. Beyond(-1, next => next.Low)],
                [
                    .. part.High.X < bracket.High.X ? [bracket.High] : Array.Empty<Probe>(),
                    .. Beyond(1, next => next.High),
                ],
                spacingAt(bracket.Low.X)
            ).Kind;

        // An ok point whose phase alone is open may end a bracket. A doubtful one may only help to tell a jump.
        var shown = bracket.Tightened(one => !one.IsDoubtful);
        var core = bracket.Tightened(_ => true);
        var isJump = new[] { core, bracket }.Any(part => KindOf(part) == TransitionKind.Jump);
        return shown with
        {
            Kind = isJump ? TransitionKind.Jump : KindOf(shown),
            Core = core.Width < shown.Width ? core : null,
        };
    }

    /// <summary>Crossings that go back and forth, with no firm ground between them, are one zone.</summary>
    private ImmutableArray<Bracket> Append(ImmutableArray<Bracket> earlier, Bracket next)
    {
        if (earlier is not [.., var last])
            return [next];

        var gap = next.Low.X - last.High.X;
        var between = brackets
            .Where(one => one.Low.X >= last.High.X && one.High.X <= next.Low.X)
            .SelectMany(one => one.Inside)
            .ToList();
        var turnsBack =
            last.IsErratic
            || last.HidesPhase
            || next.HidesPhase
            || last.Change(last.Leading) * next.Change(next.Leading) < 0;
        var isInDoubt = last.Kind == TransitionKind.Unresolved || next.Kind == TransitionKind.Unresolved;
        var areBothInDoubt = last.Kind == TransitionKind.Unresolved && next.Kind == TransitionKind.Unresolved;

        // A few base points of an erratic zone often agree by chance.
        var reach = spacingAt(last.High.X) * (areBothInDoubt && last.IsErratic ? 3 : 1);
        var isOneZone = gap <= reach && (areBothInDoubt || (turnsBack && (isInDoubt || between.Count > 0)));
        if (!isOneZone)
            return earlier.Add(next);

        var zone = new Bracket(last.Low, next.High, [.. last.Inside, .. between, .. next.Inside])
        {
            IsErratic = turnsBack,
        };
        return Append(earlier[..^1], zone);
    }
}
