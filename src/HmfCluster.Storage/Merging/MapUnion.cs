using HmfCluster.Core.Methods;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps.Grids;
using static System.FormattableString;

namespace HmfCluster.Storage.Merging;

/// <summary>The maps of several sweeps as one sweep.</summary>
internal static class MapUnion
{
    /// <summary>
    /// Maps of one name and method become one, on the union of their axes. A map whose name is taken by another method's gets a
    /// number after it.
    /// </summary>
    public static ImmutableArray<StoredMap> Of(IEnumerable<StoredMap> maps, Action<string> warn)
    {
        var union = new List<StoredMap>();
        foreach (var map in maps)
        {
            var name = Enumerable.Range(1, int.MaxValue).Select(number => Numbered(map.Name, number))
                .First(name => union.Find(other => Names.Match(other.Name, name)) is not { } holder || CanJoin(holder, map));
            var place = union.FindIndex(other => Names.Match(other.Name, name));
            if (place >= 0)
            {
                union[place] = Joined(union[place], map);
                continue;
            }

            union.Add(map with { Name = name });
            if (name != map.Name)
                warn($"Two maps named '{map.Name}' have different settings, or too many points together; the second is now '{name}'");
        }

        return [.. union];
    }

    private static string Numbered(string name, int number)
    {
        var suffix = number == 1 ? "" : Invariant($" ({number})");
        return MapName.Problem(name + suffix) is null || number == 1 || name.Length == 1 ? name + suffix : Numbered(name[..^1], number);
    }

    private static bool CanJoin(StoredMap first, StoredMap second)
    {
        var joined = Joined(first, second);
        return first.Key == second.Key && (long)joined.M0.Count * joined.Energy.Count <= SweepFile.MaxMapPoints;
    }

    private static StoredMap Joined(StoredMap first, StoredMap second) => first with
    {
        M0 = Joined(first.M0, second.M0),
        Energy = Joined(first.Energy, second.Energy),
        Refine = Math.Max(first.Refine, second.Refine),
    };

    /// <summary>A range, if the values are evenly spaced.</summary>
    private static Axis Joined(Axis first, Axis second)
    {
        var list = Axis.Of(first.Values.Concat(second.Values));
        if (list.Count == first.Count)
            return first;
        var gaps = list.Values.Zip(list.Values.Skip(1), (low, high) => high - low).Distinct().ToList();
        return gaps.Count == 1 ? Axis.Range(list.Values[0], list.Values[^1], gaps[0]) : list;
    }
}
