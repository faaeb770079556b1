using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;

namespace HmfCluster.Sweeps.Comparison;

/// <summary>Chooses which maps to compare. The comparisons are made one at a time, as they are asked for.</summary>
internal static class Pairing
{
    /// <summary>
    /// Each simulation against each theory and each later simulation, unless they start from different shapes. In a sweep with no
    /// such pair, each later map against the first.
    /// </summary>
    public static IEnumerable<MapComparison> Within(ImmutableArray<MapResults> maps)
    {
        var pairs = maps.Index().Where(a => IsSimulation(a.Item)).SelectMany(
            a => maps.Where((b, index) => (!IsSimulation(b) || index > a.Index) && Describes(b, a.Item)),
            (a, b) => (a.Item, b)).ToList();
        return Compare(pairs.Count > 0 ? pairs : maps.Skip(1).Select(later => (later, maps[0])));
    }

    /// <summary>Maps of the same name; if there are none, each map of one sweep against each of the other.</summary>
    public static IEnumerable<MapComparison> Between(ImmutableArray<MapResults> first, ImmutableArray<MapResults> second)
    {
        var pairs = first.SelectMany(_ => second, (a, b) => (a, b)).ToList();
        var namesakes = pairs.FindAll(pair => Names.Match(pair.a.Map.Name, pair.b.Map.Name));
        return Compare(namesakes.Count > 0 ? namesakes : pairs);
    }

    private static IEnumerable<MapComparison> Compare(IEnumerable<(MapResults, MapResults)> pairs) =>
        pairs.Select(pair => MapComparison.Of(pair.Item1, pair.Item2)).OfType<MapComparison>();

    private static bool IsSimulation(MapResults results) => results.Map.Method.Kind.Role == MethodRole.Simulation;

    /// <summary>A theory that knows no shapes describes any start.</summary>
    private static bool Describes(MapResults map, MapResults simulation) =>
        !Start(map).Any() || Start(map).SequenceEqual(Start(simulation));

    private static IEnumerable<(string, string)> Start(MapResults results) => results.Map.Method.Settings
        .Where(setting => Family.Keys.Contains(setting.Key)).Select(setting => (setting.Key, MethodDefinition.Literal(setting.Value)));
}
