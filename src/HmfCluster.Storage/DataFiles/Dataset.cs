using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Tracing;
using HmfCluster.Sweeps;

namespace HmfCluster.Storage.DataFiles;

/// <summary>Results with their labels. This alone lays them out; each format's writer only encodes it.</summary>
/// <param name="Axes">What the columns are arrays over, the last changing fastest. None for a list of rows.</param>
/// <param name="Columns">In the order of a table. Scripts read them by number, so new ones go at the end.</param>
/// <param name="Attributes">What holds for all of it. Each is text, a number or an array.</param>
internal sealed record Dataset(
    ImmutableArray<Variable> Axes,
    ImmutableArray<Variable> Columns,
    ImmutableArray<(string Name, object Value)> Attributes
)
{
    public const string Note = "note";

    /// <summary>The statuses by their code: those of a result, then that of a point without one.</summary>
    public static ImmutableArray<string> Statuses { get; } =
    [.. Enum.GetValues<PointStatus>().Select(status => status.Word()), "unfinished"];

    /// <summary>Null unless a map keeps its series.</summary>
    public SeriesOnGrid? Series { get; private init; }

    public IEnumerable<string> Header => Columns.Select(column => column.Name);

    /// <summary>The cells of each row, as a table shows them.</summary>
    public IEnumerable<string[]> Rows
    {
        get
        {
            var cells = Columns.Select(column => column.Cells.GetEnumerator()).ToArray();
            while (Array.TrueForAll(cells, cell => cell.MoveNext()))
                yield return Array.ConvertAll(cells, cell => cell.Current);
        }
    }

    public static byte StatusCode(PointResult? result) => (byte)((int?)result?.Status ?? Statuses.Length - 1);

    /// <summary>A map without its refined points, over m0, the energy and each varied key.</summary>
    public static Dataset OnGrid(MapStack stack) =>
        new(
            [
                stack.Map.Method.TakesM0
                    ? new Variable.Coordinates("m0", stack.Map.M0.Values)
                    : new Variable.Numbers("m0", [null]),
                new Variable.Coordinates("energy", stack.Map.Energy.Values),
                .. stack.Variation.Keys.Select(key => Variable.ForKey(key.Name, key.Values)),
            ],
            ColumnsOf(stack.Layout, stack.OnBaseGrid(), FollowersOnGrid(stack)),
            [
                .. Describe(stack.Map.Method.Name, stack.SharedSettings, stack.Slices[0].NumericsVersion),
                ("refine", stack.Map.Refine),
            ]
        )
        {
            Series = KeptSeries.TimesOf(stack.Slices.Select(slice => slice.Map)) is { Length: > 0 } times
                ? new(times, KeptSeries.OnBaseGrid(stack, times))
                : null,
        };

    /// <summary>A map's table: a row for every point of every slice.</summary>
    public static Dataset Table(MapStack stack)
    {
        IEnumerable<VariedValue> ValuesOf(string key) =>
            stack.TableSlices.SelectMany(slice => Enumerable.Repeat(slice.Map.ValueOf(key), slice.TableRows.Length));
        var keys = stack.Variation.ColumnNames.Select(key => Variable.ForKey(key, ValuesOf(key)));
        var rows = stack.TableSlices.SelectMany(
            slice => slice.TableRows,
            (slice, row) => row with { Point = slice.Map.Method.Shown(row.Point) }
        );
        return Table(stack.Layout, stack.Map.Method.TakesM0 ? stack.TableRows : rows.ToList(), keys);
    }

    /// <summary>One point, as a table of one row.</summary>
    public static Dataset FromResults(Method method, GridPoint point, PointResult result) =>
        FromResults(method.Layout, method.Shown(point), result) with
        {
            Attributes = Describe(method.Name, method.Settings, method.NumericsVersion),
        };

    public static Dataset FromResults(Layout layout, GridPoint point, PointResult? result) =>
        Table(layout, [new(point, Halvings: 0, result)], keys: []);

    /// <summary>A point's history, with a row for each time.</summary>
    public static Dataset FromSeries(IEnumerable<Column> series)
    {
        static double? Finite(double value) => double.IsFinite(value) ? value : null;
        return new(
            [],
            [.. series.Select(column => new Variable.Numbers(column.Name, column.Values.Select(Finite)))],
            []
        );
    }

    /// <summary>A key that follows another is no axis, so it has a value at every point.</summary>
    private static IEnumerable<Variable> FollowersOnGrid(MapStack stack) =>
        from key in stack.Variation.ColumnNames.Except(stack.Variation.KeyNames)
        let bySlice = stack.Slices.Select(slice => slice.Map.ValueOf(key)).ToList()
        select Variable.ForKey(key, Enumerable.Repeat(bySlice, (int)stack.Map.BaseCount).SelectMany(values => values));

    private static Dataset Table(Layout layout, IEnumerable<MapRow> rows, IEnumerable<Variable> keys) =>
        new(
            Axes: [],
            [
                new Variable.Coordinates("m0", rows.Select(row => row.Point.M0)),
                new Variable.Coordinates("energy", rows.Select(row => row.Point.Energy)),
                .. ColumnsOf(layout, [.. rows.Select(row => row.Result)], keys),
            ],
            Attributes: []
        );

    private static ImmutableArray<Variable> ColumnsOf(Layout layout, PointResult?[] results, IEnumerable<Variable> keys)
    {
        IEnumerable<Variable> Filled(IEnumerable<Quantity> columns) =>
            columns.Select(column => Variable.ForColumn(column, results));
        return
        [
            .. Filled(Quantity.InEveryResult),
            new Variable.Codes("status", results.Select(StatusCode), Statuses),
            new Variable.Texts(Note, results.Select(result => result?.Note ?? "")),
            .. Filled(layout.ColumnsBeforeKeys),
            .. keys,
            .. Filled(layout.ColumnsAfterKeys),
        ];
    }

    private static ImmutableArray<(string Name, object Value)> Describe(
        string method,
        IEnumerable<(string Key, Setting Value)> settings,
        int numericsVersion
    ) => [("method", method), ("settings", MethodDefinition.Literal(settings)), ("numerics_version", numericsVersion)];
}

/// <summary>m over the axes of a <see cref="Dataset"/>, and then over time.</summary>
/// <param name="Times">The further axis.</param>
/// <param name="M">They are many, so they stay in single precision, and are worked out as a writer reads them.</param>
internal sealed record SeriesOnGrid(double[] Times, IEnumerable<float> M)
{
    public const string TimeName = "t";
    public const string Name = "m";
}
