using HmfCluster.Core.Methods;

namespace HmfCluster.Sweeps.Comparison;

/// <summary>
/// Chooses which maps to compare. The comparisons are made one pair of maps at a time, as they are asked for.
/// </summary>
internal static class Pairing
{
    /// <summary>
    /// Each simulation against each theory and each later simulation, where they have the same start and field. In a
    /// sweep with no such pair, each later map against the first.
    /// </summary>
    public static IEnumerable<StackComparison> Within(ImmutableArray<MapStack> maps)
    {
        var alike =
            from first in maps.Index()
            where IsSimulation(first.Item)
            from second in maps.Index()
            where !IsSimulation(second.Item) || second.Index > first.Index
            let slices = Match(first.Item, second.Item).Where(pair => pair.First.Map.HasSameSystemAs(pair.Second.Map))
            where slices.Any()
            select slices;
        var chosen = alike.Any() ? alike : maps.Skip(1).Select(later => Match(later, maps[0]));
        return Compare(chosen);
    }

    /// <summary>Maps of the same name; if there are none, each map of one sweep against each of the other.</summary>
    public static IEnumerable<StackComparison> Between(ImmutableArray<MapStack> first, ImmutableArray<MapStack> second)
    {
        var pairs = first.SelectMany(_ => second, (a, b) => (First: a, Second: b)).ToList();
        var namesakes = pairs.FindAll(pair => Names.Match(pair.First.Name, pair.Second.Name));
        var chosen = namesakes.Count > 0 ? namesakes : pairs;
        return Compare(chosen.Select(pair => Match(pair.First, pair.Second)));
    }

    /// <summary>Two maps that a user has named. One slice alone meets every slice of the other map.</summary>
    public static StackComparison? Compare(MapStack first, MapStack second)
    {
        var pairs = first.Slices.SelectMany(_ => second.Slices, (a, b) => (a, b));
        var hasLoneSlice = first.Slices.Length == 1 || second.Slices.Length == 1;
        var matched = Match(first, second);
        return Compare([matched.Any() || !hasLoneSlice ? matched : pairs]).FirstOrDefault();
    }

    /// <summary>
    /// The slices that agree on the keys which both maps vary. If each varies a key that the other does not, there are
    /// none: every slice would meet every other, and the work would grow as the square.
    /// </summary>
    private static IEnumerable<(MapResults First, MapResults Second)> Match(MapStack first, MapStack second)
    {
        var shared = first.Variation.KeyNames.Intersect(second.Variation.KeyNames).ToList();
        string SharedValues(MapResults slice) =>
            string.Join('\n', shared.Select(key => slice.Map.ValueOf(key).Literal));

        if (shared.Count == second.Variation.Keys.Length)
            return first.Slices.Join(second.Slices, SharedValues, SharedValues, (a, b) => (a, b));
        if (shared.Count == first.Variation.Keys.Length)
            return second.Slices.Join(first.Slices, SharedValues, SharedValues, (b, a) => (a, b));
        return [];
    }

    private static IEnumerable<StackComparison> Compare(
        IEnumerable<IEnumerable<(MapResults First, MapResults Second)>> pairsOfMaps
    ) =>
        from pairs in pairsOfMaps
        let slices = pairs
            .Select(pair => MapComparison.Between(pair.First, pair.Second))
            .OfType<MapComparison>()
            .ToImmutableArray()
        where !slices.IsEmpty
        select new StackComparison(slices);

    private static bool IsSimulation(MapStack map) => map.Map.Method.Kind.Role == MethodRole.Simulation;
}

/// <summary>Two maps, compared in each pair of slices that match and share a point. There is at least one.</summary>
internal sealed record StackComparison(ImmutableArray<MapComparison> Slices)
{
    public string FirstName => Slices[0].First.Map.Name;

    public string SecondName => Slices[0].Second.Map.Name;

    public bool FollowsM2 => Slices.Any(slice => slice.First.Map.Model.FollowsM2 && slice.Second.Map.Model.FollowsM2);

    /// <summary>The keys that tell the slices apart.</summary>
    public Variation Variation => Slices[0].MoreVaried.Variation;
}
