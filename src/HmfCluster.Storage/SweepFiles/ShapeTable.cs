using System.Globalization;
using System.Text.RegularExpressions;
using HmfCluster.Core;

namespace HmfCluster.Storage.SweepFiles;

/// <summary>Reads a shape's two columns, x and density, as spreadsheets, scripts and people write them.</summary>
internal static partial class ShapeTable
{
    private const int MaxLines = 16 * Setting.Table.MaxRows;

    // A cell is quoted text or a run up to the next separator; empty cells vanish.
    private static readonly ImmutableArray<Regex> Dialects =
        [.. new[] { ";", @"\t", "|", ",", @"\s" }.Select(separator => new Regex($"\\s?\"[^\"]*\"|[^{separator}]+"))];

    public static Setting.Table Read(string path)
    {
        var text = TextFile.Read(path);
        if (text.AsSpan().Count('\n') > MaxLines)
            throw TooLong(path);
        var lines = text.Split('\n');
        var rows = Dialects.Select(dialect => Split(lines, dialect))
            .MaxBy(split => (split.Count(row => row.IsData), split.Sum(row => row.Cells.Count(IsNumber)))) ?? [];

        // Titles and headers come first. The last of them is taken for a faulty row if it looks like one, so no row is dropped unseen.
        var first = rows.FindIndex(row => row.IsData);
        var data = first < 0 ? [.. rows.SkipWhile(row => !row.LooksLikeData)] : rows[(first > 0 && rows[first - 1].LooksLikeData ? first - 1 : first)..];
        if (data.Count > Setting.Table.MaxRows)
            throw TooLong(path);

        var faults = Faults.In(path);
        foreach (var row in data.Where(row => !row.IsData).Take(5))
            faults.Add(row.Line, $"expected two numbers, x and density, not '{TextFile.Excerpt(lines[row.Line - 1])}'; # starts a comment");
        faults.ThrowIfAny();
        if (first > 0 && rows[first - 1] is { Cells: [_, var second] } header && AxisName().IsMatch(second))
            faults.Add(header.Line, $"the header names '{second}' second; put x in the first column and the density in the second");
        CheckDecimalMarks(data, faults);
        faults.ThrowIfAny();
        return new([.. data.Select(row => (Value(row.Cells[0]), Value(row.Cells[1])))]);
    }

    /// <summary>Whether the file holds a shape, and so is somebody's input.</summary>
    public static bool IsAt(string path)
    {
        try
        {
            return File.Exists(path) && File.ReadLines(path).FirstOrDefault()?.StartsWith("m0,energy,", StringComparison.Ordinal) == false
                && !Read(path).Rows.IsEmpty;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static InputException TooLong(string path) => new($"{path}: the table is over the limit of {Setting.Table.MaxRows} rows");

    private static List<Row> Split(string[] lines, Regex dialect) =>
    [
        .. lines.Select((line, index) => new Row(index + 1, [
                .. dialect.Matches(line.Split('#', 2)[0]).Select(cell => Clean(cell.Value)).Where(cell => cell.Length > 0).Take(3)]))
            .Where(row => row.Cells.Any(cell => cell.AsSpan().ContainsAnyExcept(",;| \t\""))),
    ];

    private static string Clean(string cell) => cell.Trim().Trim('"', '\'').Trim().Replace('−', '-');

    private static void CheckDecimalMarks(List<Row> data, Faults faults)
    {
        var cells = data.SelectMany(row => row.Cells, (row, text) => (row.Line, Text: text)).ToList();
        var commas = cells.FindAll(cell => cell.Text.Contains(',', StringComparison.Ordinal));
        if (commas is not [var (line, text), ..])
            return;
        if (cells.Find(cell => cell.Text.Contains('.', StringComparison.Ordinal)) is { Line: > 0 } point)
            faults.Add(line, $"'{text}' has a comma but '{point.Text}' on line {point.Line} has a point; use one decimal mark, and no thousands marks");
        else if (commas.TrueForAll(cell => Thousands().IsMatch(cell.Text)))
            faults.Add(line, $"the comma in '{text}' may mark decimals or thousands; use a decimal point, and no thousands marks");
    }

    private static bool IsNumber(string cell) => Number().IsMatch(cell) && double.IsFinite(Value(cell));

    // Fortran writes exponents with D.
    private static double Value(string cell) =>
        double.Parse(cell.Replace(',', '.').Replace('d', 'e').Replace('D', 'e'), NumberStyles.Float, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^[-+]?([0-9]+([.,][0-9]+|\.)?|\.[0-9]+)([eEdD][-+]?[0-9]+)?$")]
    private static partial Regex Number();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"^(x|theta|θ|momentum|angle)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex AxisName();

    private sealed record Row(int Line, ImmutableArray<string> Cells)
    {
        public bool IsData { get; } = Cells.Length == 2 && Cells.All(IsNumber);

        public bool LooksLikeData => !Cells.Any(cell => cell.Any(char.IsLetter)) && Cells.Any(cell => cell.Any(char.IsDigit))
            || IsNumber(Cells[0]) || (Cells.Length == 2 && IsNumber(Cells[1]));
    }
}
