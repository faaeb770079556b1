using HmfCluster.Core.Methods;
using HmfCluster.Reports.Figures;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Comparison;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Reports.Html;

/// <summary>
/// The cells that the page may draw: those of each map, and of each difference that <c>hmf plot --minus</c> takes.
/// </summary>
internal sealed class PackedCells
{
    /// <summary>The rows that are read for all differences. Any further pair is left out.</summary>
    private const long MostWork = 20_000_000;

    /// <summary>A refined map shares its cells with no other, so each of its rows counts for so many.</summary>
    private const int WorkOfRefined = 8;

    private readonly Dictionary<(int, int, int, int), int> tilingOfGrids = [];
    private readonly Dictionary<Axis, int> numberOfAxis = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, int> numberOfValues = [];

    public PackedCells(ImmutableArray<MapStack> maps)
    {
        foreach (var map in maps)
            AddStack(
                map,
                minus: null,
                [.. map.Slices.Select(slice => (Sheet.Showing(slice, Quantity.MQss), slice, slice))]
            );

        long work = 0;
        foreach (var (map, minus) in maps.SelectMany(map => maps.Remove(map), (map, minus) => (map, minus)))
        {
            work += WorkOf(map) + WorkOf(minus);
            LeavesOutDifferences = work > MostWork;
            if (LeavesOutDifferences)
                break;
            if (Pairing.Compare(map, minus) is { } comparison)
                AddStack(
                    map,
                    minus,
                    [.. comparison.Slices.Select(pair => (Sheet.Showing(pair, Quantity.MQss), pair.First, pair.Second))]
                );
        }
    }

    public List<PackedSheets> Stacks { get; } = [];

    public List<PackedTiling> Tilings { get; } = [];

    public bool LeavesOutDifferences { get; }

    private static long WorkOf(MapStack map) =>
        map.Slices.Sum(slice => (long)slice.Rows.Length + 10) * (map.Map.Refine > 0 ? WorkOfRefined : 1);

    /// <summary>For a plane that has this key on an axis: the span of each of its values.</summary>
    private static PackedSpans SpansOf(VariedKey key, SheetStack stack)
    {
        var dimension = new Dimension.OfKey(key);
        var sheets = stack.Sheets.DistinctBy(sheet => sheet.Slice.ValueOf(key.Name).Literal).ToList();
        var axis = new CellAxis(dimension, sheets, look: default, ticks: 5);
        var spans = sheets.Select(sheet => axis.Span(dimension.KnotsOf(sheet).Single(), dimension.ExtentOf(sheet)));
        return new(axis.Scale, [.. spans])
        {
            Labels = [.. sheets.Select(sheet => sheet.Slice.ValueOf(key.Name).Label)],
        };
    }

    private void AddStack(
        MapStack map,
        MapStack? minus,
        List<(Sheet Sheet, MapResults First, MapResults Second)> sheets
    )
    {
        var stack = new SheetStack("", ValueAxis.ForDifference(Quantity.MQss), [.. sheets.Select(one => one.Sheet)]);
        var keys = stack.Keys.ToList();
        var axes = keys.Count + new[] { map.Map.M0, map.Map.Energy }.Count(axis => axis.Count > 1);
        var values = stack.Sheets.SelectMany(sheet => sheet.Cells).Select(cell => cell.Value).OfType<double>();
        Stacks.Add(
            new(
                map.Name,
                minus?.Name,
                PackedMap.Pack(
                    sheets.SelectMany(one =>
                        new[] { one.First.Map.Slice, one.Second.Map.Slice, TilingOf(one.Sheet, one.First, one.Second) }
                    )
                ),
                keys.Where(_ => axes > 1).ToDictionary(key => key.Name, key => SpansOf(key, stack)),
                minus is null ? null : PackedQuantity.Pack(Quantity.MQss, stack.Values, values)
            )
        );
    }

    /// <summary>Without refinement the cells follow from the grids alone, so most sheets share theirs.</summary>
    private int TilingOf(Sheet sheet, MapResults first, MapResults second)
    {
        var grids = (
            NumberOf(first.Map.M0),
            NumberOf(first.Map.Energy),
            NumberOf(second.Map.M0),
            NumberOf(second.Map.Energy)
        );
        var isPlain = first.Map.Refine == 0 && second.Map.Refine == 0;
        if (isPlain && !tilingOfGrids.TryAdd(grids, Tilings.Count))
            return tilingOfGrids[grids];
        Tilings.Add(PackedTiling.Pack(sheet, first, second));
        return Tilings.Count - 1;
    }

    private int NumberOf(Axis axis)
    {
        if (numberOfAxis.TryGetValue(axis, out var known))
            return known;
        var values = $"{string.Join(' ', axis.Values)} by {axis.Step}";
        numberOfValues.TryAdd(values, numberOfValues.Count);
        return numberOfAxis[axis] = numberOfValues[values];
    }
}

/// <summary>A map, or its difference from another.</summary>
/// <param name="Map">The name of the first.</param>
/// <param name="Minus">That of the other.</param>
/// <param name="Sheets">Three numbers each: the slice of either map, and the tiling.</param>
/// <param name="Keys">Each key as the axis of a plane.</param>
/// <param name="Difference">How a difference is drawn.</param>
internal sealed record PackedSheets(
    string Map,
    string? Minus,
    byte[] Sheets,
    Dictionary<string, PackedSpans> Keys,
    PackedQuantity? Difference
);
