using System.Globalization;
using CsvHelper;
using HmfCluster.Storage.Files;

namespace HmfCluster.Storage.DataFiles;

/// <summary>The one CSV dialect: UTF-8, commas, decimal points and "\n", on every system.</summary>
internal static class CsvFile
{
    private static readonly CsvWriterOptions Options = new() { NewLine = "\n" };

    public static void Write(string path, Dataset table) => Write(path, table.Header, table.Rows);

    public static void Write(string path, IEnumerable<string> header, IEnumerable<string[]> rows) =>
        AtomicFile.Write(path, stream =>
        {
            using var csv = CsvWriter.Create(stream, Options, leaveOpen: true);
            foreach (var row in rows.Prepend([.. header]))
                csv.WriteRecord(row.AsSpan());
        });

    /// <summary>The shortest text that reads back as the same number; empty for none.</summary>
    public static string Cell(double? value) =>
        value is { } x ? (x == 0 ? 0 : x).ToString("R", CultureInfo.InvariantCulture) : "";

    /// <summary>Free text, kept from becoming a spreadsheet formula.</summary>
    public static string Cell(string text) =>
        text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? $"'{text}" : text;
}
