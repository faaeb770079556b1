using System.Globalization;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage;
using HmfCluster.Storage.Files;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Reports.Views;

/// <summary>
/// Picks a view's maps and slices out of a sweep. A choice that is not there is answered with those that are.
/// </summary>
internal sealed class Selection(View view, Action<string> warn)
{
    /// <exception cref="InputException">The sweep has no such thing.</exception>
    public (List<MapStack> Maps, MapStack? Subtracted, Quantity Quantity) From(
        ImmutableArray<MapStack> all,
        string column
    )
    {
        var subtracted = view.Minus is null ? null : Find(view.Minus, all);
        var others = all.Where(map => map != subtracted);
        List<MapStack> maps = [.. view.Maps.Count == 0 ? others : view.Maps.Select(name => Find(name, all)).Distinct()];
        if (maps.Count == 0)
            throw new InputException("--minus needs a second map in the sweep");

        // An unfinished map still shows where its points are.
        var quantity = QuantityIn(maps, column);
        string? WhyNoValue(MapStack map) =>
            quantity == Quantity.MQss || map.Has(quantity) ? null : $"map '{map.Name}' has no value of {quantity.Name}";
        maps = Keep(maps, WhyNoValue);
        if (subtracted is not null)
            Keep([subtracted], WhyNoValue);

        foreach (var pair in view.At)
            (maps, subtracted) = SlicesAt(pair, maps, subtracted);
        maps = Keep(maps, WhyNoCut);
        if (view is { X: { } x, Y: { } y })
        {
            // A difference has the keys of both its maps.
            var axes = Array.FindAll([x, y], axis => subtracted is null || KeyOf(subtracted, axis) is null);
            maps = Keep(maps, map =>
                axes.Select(axis => WhyNoAxis(map, axis, all)).FirstOrDefault(why => why is not null)
            );
        }

        if (maps.Sum(map => map.UnfinishedCount) is > 0 and var unfinished)
            warn(FormattableString.Invariant($"{unfinished} points are unfinished"));
        return (maps, subtracted, quantity);
    }

    private static VariedKey? KeyOf(MapStack map, string name) =>
        map.Variation.Keys.FirstOrDefault(key => Names.Match(key.Name, name));

    /// <summary>A heatmap over a key has no place for a map that does not vary it.</summary>
    private static string? WhyNoAxis(MapStack map, string axis, ImmutableArray<MapStack> all) =>
        KeyOf(map, axis) is null && all.Any(other => KeyOf(other, axis) is not null)
            ? $"map '{map.Name}' does not vary {axis}"
            : null;

    public static MapStack Find(string name, ImmutableArray<MapStack> all) =>
        all.FirstOrDefault(map => Names.Match(map.Name, Accents.Join(name)))
        ?? throw new InputException(Names.Unknown("map", name, all.Select(map => map.Name)));

