using HmfCluster.Core;

namespace HmfCluster.Sweeps.Transitions;

/// <summary>Where a boundary turns from a jump into a continuous transition, between two of a map's lines.</summary>
internal static class KindChange
{
    /// <summary>One for each such interval. Lines that are unresolved widen it.</summary>
    public static IEnumerable<string> Sentences(MapStack map)
    {
        if (map.Map.Locate is not { } locate)
            return [];

        var resolved = map
            .Search.Transitions.Where(one => one.Kind != TransitionKind.Unresolved && one.Phases.Low != one.Phases.High)
            .ToList();
        var searched = locate.IsAlongKey ? map.Variation.Keys[map.Variation.AxisOf(locate.Along)].Name : locate.Along;
        string[] axes = [.. new[] { Locate.M0, Locate.Energy }.Concat(map.Variation.KeyNames).Except([searched])];
        var varying = axes.Where(axis => resolved.DistinctBy(one => TextOf(one, axis)).Count() > 1).ToList();
        var sentences =
            from axis in varying
            where resolved.TrueForAll(one => NumberOf(one, axis) is not null)
            from boundary in resolved.GroupBy(one => (one.Phases, Held: Held(one, varying.Except([axis]))))
            let lines = boundary.DistinctBy(one => NumberOf(one, axis)).OrderBy(one => NumberOf(one, axis)).ToList()
            from pair in lines.Zip(lines.Skip(1))
            where pair.First.Kind != pair.Second.Kind
            select Sentence(axis, pair.First, pair.Second, boundary.Key.Held);
        return sentences;
    }

    private static string Sentence(string axis, Transition first, Transition second, string held)
    {
        var turn =
            first.Kind == TransitionKind.Jump
                ? "from a jump into a continuous one"
                : "from a continuous one into a jump";
        var meaning =
            first.IsContour || second.IsContour
                ? "that interval may hold a tricritical point, but the continuous one is only a contour"
                : "that interval holds a tricritical point";
        var interval = $"between {axis} = {TextOf(first, axis)} and {TextOf(second, axis)}{held}";
        return $"{interval}, the transition turns {turn}: {meaning}";
    }

    private static string Held(Transition transition, IEnumerable<string> axes) =>
        string.Concat(axes.Select(axis => $", at {axis} = {TextOf(transition, axis)}"));

    private static double? NumberOf(Transition transition, string axis) =>
        axis switch
        {
            Locate.M0 => (double)transition.Low.Site.Point.M0,
            Locate.Energy => (double)transition.Low.Site.Point.Energy,
            _ => transition.Low.Site.Slice.ValueOf(axis).Number,
        };

    private static string TextOf(Transition transition, string axis) =>
        axis switch
        {
            Locate.M0 => GridPoint.Format(transition.Low.Site.Point.M0),
            Locate.Energy => GridPoint.Format(transition.Low.Site.Point.Energy),
            _ => transition.Low.Site.Slice.ValueOf(axis).Label,
        };
}
