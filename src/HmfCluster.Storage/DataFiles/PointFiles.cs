using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using HmfCluster.Core;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Storage.DataFiles;

/// <summary>One point's result and history as text.</summary>
internal static class PointFiles
{
    private static readonly JsonWriterOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>One object with the columns of a map's table; a number that does not apply is null.</summary>
    public static string Json(GridPoint point, PointResult result)
    {
        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream, Readable))
        {
            json.WriteStartObject();
            foreach (var (column, cell) in MapTable.Columns.Zip(MapTable.Cells(point, result)))
            {
                json.WritePropertyName(column);
                if (column is "status" or "note")
                    json.WriteStringValue(column == "note" ? result.Note : cell);
                else
                    json.WriteRawValue(cell.Length == 0 ? "null" : cell);
            }

            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(stream.ToArray());
    }

    /// <summary>A line for each column that applies.</summary>
    public static string Text(GridPoint point, PointResult result) => string.Join('\n',
        MapTable.Columns.Zip(MapTable.Cells(point, result))
            .Where(row => row.Second.Length > 0).Select(row => $"{row.First,-13}{row.Second}"));

    /// <summary>A point without a history gets the header alone, so that no older series stays in its place.</summary>
    public static void WriteSeries(string path, ImmutableArray<Column> series) => CsvFile.Write(
        path,
        series.IsEmpty ? ["t", "m"] : series.Select(column => column.Name),
        Enumerable.Range(0, series.IsEmpty ? 0 : series[0].Values.Length).Select(
            row => series.Select(column => CsvFile.Cell(double.IsFinite(column.Values[row]) ? column.Values[row] : null)).ToArray()));
}
