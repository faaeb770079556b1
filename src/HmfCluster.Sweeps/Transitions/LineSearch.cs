namespace HmfCluster.Sweeps.Transitions;

/// <summary>
/// Searches one line in waves, from its base points. A wave follows from the values of the waves before it, so neither
/// timing nor other results in the checkpoint can change the outcome.
/// </summary>
/// <param name="Knots">The base points, ascending.</param>
/// <param name="Within">The width that is narrow enough. Null for a share of the base spacing.</param>
/// <param name="MostAdded">A wave that would pass this many points in all is left out.</param>
internal sealed record LineSearch(ImmutableArray<decimal> Knots, decimal? Within, int MostAdded)
{
    /// <summary>The default width is the base spacing over this.</summary>
    public const int Narrowing = 64;

    /// <summary>A bracket that is narrow enough, but whose kind is open, is narrowed so many times more.</summary>
    private const int CloserLook = 16;

    /// <summary>The edge of a stretch of doubt is found to this share of its length.</summary>
    private const decimal ShareOfDoubt = 0.125m;

    /// <summary>
    /// Where a jump is checked on each side, in widths of its bracket. Halving alone would find one in pure noise.
    /// </summary>
    private static readonly ImmutableArray<int> Checks = [1, 2, 3, 5];

    /// <summary>Gives the nearest place that the line can have, as a key may take only whole numbers.</summary>
    public Func<decimal, decimal> Round { get; init; } = x => x;

    /// <param name="read">Gives what is known at a place, or null while that is unsolved.</param>
    public Findings Run(Func<decimal, Probe?> read)
    {
        List<Probe> probes = [];
        List<(decimal X, int Wave)> added = [];
        var wave = Knots.ToList();
        for (var number = 1; ; number++)
        {
            var values = wave.ConvertAll(x => read(x));
            if (values.Contains(null))
                return new([.. added], Transitions: [], IsFinished: false);
            probes = [.. probes.Concat(values.OfType<Probe>()).OrderBy(probe => probe.X)];

            var survey = new Survey(probes, SpacingAt);
            wave =
            [
                .. survey
                    .Suspects.SelectMany(suspect => Next(suspect, probes))
                    .Select(Round)
                    .Except(probes.Select(probe => probe.X)),
            ];
            if (wave.Count == 0 || added.Count + wave.Count > MostAdded)
                return new([.. added], survey.Transitions, IsFinished: true, IsCutShort: wave.Count > 0);
            added.AddRange(wave.Select(x => (x, number)));
        }
    }

    public decimal WidthAt(decimal x) => Within ?? SpacingAt(x) / Narrowing;

    private decimal SpacingAt(decimal x)
    {
        var found = Knots.BinarySearch(x);
        var below = Math.Clamp(found >= 0 ? found : ~found - 1, 0, Knots.Length - 2);
        return Knots[below + 1] - Knots[below];
    }

    private List<decimal> Next(Bracket suspect, List<Probe> probes)
    {
        var core = suspect is { Kind: TransitionKind.Unresolved, Core: { } open }
            ? Halvings(open with { Kind = TransitionKind.Jump })
            : [];
        var inside = Halvings(suspect).Concat(core).Select(Round).Except(probes.Select(probe => probe.X)).ToList();
        return inside.Count > 0 ? inside : [.. ChecksOf(suspect.Core ?? suspect, probes)];
    }

    /// <summary>
    /// Its middle; or where that is in doubt, the middles of the gaps between the doubt and its ends.
    /// </summary>
    private IEnumerable<decimal> Halvings(Bracket bracket)
    {
        var needsCloserLook =
            bracket is { Kind: TransitionKind.Unresolved, Inside: [], Low.IsTrusted: true, High.IsTrusted: true };
        if (bracket.Width <= WidthAt(bracket.Low.X) / (needsCloserLook ? CloserLook : 1))
            return [];
        if (bracket.Inside is not [var first, ..])
            return [bracket.Low.X + bracket.Width / 2];

        var last = bracket.Inside[^1];
        var enough = Math.Max(WidthAt(bracket.Low.X) / 2, ShareOfDoubt * (last.X - first.X));
        (Probe End, Probe Doubt)[] gaps = [(bracket.Low, first), (bracket.High, last)];
        return gaps.Where(gap => gap.End.IsTrusted && Math.Abs(gap.End.X - gap.Doubt.X) > enough)
            .Select(gap => (gap.End.X + gap.Doubt.X) / 2);
    }

    private IEnumerable<decimal> ChecksOf(Bracket bracket, List<Probe> probes) =>
        from widths in bracket.Kind == TransitionKind.Continuous || bracket.HidesPhase ? [] : Checks
        from x in new[] { bracket.Low.X - widths * bracket.Width, bracket.High.X + widths * bracket.Width }
        where x > Knots[0] && x < Knots[^1] && !probes.Exists(probe => Math.Abs(probe.X - x) < bracket.Width / 2)
        select x;
}

/// <summary>What a search has added to its line, and found there.</summary>
/// <param name="Added">Each place with the number of its wave, from 1. Those of the last may be unsolved.</param>
/// <param name="Transitions">In order. None until it is finished.</param>
/// <param name="IsFinished">Whether it wants no more.</param>
/// <param name="IsCutShort">Whether it stopped at its limit of points.</param>
internal sealed record Findings(
    ImmutableArray<(decimal X, int Wave)> Added,
    ImmutableArray<Bracket> Transitions,
    bool IsFinished,
    bool IsCutShort = false
);
