using HmfCluster.Core.InitialConditions;
using HmfCluster.Storage.Files;
using HmfCluster.Storage.SweepFiles;
using static System.FormattableString;

namespace HmfCluster.Storage.ShapeTables;

/// <summary>
/// The lines of a table that hold its numbers, all of one width, and the line above that may name the columns.
/// </summary>
internal sealed record DataBlock(List<TableLine> Lines, TableLine? Header, ImmutableArray<TableRemark> Remarks)
{
    public int Width => Lines.Count > 0 ? Lines[0].Values.Length : 2;

    /// <exception cref="InputException">
    /// Names the lines that are faulty or ambiguous. None is ever dropped unseen.
    /// </exception>
    public static DataBlock Find(List<TableLine> all, Faults faults, string pair = "x and density")
    {
        var lines = all.FindAll(line => !line.IsComment);
        var widths = lines.Where(line => line.IsData).CountBy(line => line.Values.Length);
        var width = widths
            .OrderByDescending(count => count.Value)
            .ThenBy(count => count.Key)
            .Select(count => count.Key)
            .FirstOrDefault(2);
        bool Fits(TableLine line) => line.IsData && line.Values.Length == width;

        // Titles and headers come first. Those that look like data and lead up to it are faulty rows.
        var start = lines.TakeWhile(line => !Fits(line)).Count();
        while (
            start > 0
            && lines[start - 1].LooksLikeData
            && !IsNumberedHeader(lines, start - 1, width)
            && !IsCount(lines, start - 1)
        )
            start--;
        if (start < lines.Count && IsShapeOfArray(lines, start))
            start++;

        var data = lines[start..];
        var expected =
            width == 2 ? $"two plain numbers, {pair}" : Invariant($"{width} plain numbers, as on the other lines");
        var meantAsData = data.Count > 0 ? data : lines.Skip(1).Where(line => line.LooksLikeData);
        foreach (var line in meantAsData.Where(line => !Fits(line)).Take(5))
            faults.Add(line.Number, $"expected {expected}, not '{TextFile.Excerpt(line.Text)}'");
        faults.ThrowIfAny();
        CheckDecimalMarks(data, faults);
        faults.ThrowIfAny();

        var header =
            start > 0 && !IsCount(lines, start - 1)
                ? lines[start - 1]
                : all.FindLast(line => line.Number < data.FirstOrDefault()?.Number && !IsRowCount(line, data.Count));
        return new(data, header, [.. Skipped(lines[..start], data)]);
    }

    private static IEnumerable<TableRemark> Skipped(List<TableLine> above, List<TableLine> data)
    {
        // A header that names a column is read, and not skipped.
        if (above is [.., var last] && last.Cells.Length > 1 && last.Cells.Any(IsName))
            above = above[..^1];
        if (above.Count > 0)
            yield return new(
                Invariant(
                    $"skipped {above.Count} line(s) above the data, ending with '{TextFile.Excerpt(above[^1].Text)}'"
                )
            );
        if (data.Find(line => line.Cells.Length > line.Values.Length) is { } remarked)
            yield return new(Invariant($"skipped the words after the numbers, as on line {remarked.Number}"));
    }

    /// <summary>pandas numbers the columns that have no name, after an empty cell for the index: ",0,1".</summary>
    private static bool IsNumberedHeader(List<TableLine> lines, int index, int width) =>
        lines[index].StartsWithEmptyCell
        && (index == 0 || !lines[index - 1].Cells.Any(IsName))
        && CountsFromZero(lines[index], width - 1);

    private static bool IsName(string cell) => ColumnNames.IsAxis(cell) || ColumnNames.IsDensity(cell);

    /// <summary>Whether its cells are 0, 1 and so on.</summary>
    public static bool CountsFromZero(TableLine line, int cells) =>
        line.Cells.SequenceEqual(Enumerable.Range(0, cells).Select(number => Invariant($"{number}")));

    private static bool IsCount(List<TableLine> lines, int index) => IsRowCount(lines[index], lines.Count - index - 1);

    private static bool IsRowCount(TableLine line, int rows) => line.Cells.SequenceEqual([Invariant($"{rows}")]);

    /// <summary>"5 2" above five rows of two numbers, whose x are in order without it and not with it.</summary>
    private static bool IsShapeOfArray(List<TableLine> lines, int index)
    {
        var line = lines[index];
        var below = lines[(index + 1)..];
        return line.Cells.SequenceEqual([Invariant($"{below.Count}"), Invariant($"{line.Values.Length}")])
            && below.TrueForAll(row => row.IsData)
            && below.Zip(below.Skip(1)).All(pair => pair.First.Values[0] <= pair.Second.Values[0])
            && below.Count > 1
            && line.Values[0] > below[0].Values[0]
            && line.Values[0] != -below[0].Values[0];
    }

    private static void CheckDecimalMarks(List<TableLine> data, Faults faults)
    {
        var cells = data.SelectMany(
                line => line.Cells.Take(line.Values.Length),
                (line, text) => (Line: line.Number, Text: text)
            )
            .ToList();
        var commas = cells.FindAll(cell => cell.Text.Contains(',', StringComparison.Ordinal));
        var points = cells.FindAll(cell => cell.Text.Contains('.', StringComparison.Ordinal));

        // Semicolons come from the countries where a point may mark thousands.
        var suspect =
            commas.Count > 0 || !data.Exists(line => line.Text.Contains(';', StringComparison.Ordinal))
                ? commas
                : points;
        const string Fix = "use decimal points, and no thousands marks";
        if (commas is [var comma, ..] && points is [var point, ..])
            faults.Add(
                comma.Line,
                $"'{comma.Text}' has a comma but '{point.Text}' on line {point.Line} has a point; {Fix}"
            );
        else if (suspect.Count > 0 && suspect.TrueForAll(cell => TableNumber.MayHaveThousands(cell.Text)))
            faults.Add(
                suspect[0].Line,
                $"'{suspect[0].Text}' may have a decimal or a thousands mark; separate columns by commas, {Fix}"
            );
    }
}
