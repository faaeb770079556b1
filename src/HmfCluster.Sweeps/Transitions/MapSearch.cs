using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Sweeps.Sources;

namespace HmfCluster.Sweeps.Transitions;

/// <summary>The search of every line of one map, as far as the known results lead.</summary>
/// <param name="Added">The points beyond the base grid, each with its row.</param>
/// <param name="Transitions">Those of the lines that are finished.</param>
/// <param name="IsFinished">Whether all are.</param>
internal sealed record MapSearch(
    ImmutableArray<(Map Slice, MapRow Row)> Added,
    ImmutableArray<Transition> Transitions,
    bool IsFinished
)
{
    /// <summary>Below this a theory's m is rounding.</summary>
    private const double NoM = 1e-6;

    /// <summary>
    /// Beside a transition the ladder of vlasov climbs to its top, so a point costs about so many times more.
    /// </summary>
    private const double CostOfLadder = 10;

    public static MapSearch None { get; } = new([], [], IsFinished: true);

    /// <summary>Its points are wanted once the whole base grid is solved.</summary>
    public static Source AsSource(ImmutableArray<Map> slices, Locate locate)
    {
        var method = slices[0].Method;
        IEnumerable<Want> Wants(Known known) =>
            Run(slices, locate, known)
                .Added.GroupBy(
                    one => one.Slice.Method,
                    (wanted, same) => new Want(wanted, [.. same.Select(one => one.Row.Point)])
                );

        var lines = GridLine.AllOf(slices, locate).ToList();
        var spacing = (lines[0].Knots[^1] - lines[0].Knots[0]) / (lines[0].Knots.Length - 1);
        return new(slices[0].Name, method.RelativeCost * (method.Kind.Components.IsEmpty ? 1 : CostOfLadder), Wants)
        {
            ReadsResults = true,
            Needs = [.. slices.Select(slice => new Want(slice.Method, [.. slice.BasePoints]))],
            Expected =
                (long)lines.Count
                * Math.Min(locate.UsualPoints(spacing), MostAdded(lines.Count, method))
                * method.MemberCount,
        };
    }

    public static MapSearch Run(ImmutableArray<Map> slices, Locate locate, Known known)
    {
        Dictionary<Method, IReadOnlyDictionary<GridPoint, PointResult>> gathered = [];
        PointResult? ResultAt(Site site)
        {
            if (!gathered.TryGetValue(site.Slice.Method, out var results))
                gathered[site.Slice.Method] = results = known(site.Slice.Method);
            return site.Slice.ResultAt(site.Point, results);
        }

        var lines = GridLine.AllOf(slices, locate).ToList();
        var most = MostAdded(lines.Count, slices[0].Method);
        var searches = lines.ConvertAll(line =>
            Search(line, new(line.Knots, locate.Within, most) { Round = line.Round }, ResultAt)
        );
        return new(
            [.. searches.SelectMany(one => one.Added)],
            [.. searches.SelectMany(one => one.Transitions)],
            searches.TrueForAll(one => one.IsFinished)
        );
    }

    private static int MostAdded(int lines, Method method) =>
        (int)Math.Min(Locate.MostAddedToLine, Locate.MostAddedToMap / ((long)lines * method.MemberCount));

    private static MapSearch Search(GridLine line, LineSearch search, Func<Site, PointResult?> resultAt)
    {
        Probe? Read(decimal x)
        {
            if (line.At(x) is not { } site)
                return new(x, []);
            return resultAt(site) is { } result ? Probe.Read(x, site.Slice.Method, result) : null;
        }

        BracketEnd EndAt(Probe probe) => new(probe.X, line.At(probe.X)!, resultAt(line.At(probe.X)!)!);

        var found = search.Run(Read);
        var added =
            from place in found.Added
            let site = line.At(place.X)
            where site is not null
            select (site.Slice, new MapRow(site.Point, place.Wave, resultAt(site)));
        var transitions =
            from bracket in found.Transitions
            let low = EndAt(bracket.Low)
            select new Transition(low, EndAt(bracket.High), bracket.Kind)
            {
                IsContour = IsContour(bracket),
                Phases = (bracket.Low.Phase, bracket.High.Phase),
                Note = string.Join("; ", Notes(bracket, low.Site.Slice, search, found.IsCutShort)),
            };
        return new([.. added], [.. transitions], found.IsFinished);
    }

    private static bool IsContour(Bracket bracket) =>
        bracket.Kind == TransitionKind.Continuous
        && Math.Min(bracket.Low.Order(bracket.Leading), bracket.High.Order(bracket.Leading)) > NoM;

    private static IEnumerable<string> Notes(Bracket bracket, Map slice, LineSearch search, bool isCutShort)
    {
        var name = bracket.Leading == 0 ? "m" : "m2";
        if (IsContour(bracket))
            yield return $"only the contour on which {name} passes "
                + $"threshold = {MethodDefinition.Literal(slice.Model.Threshold)}: "
                + "any critical point lies beyond it";
        if (bracket.IsErratic || bracket.HidesPhase)
            yield return $"{name} goes back and forth in this stretch";
        else if (!bracket.Low.IsTrusted || !bracket.High.IsTrusted)
            yield return "the line ends before its values can be trusted again";
        else if (bracket.Kind == TransitionKind.Unresolved)
            yield return "the drop neither stays nor shrinks clearly with the bracket";
        if (bracket.Width > search.WidthAt(bracket.Low.X) && !bracket.Inside.IsEmpty)
            yield return FormattableString.Invariant(
                $"{bracket.Inside.Length} point(s) inside are doubtful, undecided or without a value"
            );
        if (isCutShort)
            yield return FormattableString.Invariant(
                $"the search stopped at its limit of {search.MostAdded} points on a line"
            );
    }
}
