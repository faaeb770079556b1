using HmfCluster.Core.Methods;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.Files;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;
using HmfCluster.Sweeps.Transitions;
using static System.FormattableString;

namespace HmfCluster.Storage.Merging;

/// <summary>The maps of several sweeps as one sweep.</summary>
internal sealed class MapUnion(MethodCatalog catalog)
{
    /// <summary>
    /// Maps of one name and method become one, on the union of their axes and of their varied values. A map whose name
    /// is taken by another method's gets a number after it.
    /// </summary>
    public ImmutableArray<StoredMap> Of(IEnumerable<StoredMap> maps, Action<string> warn)
    {
        var union = new OrderedDictionary<string, StoredMap>(StringComparer.OrdinalIgnoreCase);
        foreach (var map in maps)
        {
            (StoredMap? Map, string? Obstacle) AddedAs(string name) =>
                union.TryGetValue(name, out var holder) ? Joined(holder, map) : (map with { Name = name }, null);
            var name = Numbering.FirstFree(
                number => $"{Numbered(map.Name, number)}",
                name => AddedAs(name).Map is not null
            );
            if (name != map.Name && !union.ContainsKey(name))
                warn($"Two maps named '{map.Name}' {AddedAs(map.Name).Obstacle}; the second is now '{name}'");
            union[name] = AddedAs(name).Map!;
        }

        return [.. union.Values];
    }

    /// <summary>A name that the number would make too long is shortened.</summary>
    private static string Numbered(string name, int number)
    {
        if (number == 1)
            return name;
        var numbered = Invariant($"{name} ({number})");
        return MapName.Problem(numbered) is null || name.Length == 1 ? numbered : Numbered(name[..^1], number);
    }

    /// <summary>A range, if the values are evenly spaced.</summary>
    private static Axis Joined(Axis first, Axis second)
    {
        var list = Axis.FromValues(first.Values.Concat(second.Values));
        return list.Count == first.Count ? first : list.AsRangeIfEven();
    }

    /// <summary>The later one, unless the earlier searches the same way and more narrowly.</summary>
    private static Locate? Joined(Locate? first, Locate? second) =>
        second is null || (first?.Along == second.Along && first.Within < second.Within) ? first : second;

    /// <summary>Why the grid that two maps have together is more than a sweep may have; null if it is not.</summary>
    private static string? ObstacleIn(StoredMap joined)
    {
        var points = (long)joined.M0.Count * joined.Energy.Count;
        var hasTooMany =
            Math.Max(joined.M0.Count, joined.Energy.Count) > AxisReader.MaxValues
            || points > SweepLimits.MaxMapPoints
            || points * joined.Slices.Length > SweepLimits.MaxSweepPoints;
        if (hasTooMany)
            return "have too many points together";
        return joined.M0.CanBeHalved(joined.Refine) && joined.Energy.CanBeHalved(joined.Refine)
            ? null
            : $"have points that lie too close together for refine = {joined.Refine}";
    }

    /// <summary>One map, or why they cannot be one.</summary>
    private (StoredMap? Map, string? Obstacle) Joined(StoredMap first, StoredMap second)
    {
        var methods = first.HasSameMethods(second) ? first : WithValuesOfBoth(first, second);
        if (methods is null)
            return (null, $"have different settings ({MapChange.Between(first, second)})");

        var joined = methods with
        {
            M0 = Joined(first.M0, second.M0),
            Energy = Joined(first.Energy, second.Energy),
            Refine = Math.Max(first.Refine, second.Refine),
            Locate = Joined(first.Locate, second.Locate),
        };
        if (ObstacleIn(joined) is { } obstacle)
            return (null, obstacle);

        // Refining the joined grid may choose other points than the inputs did.
        Lattice[] grids = [.. first.MergedLattices, first.Lattice, .. second.MergedLattices, second.Lattice];
        var others = grids.Where(
            (grid, place) => grid.Refine > 0 && !grid.IsSameAs(joined.Lattice) && !grids.Take(place).Any(grid.IsSameAs)
        );
        return (joined with { MergedLattices = [.. others] }, null);
    }

    /// <summary>
    /// Null unless they differ only in the values of their varied keys, and both ran on today's numerics.
    /// </summary>
    private StoredMap? WithValuesOfBoth(StoredMap first, StoredMap second)
    {
        if (first.Variation.IsNone || !first.Variation.ColumnNames.SequenceEqual(second.Variation.ColumnNames))
            return null;
        if (first.Variation.Keys.Length != second.Variation.Keys.Length)
            return null;

        // Keys that advance together must do so alike in both.
        static IEnumerable<string> Followers(VariedValue value) => value.Followers.Select(one => one.Value.Literal);
        var shared = first
            .Variation.Keys[0]
            .Values.Join(second.Variation.Keys[0].Values, a => a.Literal, b => b.Literal, (a, b) => (a, b));
        if (shared.Any(pair => !Followers(pair.a).SequenceEqual(Followers(pair.b))))
            return null;

        bool IsFirstWithOwnValues(StoredMap map) => WithValues(first, map.Variation.Keys)?.HasSameMethods(map) == true;

        var both = first.Variation.Keys.Zip(second.Variation.Keys, (a, b) =>
            new VariedKey(a.Name, a.Values.Concat(b.Values))
        );
        return IsFirstWithOwnValues(first) && IsFirstWithOwnValues(second) ? WithValues(first, [.. both]) : null;
    }

    /// <summary>Null if the slices are too many, or one is not valid.</summary>
    private StoredMap? WithValues(StoredMap map, ImmutableArray<VariedKey> keys)
    {
        var variation = map.Variation with { Keys = keys };
        if (variation.SliceCount > SweepLimits.MaxDefinitions)
            return null;

        var methods = variation
            .Build(catalog, map.Slices[0].Parsed.Name)
            .Select(built => built.Method)
            .OfType<Core.Method>()
            .ToList();
        return methods.Count == variation.SliceCount
            ? map with
            {
                Variation = variation,
                Slices = [.. methods.Select(StoredDefinition.FromMethod)],
            }
            : null;
    }
}
