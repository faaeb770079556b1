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
        var lines = Array.ConvertAll(text.Split('\n'), line => Comment().Replace(line, ""));
        var rows = Dialects.Select(dialect => Split(lines, dialect))
            .MaxBy(split => (split.Count(row => row.IsData), split.Sum(row => row.Cells.Count(IsNumber)))) ?? [];

        // Titles and headers come first. Those that look like data and lead up to it are faulty rows, which must not be dropped unseen.
        var start = rows.FindIndex(row => row.IsData) is >= 0 and var first ? first : rows.Count;
        while (start > 0 && rows[start - 1].LooksLikeData)
            start--;
        var data = rows[start..];
        if (data.Count > Setting.Table.MaxRows)
            throw TooLong(path);

        var faults = Faults.In(path);
        foreach (var row in (data.Count > 0 ? data : rows.Skip(1).Where(row => row.LooksLikeData)).Where(row => !row.IsData).Take(5))
            faults.Add(row.Line, $"expected two plain numbers, x and density, not '{TextFile.Excerpt(row.Text)}'");
        faults.ThrowIfAny();
        CheckDecimalMarks(data, faults);
        faults.ThrowIfAny();
        var x = start > 0 && rows[start - 1].Cells is [var left, var right, ..] && NamesDensityFirst(left, right) ? 1 : 0;
        return new([.. data.Select(row => (Value(row.Cells[x]), Value(row.Cells[1 - x])))]);
    }

    /// <summary>A second column named p tells nothing, as it may be a probability.</summary>
    private static bool NamesDensityFirst(string first, string second) =>
        AxisName().IsMatch(second) || first.Equals("density", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether the file holds a shape, and so is somebody's input.</summary>
    public static bool IsAt(string path)
    {
        try
        {
            // A map's own table is large, and its header gives it away.
            return File.Exists(path) && File.ReadLines(path).FirstOrDefault() is not ['m', '0', ..] && !Read(path).Rows.IsEmpty;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static InputException TooLong(string path) => new($"{path}: the table is over the limit of {Setting.Table.MaxRows} rows");

    private static List<Row> Split(string[] lines, Regex dialect) =>
    [
        .. lines.Index().Where(line => line.Item.Any(c => !char.IsWhiteSpace(c) && c is not (',' or ';' or '|' or '"')))
            .Select(line => new Row(line.Index + 1, line.Item, Cells(line.Item, dialect))),
    ];

    private static ImmutableArray<string> Cells(string line, Regex dialect) =>
        [.. dialect.Matches(line).Select(cell => cell.Value.Trim().Trim('"', '\'').Trim().Replace('−', '-')).Where(c => c != "").Take(3)];

    private static void CheckDecimalMarks(List<Row> data, Faults faults)
    {
        var cells = data.SelectMany(row => row.Cells.Take(2), (row, text) => (row.Line, Text: text)).ToList();
        var commas = cells.FindAll(cell => cell.Text.Contains(',', StringComparison.Ordinal));
        var points = cells.FindAll(cell => cell.Text.Contains('.', StringComparison.Ordinal));

        // Semicolons come from the countries where a point may mark thousands.
        var suspect = commas.Count > 0 || !data.Exists(row => row.Text.Contains(';', StringComparison.Ordinal)) ? commas : points;
        const string Fix = "use decimal points, and no thousands marks";
        if ((commas, points) is ([var comma, ..], [var point, ..]))
            faults.Add(comma.Line, $"'{comma.Text}' has a comma but '{point.Text}' on line {point.Line} has a point; {Fix}");
        else if (suspect.Count > 0 && suspect.TrueForAll(cell => Thousands().IsMatch(cell.Text)))
            faults.Add(suspect[0].Line, $"'{suspect[0].Text}' may have a decimal or a thousands mark; separate columns by commas, {Fix}");
    }

    private static bool IsNumber(string cell) => Number().IsMatch(cell) && double.IsFinite(Value(cell));

    // Fortran writes exponents with D.
    private static double Value(string cell) =>
        double.Parse(cell.Replace(',', '.').Replace('d', 'e').Replace('D', 'e'), NumberStyles.Float, CultureInfo.InvariantCulture);

    // A spreadsheet's #DIV/0! is a faulty cell, not a comment.
    [GeneratedRegex(@"(?<!#)#(?!N/A|[A-Z/0]+[!?]|#+[,;\t]).*")]
    private static partial Regex Comment();

    [GeneratedRegex(@"^[-+]?([0-9]+([.,][0-9]+|\.)?|\.[0-9]+)([eEdD][-+]?[0-9]+)?$")]
    private static partial Regex Number();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"^(x|theta|θ|momentum|angle)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex AxisName();

    private sealed record Row(int Line, string Text, ImmutableArray<string> Cells)
    {
        /// <summary>A column of remarks may follow. One of numbers may not: it could be the density, or half of a decimal comma.</summary>
        public bool IsData { get; } = Cells is [var x, var density, .. var rest] && IsNumber(x) && IsNumber(density)
            && (rest.IsEmpty || (rest[0].Any(char.IsLetter) && !IsNumber(rest[0])));

        public bool LooksLikeData => (Text.Any(char.IsDigit) && !Text.Any(char.IsLetter))
            || (Cells is [var x, ..] && IsNumber(x)) || (Cells is [_, var density] && IsNumber(density));
    }
}
