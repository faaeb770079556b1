using HmfCluster.Core;
using HmfCluster.Core.Methods;

namespace HmfCluster.Storage.DataFiles;

/// <summary>The columns of a method's table. Scripts read them by number, so new ones go at the end.</summary>
/// <param name="Own">Those before the varied keys.</param>
/// <param name="OfState">Those after them.</param>
internal sealed record TableLayout(ImmutableArray<Quantity> Own, ImmutableArray<Quantity> OfState)
{
    public static TableLayout Of(MethodKind kind) =>
        new(
            [.. kind.Quantities.SelectMany(quantity => quantity.Columns)],
            [.. kind.StateQuantities.SelectMany(quantity => quantity.Columns)]
        );

    public string[] Header(IEnumerable<string> variedKeys) =>
        [
            .. MapTable.Columns,
            .. Own.Select(column => column.Name),
            .. variedKeys,
            .. OfState.Select(column => column.Name),
        ];

    public string[] Row(GridPoint point, PointResult? result, string[] varied) =>
        [
            .. MapTable.Cells(point, result),
            .. Own.Select(column => Cell(column, result)),
            .. varied,
            .. OfState.Select(column => Cell(column, result)),
        ];

    private static string Cell(Quantity column, PointResult? result)
    {
        var value = column.ValueIn(result);
        return value is { } code && !column.Words.IsEmpty ? column.Words[(int)code] : CsvFile.Cell(value);
    }
}
