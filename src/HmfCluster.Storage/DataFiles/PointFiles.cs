using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using HmfCluster.Core;
using HmfCluster.Core.States;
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
            foreach (var (column, cell) in Row(method, point, result))
            {
                json.WritePropertyName(column);
                if (column is "status" or "note" || (column == StateColumns.State && cell.Length > 0))
                    json.WriteStringValue(column == "note" ? result.Note : cell);
                else
                    json.WriteRawValue(cell.Length == 0 ? "null" : cell);
            }

            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(stream.ToArray());
    }

    /// <summary>A line for each column that applies.</summary>
    public static string Text(Method method, GridPoint point, PointResult result)
    {
        var filled = Row(method, point, result).Where(entry => entry.Cell.Length > 0).ToList();
        var width = Math.Max(12, filled.Max(entry => entry.Column.Length));
        return string.Join('\n', filled.Select(entry => $"{entry.Column.PadRight(width)} {entry.Cell}"));
    }

    /// <summary>A point without a history gets the header alone, so that no older series stays in its place.</summary>
    public static void WriteSeries(string path, ImmutableArray<Column> series)
    {
        if (series.IsEmpty)
        {
            CsvFile.Write(path, ["t", "m"], []);
            return;
        }

        static string Cell(double value) => double.IsFinite(value) ? CsvFile.Cell(value) : "";

        var rows = series[0].Values.Select((_, row) => series.Select(column => Cell(column.Values[row])).ToArray());
        CsvFile.Write(path, series.Select(column => column.Name), rows);
    }

    private static IEnumerable<(string Column, string Cell)> Row(Method method, GridPoint point, PointResult result)
    {
        var columns = TableLayout.Of(method.Kind);
        return columns.Header(variedKeys: []).Zip(columns.Row(point, result, varied: []));
    }
}
