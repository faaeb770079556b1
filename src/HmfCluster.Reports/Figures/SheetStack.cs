using HmfCluster.Core.Methods;
using HmfCluster.Reports.Drawing;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Comparison;

namespace HmfCluster.Reports.Figures;

/// <summary>The sheets of one figure, in order, and what their values are.</summary>
internal sealed record SheetStack(string Title, ValueAxis Values, ImmutableArray<Sheet> Sheets)
{
    /// <summary>The varied keys, with the values that any sheet has.</summary>
    public IEnumerable<VariedKey> Keys =>
        from slices in Sheets.GroupBy(sheet => sheet.Slice.Variation.Keys, sheet => sheet.Slice)
        from key in slices.Key.Index()
        let values = slices.Select(slice => key.Item.Values[slice.Variation.PlaceOf(slice.Slice, key.Index)])
        group (Key: key.Item, Values: values) by key.Item.Name into alike
        select alike.First().Key.With(alike.SelectMany(one => one.Values));

    public static SheetStack Showing(MapStack map, Quantity quantity) =>
        new(
            Captions.Describe(map),
            ValueAxis.For(quantity),
            [.. map.Slices.Select(slice => Sheet.Showing(slice, quantity))]
        );

    /// <summary>Several maps in one figure.</summary>
    public static SheetStack Showing(IReadOnlyList<MapStack> maps, Quantity quantity)
    {
        if (maps is [var only])
            return Showing(only, quantity);
        var sheets =
            from map in maps
            from slice in map.Slices
            select Sheet.Showing(slice, quantity) with
            {
                Name = Markup.Plain(map.Name),
            };
        return new("", ValueAxis.For(quantity), [.. sheets]);
    }

    public static SheetStack Showing(StackComparison comparison, string title, Quantity quantity) =>
        new(
            title,
            ValueAxis.ForDifference(quantity),
            [.. comparison.Slices.Select(slice => Sheet.Showing(slice, quantity))]
        );

    /// <summary>Every cut at one of these m0 and one of these energies that has a cell. None stands for all.</summary>
    public SheetStack Cut(IReadOnlyList<decimal> m0s, IReadOnlyList<decimal> energies) =>
        this with
        {
            Sheets =
            [
                .. from sheet in Sheets
                from m0 in m0s.Cast<decimal?>().DefaultIfEmpty()
                from energy in energies.Cast<decimal?>().DefaultIfEmpty()
                let cut = sheet.Cut(m0, energy)
                where cut.Cells.Any()
                select cut,
            ],
        };
}
