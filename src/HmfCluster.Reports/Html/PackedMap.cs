using System.IO.Compression;
using System.Runtime.InteropServices;
using HmfCluster.Core;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using HmfCluster.Core.States;
using HmfCluster.Reports.Drawing;
using HmfCluster.Reports.Figures;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Reports.Html;

/// <summary>A map as the report's scripts read it.</summary>
internal sealed class PackedMap(MapStack stack, Look look, int blockOfSeries)
{
    /// <summary>A longer drive_shape is named by its file.</summary>
    private const int RowsOnCommandLine = 8;

    private readonly MapRow[] rows = [.. stack.Rows];

    private readonly Dictionary<string, int> noteNumbers = stack
        .Rows.Select(NoteOf)
        .Distinct()
        .Index()
        .ToDictionary(note => note.Item, note => note.Index);

    public string Name => stack.Name;

    public string Method => stack.Map.Method.Name;

    public int Numerics => stack.Slices[0].NumericsVersion;

    public bool TakesM0 => stack.Map.Method.TakesM0;

    public PackedAxis M0 => Packed(stack.Map.M0, rows.Select(row => row.Point.M0));

    public PackedAxis Energy => Packed(stack.Map.Energy, rows.Select(row => row.Point.Energy));

    /// <summary>The flags of <c>hmf point</c> that every slice has.</summary>
    public IEnumerable<string> Options =>
        stack.SharedSettings.Select(setting => Option(setting.Key, setting.Value, place: null));

    public IEnumerable<PackedKey> Keys =>
        stack.Variation.Keys.Select(key => new PackedKey(
            key.Name,
            Markup.Html(Captions.OfAxis(key)),
            key.Values.Select(value => value.Label),
            key.Values.Select(value =>
                string.Concat(value.Followers.Select(one => $", {one.Key} = {one.Value.Label}"))
            ),
            key.IsNumeric ? key.Values.Select(value => value.Number ?? 0) : null,
            key.GrowsByFactors,
            key.Values.Select(
                (value, place) =>
                    string.Join(' ', value.With(key.Name).Select(one => Option(one.Key, one.Value.Setting, place)))
            )
        ));

    /// <summary>
    /// The column that it opens on: what it was asked to measure, or its phases if m cannot tell them, or else m_qss.
    /// </summary>
    public string MainColumn
    {
        get
        {
            var method = stack.Map.Method;
            var measured = method.Kind.Quantities.Concat(method.Measured).Select(column => column.Name);
            var isPlane =
                stack.Slices.Length > 1
                    ? stack.Map.BaseCount > 1
                    : stack.Map.M0.Count > 1 && stack.Map.Energy.Count > 1;
            if (isPlane && stack.Slices.Any(slice => slice.Map.Model.FollowsM2))
                measured = measured.Append(StateColumns.State);
            return measured.FirstOrDefault(
                name => Filled.Exists(column => column.Key.Name == name),
                Quantity.MQss.Name
            );
        }
    }

    /// <summary>The axis that its curves open on.</summary>
    public string MainAxis
    {
        get
        {
            var (x, y) = Chart.AxesFor(SheetStack.Showing(stack, Quantity.MQss), Look.Print);
            return (y ?? x).Name;
        }
    }

    /// <summary>The key that a plane opens on, if the grid is none.</summary>
    public string? MainKey => Dimension.OfKey.Best(stack.Variation.Keys)?.Name;

    /// <summary>m_qss, and the other columns that any point has.</summary>
    public IEnumerable<PackedQuantity> Quantities =>
        from column in Filled
        let values = column.Value.Where(double.IsFinite)
        select PackedQuantity.Pack(column.Key, ValueAxis.For(column.Key), values);

    public IEnumerable<int> RowCounts => stack.Slices.Select(slice => slice.Rows.Length);

    public PackedLines Lines => new(stack, look);

    public IEnumerable<string> Notes => noteNumbers.OrderBy(note => note.Value).Select(note => note.Key);

