using System.Globalization;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Reports.Drawing;
using HmfCluster.Reports.Figures;
using HmfCluster.Storage;
using HmfCluster.Storage.Files;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Reports;

/// <summary>
/// What <c>hmf plot</c> picks out of a sweep. A choice that is not there is answered with those that are.
/// </summary>
/// <param name="Maps">Their names; none for all.</param>
/// <param name="Column">What to draw.</param>
/// <param name="M0">A cut.</param>
/// <param name="Energy">Another; with both, one point.</param>
/// <param name="At">Each is KEY=VALUE, and picks slices.</param>
internal sealed record PlotRequest(string[] Maps, string Column, decimal? M0, decimal? Energy, string[] At)
{
    public bool IsLogarithmic { get; init; }

    /// <exception cref="InputException">The sweep has no such thing.</exception>
    public Figure FigureOf(ImmutableArray<MapStack> all, Look look, Action<string> warn)
    {
        List<MapStack> maps = Maps.Length == 0 ? [.. all] : [.. Maps.Select(name => Find(name, all)).Distinct()];
        var quantity = QuantityIn(maps);
        maps = At.Aggregate(maps, (chosen, pair) => SlicesAt(pair, chosen, warn));
        maps = Keep(maps, map => map.Has(quantity) ? null : $"map '{map.Name}' has no value of {quantity.Name}", warn);
        maps = Keep(maps, WhyNoCut, warn);
        if ((look.Range is not null || IsLogarithmic) && !quantity.Words.IsEmpty)
            throw new InputException($"--range and --log need a column of numbers, which {quantity.Name} is not");
        if (IsLogarithmic)
            quantity = quantity with { Range = ValueRange.Decades };

        var stack = SheetStack.Of(maps, quantity);
        var sheets = stack.Sheets.Select(sheet => sheet.Cut(M0, Energy)).Where(sheet => sheet.Cells.Any());
        if (maps.Sum(map => map.UnfinishedCount) is > 0 and var unfinished)
            warn(FormattableString.Invariant($"{unfinished} points are unfinished"));
        return MapFigure.Of(stack with { Sheets = [.. sheets], Look = look });
    }

    private static MapStack Find(string name, ImmutableArray<MapStack> all) =>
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

    private Quantity QuantityIn(List<MapStack> maps)
    {
        var columns = maps.SelectMany(map => map.Layout.NumberColumns).DistinctBy(column => column.Name);
        return columns.FirstOrDefault(column => Names.Match(column.Name, Column))
            ?? throw new InputException(
                Names.Unknown(
                    "column",
                    Column,
                    columns.Where(column => maps.Exists(map => map.Has(column))).Select(column => column.Name)
                )
            );
    }

    /// <summary>A map that does not vary the key stays whole.</summary>
    private List<MapStack> SlicesAt(string pair, List<MapStack> maps, Action<string> warn)
    {
        if (pair.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var text])
            throw new InputException($"--at must be KEY=VALUE, such as field=0.1, not '{pair}'");
        VariedKey? KeyOf(MapStack map) => map.Variation.Keys.FirstOrDefault(key => Names.Match(key.Name, name));
        if (maps.TrueForAll(map => KeyOf(map) is null))
            throw new InputException(
                Names.Unknown("varied key", name, maps.SelectMany(map => map.Variation.KeyNames).Distinct())
            );

        MapStack Sliced(MapStack map) =>
            KeyOf(map) is { } key
                ? new([.. map.Slices.Where(slice => slice.Map.ValueOf(key.Name).Literal == Match(key, text)?.Literal)])
                : map;
        string? WhyNot(MapStack map) =>
            KeyOf(map) is { } key && Sliced(map).Slices.IsEmpty
                ? $"map '{map.Name}' has no slice at {key.Name} = {text} (valid: "
                    + $"{string.Join(", ", Spread.AtMost(40, key.Values).Select(key.ShortLabelOf))})"
                : null;

        Keep(maps.FindAll(map => KeyOf(map) is not null), WhyNot, warn);
        return [.. maps.Where(map => WhyNot(map) is null).Select(Sliced)];
    }

    private string? WhyNoCut(MapStack map)
    {
        decimal Distance(GridPoint point) => Math.Abs(point.M0 - M0 ?? 0) + Math.Abs(point.Energy - Energy ?? 0);
        string Cut(GridPoint point)
        {
            string[] held =
            [
                M0 is null ? "" : $"--m0 {GridPoint.Format(point.M0)}",
                Energy is null ? "" : $"--energy {GridPoint.Format(point.Energy)}",
            ];
            return string.Join(' ', held).Trim();
        }

        // Refinement adds only scattered points, so the cut to offer is one of the base grid.
        var lattice = Lattice.Of(map.Map);
        if (map.Rows.Any(row => lattice.IsOnCut(row.Point, M0, Energy)))
            return null;
        var nearest = map.Map.BasePoints.MinBy(Distance);
        return $"map '{map.Name}' has no points at {Cut(new(M0 ?? 0, Energy ?? 0))}; the nearest is {Cut(nearest)}";
    }

    /// <summary>
    /// A map that was named must do. Of all maps, those that do not are left out, unless none is left.
    /// </summary>
    private List<MapStack> Keep(List<MapStack> maps, Func<MapStack, string?> whyNot, Action<string> warn)
    {
        var faults = maps.Select(whyNot).OfType<string>().ToList();
        if (faults.Count == maps.Count || (faults.Count > 0 && Maps.Length > 0))
            throw new InputException(faults);
        faults.ForEach(fault => warn($"Left out, as {fault}"));
        return maps.FindAll(map => whyNot(map) is null);
    }
}
