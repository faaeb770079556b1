using HmfCluster.Core;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Comparison;

namespace HmfCluster.Reports.Figures;

/// <summary>The numbers that a figure shows of one slice: a quantity of a map, or the difference of two maps.</summary>
/// <param name="Slice">Gives the varied values.</param>
/// <param name="Lattice">Frames the cells.</param>
/// <param name="HasPhases">Whether the line ε = 1/6 means anything.</param>
/// <param name="Cells">By m0 and then energy.</param>
/// <param name="Cover">The cells with their areas, in the order of painting.</param>
internal sealed record Sheet(
    Map Slice,
    Lattice Lattice,
    bool HasPhases,
    IEnumerable<Cell> Cells,
    IEnumerable<(Cell Cell, Area Area)> Cover
)
{
    public static Sheet Of(MapResults map, Quantity quantity)
    {
        Cell CellOf(MapRow row) =>
            row.Result is { } result
                ? new(
                    row.Point,
                    quantity.Value(result),
                    result,
                    quantity.Error(result),
                    quantity == Quantity.MQss && map.IsUndecided(row)
                )
                : new(row.Point, Value: null, Verdict: null);

        var cover = map.Cover().Select(row => (CellOf(row.Item), row.Area));
        return new(map.Map, Lattice.Of(map.Map), map.Map.HasPhases, map.Rows.Select(CellOf), cover);
    }

    public static Sheet Of(MapComparison comparison)
    {
        static Cell CellOf(SharedPoint shared) =>
            new(shared.Point, shared.Difference is { } difference ? Math.Abs(difference) : null, shared.Weaker);

        var cover = comparison.Cover().Select(shared => (CellOf(shared.Item), shared.Area));
        return new(
            comparison.MoreVaried,
            comparison.Lattice,
            comparison.HasPhases,
            comparison.Points.Select(CellOf),
            cover
        );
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

/// <summary>The sheets of all slices, in order, and what their values are.</summary>
internal sealed record SheetStack(string Title, string Label, ValueRange Range, ImmutableArray<Sheet> Sheets)
{
    public Variation Variation => Sheets[0].Slice.Variation;

    public static SheetStack Of(MapStack map, Quantity quantity) =>
        new(
            Captions.Of(map),
            quantity.Label,
            quantity.Range,
            [.. map.Slices.Select(slice => Sheet.Of(slice, quantity))]
        );

    public static SheetStack Of(StackComparison comparison, string title) =>
        new(title, Captions.Difference, ValueRange.MostlyNearZero, [.. comparison.Slices.Select(Sheet.Of)]);
}