    /// <summary>Each is a deflated array, with a value for every row of every slice.</summary>
    public Dictionary<string, byte[]> Columns =>
        new()
        {
            ["netM"] = Pack(rows.Select(row => Phases.NetM(row.Result) ?? double.NaN)),
            ["status"] = Pack(rows.Select(row => Dataset.StatusCode(row.Result))),
            ["undecided"] = Pack(stack.Slices.SelectMany(slice => slice.Rows.Select(slice.IsUndecided))),
            ["stateUndecided"] = Pack(rows.Select(row => Phases.IsStateUndecided(row.Result))),
            ["note"] = Pack(rows.Select(row => noteNumbers[NoteOf(row)])),
        };

    /// <summary>The same for <see cref="Quantities"/>.</summary>
    public Dictionary<string, byte[]> OwnColumns =>
        Filled.ToDictionary(column => column.Key.Name, column => Pack(column.Value.Select(value => (float)value)));

    public PackedSeries? Series => PackedSeries.Pack(stack, blockOfSeries);

    /// <summary>Each column is looked up in the results once, as that is slow. A gap is NaN.</summary>
    private List<KeyValuePair<Quantity, double[]>> Filled =>
        field ??= [
            .. from column in stack.Layout.NumberColumns
            let values = Array.ConvertAll(rows, row => column.ValueIn(row.Result) ?? double.NaN)
            where column == Quantity.MQss || Array.Exists(values, double.IsFinite)
            select KeyValuePair.Create(column, values),
        ];

    public static byte[] Pack<T>(IEnumerable<T> values)
        where T : unmanaged
    {
        using var packed = new MemoryStream();
        using (var deflate = new ZLibStream(packed, CompressionLevel.Fastest))
            deflate.Write(MemoryMarshal.AsBytes(values.ToArray().AsSpan()));
        return packed.ToArray();
    }

    private static string NoteOf(MapRow row) => row.Result?.Note ?? "";

    private static PackedAxis Packed(Axis axis, IEnumerable<decimal> coordinates)
    {
        decimal[] all = [.. coordinates.Distinct().Order()];
        var places = all.Index().ToDictionary(one => one.Item, one => one.Index);
        return new(
            axis.Values,
            all.Select(GridPoint.Format),
            Pack(coordinates.Select(value => places[value])),
            axis.Rounding,
            axis.IsLogarithmic
        );
    }

    /// <summary>Double quotes with none inside mean the same in bash, PowerShell and cmd.</summary>
    private string Option(string key, Setting value, int? place) =>
        value switch
        {
            Setting.Text text => key == "family" ? $"--family {text.Value}" : $"--set {key}={text.Value}",
            Setting.Table { Rows.Length: <= RowsOnCommandLine } when !FamilyKeys.Tables.Contains(key) =>
                $"--set \"{key}={MethodDefinition.Literal(value)}\"",
            Setting.Table => $"--set \"{key}={ShapeFiles.StemOf(Name, key, place)}.csv\"",
            Setting.Numbers => $"--set \"{key}={MethodDefinition.Literal(value)}\"",
            Setting.Texts texts => $"--set \"{key}=['{string.Join("', '", texts.Values)}']\"",
            _ => $"--set {key}={MethodDefinition.Literal(value)}",
        };
}

/// <summary>One of the grid's axes.</summary>
/// <param name="Values">Those of the base grid.</param>
/// <param name="Labels">Every coordinate that a row has, ascending, as a table spells it.</param>
/// <param name="Places">For each row, the number of its coordinate.</param>
/// <param name="Rounding">How far apart two spellings of one coordinate may be.</param>
/// <param name="IsLogarithmic">Whether its values grow by factors.</param>
internal sealed record PackedAxis(
    ImmutableArray<decimal> Values,
    IEnumerable<string> Labels,
    byte[] Places,
    decimal Rounding,
    bool IsLogarithmic
);

/// <summary>
/// A varied key, and for each of its values a label, the values of the keys in step, a number if all have one, and a
/// flag of <c>hmf point</c>.
/// </summary>
internal sealed record PackedKey(
    string Name,
    string Title,
    IEnumerable<string> Labels,
    IEnumerable<string> InStep,
    IEnumerable<double>? Numbers,
    bool IsLogarithmic,
    IEnumerable<string> Options
);