    /// <summary>A number matches as a figure shows it too, or as a script prints it.</summary>
    private static VariedValue? Match(VariedKey key, string text)
    {
        if (!key.IsNumeric || !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            return key.Values.FirstOrDefault(value =>
                Names.Match(
                    value.Label.Replace(" ", "", StringComparison.Ordinal),
                    text.Replace(" ", "", StringComparison.Ordinal)
                )
            );
        var nearest = key.Values.MinBy(value => Math.Abs(value.Number - number ?? 0))!;
        var isSame = Math.Abs(nearest.Number - number ?? 0) <= 1e-9 * Math.Abs(number);
        return isSame || double.Parse(key.ShortLabelOf(nearest), CultureInfo.InvariantCulture) == number
            ? nearest
            : null;
    }

    private static Quantity QuantityIn(List<MapStack> maps, string name)
    {
        var columns = Quantity.Union(maps.SelectMany(map => map.Layout.NumberColumns));
        return columns.FirstOrDefault(column => Names.Match(column.Name, name))
            ?? throw new InputException(
                Names.Unknown(
                    "column",
                    name,
                    columns.Where(column => maps.Exists(map => map.Has(column))).Select(column => column.Name)
                )
            );
    }

    /// <summary>A map that does not vary the key stays whole.</summary>
    private (List<MapStack>, MapStack?) SlicesAt(string pair, List<MapStack> maps, MapStack? subtracted)
    {
        if (pair.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var text])
            throw new InputException($"--at must be KEY=VALUE, such as field=0.1, not '{pair}'");
        var keys = maps.Append(subtracted).SelectMany(map => map?.Variation.KeyNames ?? []).Distinct().ToList();
        if (!keys.Exists(key => Names.Match(key, name)))
            throw new InputException(Names.Unknown("varied key", name, keys));

        MapStack Sliced(MapStack map) =>
            KeyOf(map, name) is { } key
                ? new([.. map.Slices.Where(slice => slice.Map.ValueOf(key.Name).Literal == Match(key, text)?.Literal)])
                : map;
        string? WhyNot(MapStack map) =>
            KeyOf(map, name) is { } key && Sliced(map).Slices.IsEmpty
                ? $"map '{map.Name}' has no slice at {key.Name} = {text} (valid: "
                    + $"{string.Join(", ", Spread.AtMost(40, key.Values).Select(key.ShortLabelOf))})"
                : null;

        Keep(maps.FindAll(map => KeyOf(map, name) is not null), WhyNot);
        return (
            [.. maps.Where(map => WhyNot(map) is null).Select(Sliced)],
            subtracted is null ? null : Sliced(Keep([subtracted], WhyNot)[0])
        );
    }

    /// <summary>A map must have every cut, so that a mistyped one is not passed over.</summary>
    private string? WhyNoCut(MapStack map)
    {
        var usesM0 = view.M0s.Count > 0 || Names.Match("m0", view.X ?? "") || Names.Match("m0", view.Y ?? "");
        if (usesM0 && !map.Map.Method.TakesM0)
            return $"map '{map.Name}' starts from thermal states, and has no axis m0";
        var faults =
            from m0 in view.M0s.Cast<decimal?>().DefaultIfEmpty()
            from energy in view.Energies.Cast<decimal?>().DefaultIfEmpty()
            select WhyNoCut(map, m0, energy);
        return faults.FirstOrDefault(fault => fault is not null);
    }

    private static string? WhyNoCut(MapStack map, decimal? m0, decimal? energy)
    {
        decimal Distance(GridPoint point) => Math.Abs(point.M0 - m0 ?? 0) + Math.Abs(point.Energy - energy ?? 0);
        string Cut(GridPoint point)
        {
            string[] held =
            [
                m0 is null ? "" : $"--m0 {GridPoint.Format(point.M0)}",
                energy is null ? "" : $"--energy {GridPoint.Format(point.Energy)}",
            ];
            return string.Join(' ', held).Trim();
        }

        // Refinement adds only scattered points, so the cut to offer is one of the base grid.
        var lattice = Lattice.FromMap(map.Map);
        if (map.Rows.Any(row => lattice.IsOnCut(row.Point, m0, energy)))
            return null;
        var nearest = map.Map.BasePoints.MinBy(Distance);
        return $"map '{map.Name}' has no points at {Cut(new(m0 ?? 0, energy ?? 0))}; the nearest is {Cut(nearest)}";
    }

    /// <summary>
    /// A map that was named must do. Of all maps, those that do not are left out, unless none is left.
    /// </summary>
    private List<MapStack> Keep(List<MapStack> maps, Func<MapStack, string?> whyNot)
    {
        var faults = maps.Select(whyNot).OfType<string>().ToList();
        if (faults.Count > 0 && (faults.Count == maps.Count || view.Maps.Count > 0))
            throw new InputException(faults);
        faults.ForEach(fault => warn($"Left out, as {fault}"));
        return maps.FindAll(map => whyNot(map) is null);
    }
}
