using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using HmfCluster.Reports.Drawing;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Comparison;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Reports.Figures;

/// <summary>The numbers that a figure shows of one slice: a quantity of a map, or the difference of two maps.</summary>
/// <param name="Slice">Gives the varied values.</param>
/// <param name="Lattice">Frames the cells.</param>
/// <param name="Lines">Those of its model.</param>
/// <param name="Cells">By m0 and then energy.</param>
/// <param name="Cover">The cells with their areas, in the order of painting.</param>
internal sealed record Sheet(
    Map Slice,
    Lattice Lattice,
    ImmutableArray<EnergyLine> Lines,
    IEnumerable<Cell> Cells,
    IEnumerable<(Cell Cell, Area Area)> Cover
)
{
    /// <summary>Tells it from other maps' sheets, where a figure has several.</summary>
    public string Name { get; init; } = "";

    /// <summary>Where m_qss = m0, if the start is of a family that is stationary there.</summary>
    public ImmutableArray<(double M0, double Energy)> Stationary { get; init; } = [];

    public static Sheet Of(MapResults map, Quantity quantity)
    {
        bool IsUndecided(MapRow row) =>
            quantity == StateColumns.StateQuantity
                ? Phases.IsStateUndecided(row.Result)
                : quantity == Quantity.MQss && map.IsUndecided(row);
        Cell CellOf(MapRow row) =>
            new(row.Point, quantity.ValueIn(row.Result), row.Result, quantity.ErrorIn(row.Result), IsUndecided(row));

        var cover = map.Cover().Select(row => (CellOf(row.Item), row.Area));
        return new(map.Map, Lattice.Of(map.Map), map.Map.Model.Lines, map.Rows.Select(CellOf), cover)
        {
            Stationary = quantity == Quantity.MQss ? StationaryCurve.Of(map) : [],
        };
    }

    public static Sheet Of(MapComparison comparison)
    {
        static Cell CellOf(SharedPoint shared) =>
            new(shared.Point, shared.Difference is { } difference ? Math.Abs(difference) : null, shared.Weaker);

        var cover = comparison.Cover().Select(shared => (CellOf(shared.Item), shared.Area));
        return new(
            comparison.MoreVaried,
            comparison.Lattice,
            comparison.Lines,
            comparison.Points.Select(CellOf),
            cover
        );
    }

    /// <summary>Only the cells at this m0, this energy, or both. There may be none.</summary>
    public Sheet Cut(decimal? m0, decimal? energy)
    {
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
    public Look Look { get; init; } = Look.Screen;

    /// <summary>The keys whose value differs between the sheets, with all their values.</summary>
    public IEnumerable<VariedKey> Keys =>
        from sheet in Sheets
        from varied in sheet.Slice.Varied
        group varied.Value by varied.Key into values
        let key = new VariedKey(values.Key, values)
        where key.Values.Length > 1
        select key;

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
                Name = map.Name,
            };
        return new("", ValueAxis.Of(quantity), [.. sheets]);
    }

    public static SheetStack Of(StackComparison comparison, string title) =>
        new(title, new(Captions.Difference, ValueRange.MostlyNearZero), [.. comparison.Slices.Select(Sheet.Of)]);
}
