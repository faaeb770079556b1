using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Core.States;
using HmfCluster.Reports.Drawing;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Comparison;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Reports.Figures;

/// <summary>The numbers that a figure shows of one slice: a quantity of a map, or the difference of two maps.</summary>
/// <param name="Slice">Gives the varied values.</param>
/// <param name="Lattice">Frames the cells.</param>
/// <param name="Guides">The lines across it, such as those of its model.</param>
/// <param name="Cells">By m0 and then energy.</param>
/// <param name="Cover">The cells with their areas, in the order of painting.</param>
internal sealed record Sheet(
    Map Slice,
    Lattice Lattice,
    ImmutableArray<Guide> Guides,
    IEnumerable<Cell> Cells,
    IEnumerable<(Cell Cell, Area Area)> Cover
)
{
    /// <summary>Tells it from other maps' sheets, where a figure has several.</summary>
    public string Name { get; init; } = "";

    public static Sheet Of(MapResults map, Quantity quantity)
    {
        bool IsUndecided(MapRow row) =>
            quantity.Name == StateColumns.State
                ? Phases.IsStateUndecided(row.Result)
                : (quantity == Quantity.MQss || quantity == StateColumns.M2NetQuantity) && map.IsUndecided(row);
        Cell CellOf(MapRow row) =>
            new(row.Point, quantity.ValueIn(row.Result), row.Result, quantity.ErrorIn(row.Result), IsUndecided(row));

        var cover = map.Cover().Select(row => (CellOf(row.Item), row.Area));
        var stationary = quantity == Quantity.MQss ? StationaryCurve.Of(map) : [];
        Guide[] own = stationary.IsEmpty ? [] : [Guide.OfStationary(stationary)];
        return new(
            map.Map,
            Lattice.Of(map.Map),
            [.. map.Map.Model.Lines.Select(Guide.Of), .. own],
            map.Rows.Select(CellOf),
            cover
        );
    }

    /// <summary>
    /// First minus second. For m_qss it is the size of the difference in m_net, as comparisons take it.
    /// </summary>
    public static Sheet Of(MapComparison comparison, Quantity quantity)
    {
        Cell CellOf(SharedPoint shared)
        {
            if (quantity == Quantity.MQss)
                return new(
                    shared.Point,
                    shared.Difference is { } difference ? Math.Abs(difference) : null,
                    shared.Weaker
                );
            var error = double.Hypot(quantity.ErrorIn(shared.First) ?? 0, quantity.ErrorIn(shared.Second) ?? 0);
            var value = quantity.ValueIn(shared.First) - quantity.ValueIn(shared.Second);
            return new(shared.Point, value, shared.Weaker, error > 0 ? error : null);
        }

        var cover = comparison.Cover().Select(shared => (CellOf(shared.Item), shared.Area));
        return new(
            comparison.MoreVaried,
            comparison.Lattice,
            [.. comparison.Lines.Select(Guide.Of)],
            comparison.Points.Select(CellOf),
            cover
        );
    }

    /// <summary>Only the cells at this m0, this energy, or both. There may be none.</summary>
    public Sheet Cut(decimal? m0, decimal? energy)
    {
        // A cut that is cut again has lost the axis that knows how its points were rounded.
        m0 = Lattice.M0.Values is [var onlyM0] && onlyM0 == m0 ? null : m0;
        energy = Lattice.Energy.Values is [var onlyEnergy] && onlyEnergy == energy ? null : energy;
        if (m0 is null && energy is null)
            return this;

        bool IsOnCut(Cell cell) => Lattice.IsOnCut(cell.Point, m0, energy);
        var lattice = Lattice with
        {
            M0 = m0 is { } heldM0 ? Axis.Of(heldM0) : Lattice.M0,
            Energy = energy is { } heldEnergy ? Axis.Of(heldEnergy) : Lattice.Energy,
        };
        return this with
        {
            Lattice = lattice,
            Cells = Cells.Where(IsOnCut),
            Cover = Cover.Where(one => IsOnCut(one.Cell)),
        };
    }
}

/// <summary>A point's value, and the result whose status it is shown with: null while unfinished.</summary>
internal readonly record struct Cell(
    GridPoint Point,
    double? Value,
    PointResult? Verdict,
    double? Error = null,
    bool Undecided = false
)
{
    public bool IsDoubtful => Value is not null && Verdict?.Status == PointStatus.Doubtful;
}

/// <summary>The sheets of one figure, in order, and what their values are.</summary>
internal sealed record SheetStack(string Title, ValueAxis Values, ImmutableArray<Sheet> Sheets)
{
    /// <summary>The varied keys, with the values that any sheet has.</summary>
    public IEnumerable<VariedKey> Keys =>
        from sheet in Sheets
        from varied in sheet.Slice.Varied
        group varied.Value by varied.Key into values
        select new VariedKey(values.Key, values);

    public static SheetStack Of(MapStack map, Quantity quantity) =>
        new(Captions.Of(map), ValueAxis.Of(quantity), [.. map.Slices.Select(slice => Sheet.Of(slice, quantity))]);

    /// <summary>Several maps in one figure.</summary>
    public static SheetStack Of(IReadOnlyList<MapStack> maps, Quantity quantity)
    {
        if (maps is [var only])
            return Of(only, quantity);
        var sheets =
            from map in maps
            from slice in map.Slices
            select Sheet.Of(slice, quantity) with
            {
                Name = Markup.Plain(map.Name),
            };
        return new("", ValueAxis.Of(quantity), [.. sheets]);
    }

    public static SheetStack Of(StackComparison comparison, string title, Quantity quantity) =>
        new(title, ValueAxis.OfDifference(quantity), [.. comparison.Slices.Select(slice => Sheet.Of(slice, quantity))]);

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
