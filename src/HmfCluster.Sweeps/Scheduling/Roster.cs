using HmfCluster.Core;

namespace HmfCluster.Sweeps.Scheduling;

/// <summary>
/// The distinct methods that a sweep runs, and which of its maps needs which. All numbers are indices.
/// </summary>
/// <param name="Maps">The sweep's, with each slice as one.</param>
/// <param name="Methods">An ensemble is here as its realisations.</param>
/// <param name="MethodsOfMap">For each map, its own method or its realisations.</param>
/// <param name="MapsOfMethod">For each method, the maps that need it, in order.</param>
internal sealed record Roster(
    ImmutableArray<Map> Maps,
    ImmutableArray<Method> Methods,
    ImmutableArray<ImmutableArray<int>> MethodsOfMap,
    ILookup<int, int> MapsOfMethod
)
{
    public static Roster Of(Sweep sweep)
    {
        var members = sweep.Maps.Select(map => map.Method.Members()).ToList();
        ImmutableArray<Method> methods =
        [
            .. members.SelectMany(ofMap => ofMap).DistinctBy(method => method.Definition),
        ];
        var indexOf = methods.Index().ToDictionary(method => method.Item.Definition, method => method.Index);
        var methodsOfMap = members
            .Select(ofMap => ofMap.Select(method => indexOf[method.Definition]).ToImmutableArray())
            .ToList();
        var uses = methodsOfMap.Index().SelectMany(map => map.Item, (map, method) => (Map: map.Index, Method: method));
        return new(sweep.Maps, methods, [.. methodsOfMap], uses.ToLookup(use => use.Method, use => use.Map));
    }

    /// <summary>
    /// Realisations of one ensemble cost alike, so they are timed together: under the first map that needs them.
    /// </summary>
    public int CostGroupOf(int method) => MapsOfMethod[method].First();
}
