using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using HmfCluster.Core;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Storage.DataFiles;

/// <summary>One point's result and history as text.</summary>
internal static class PointFiles
{
    private static readonly JsonWriterOptions Readable = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>One object with the columns of a map's table; a number that does not apply is null.</summary>
    public static string Json(Method method, GridPoint point, PointResult result) =>
        Object(json => WriteColumns(json, method, point, result));

    /// <summary>The same with the id of its request, and any series.</summary>
    public static string Answer(string id, Method method, GridPoint point, PointResult result) =>
        Object(json =>
        {
            WriteId(json, id);
            WriteColumns(json, method, point, result);
            if (method.KeptTimes is not { } times)
                return;
            var series = result.Series;
            WriteList(json, SeriesOnGrid.TimeName, times.Values.Take(series.Length));
            WriteList(json, SeriesOnGrid.Name, series.Select(m => (double)m));
        });

    public static string Refusal(string id, string why) =>
        Object(json =>
        {
            WriteId(json, id);
            json.WriteString("status", "refused");
            json.WriteString(Dataset.Note, why);
        });

    /// <summary>A line for each column that applies.</summary>
    public static string Text(Method method, GridPoint point, PointResult result)
    {
        var filled = Dataset
            .FromResults(method, point, result)
            .Columns.Select(column => (Column: column.Name, Cell: column.Cells.Single()))
            .Where(entry => entry.Cell.Length > 0)
            .ToList();
        var width = Math.Max(12, filled.Max(entry => entry.Column.Length));
        return string.Join('\n', filled.Select(entry => $"{entry.Column.PadRight(width)} {entry.Cell}"));
    }

    /// <summary>A point without a history gets the header alone, so that no older series stays in its place.</summary>
    public static void WriteSeries(string path, ImmutableArray<Column> series) =>
        CsvFile.Write(path, Dataset.FromSeries(series.IsEmpty ? [new("t", []), new("m", [])] : series));

    private static string Object(Action<Utf8JsonWriter> writeKeys)
    {
        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream, Readable))
        {
            json.WriteStartObject();
            writeKeys(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private static void WriteId(Utf8JsonWriter json, string id)
    {
        json.WritePropertyName("id");
        json.WriteRawValue(id, skipInputValidation: true);
    }

    private static void WriteColumns(Utf8JsonWriter json, Method method, GridPoint point, PointResult result)
    {
        foreach (var column in Dataset.FromResults(method.Layout, method.Shown(point), result).Columns)
        {
            json.WritePropertyName(column.Name);
            var cell = column.Cells.Single();
            if (column is Variable.Texts texts)
                json.WriteStringValue(texts.Values.Single());
            else if (cell.Length == 0)
                json.WriteNullValue();
            else if (column is Variable.Codes or Variable.Numbers { Words.IsEmpty: false })
                json.WriteStringValue(cell);
            else
                json.WriteRawValue(cell);
        }
    }

    private static void WriteList(Utf8JsonWriter json, string name, IEnumerable<double> values)
    {
        json.WriteStartArray(name);
        foreach (var value in values)
        {
            if (double.IsFinite(value))
                json.WriteNumberValue(value);
            else
                json.WriteNullValue();
        }

        json.WriteEndArray();
    }
}
