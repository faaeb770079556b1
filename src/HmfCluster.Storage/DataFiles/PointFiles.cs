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
    public static string Json(Method method, GridPoint point, PointResult result)
    {
        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream, Readable))
        {
            json.WriteStartObject();
            foreach (var column in Dataset.FromResults(method, point, result).Columns)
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

            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(stream.ToArray());
    }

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
}
