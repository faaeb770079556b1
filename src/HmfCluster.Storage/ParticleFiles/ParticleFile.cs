using System.Buffers;
using System.Globalization;
using HmfCluster.Core.NBody;
using HmfCluster.Storage.Files;
using HmfCluster.Storage.ShapeTables;
using HmfCluster.Storage.SweepFiles;
using static System.FormattableString;

namespace HmfCluster.Storage.ParticleFiles;

/// <summary>
/// Reads a user's particles. The head of a table is read as a shape table is, which settles its dialect and columns.
/// The rest is streamed, as it may have a hundred million rows.
/// </summary>
internal sealed class ParticleFile(string path, Action<string> remark)
{
    private const int LinesInHead = 5000;
    private const string Pair = "theta and p";

    private static readonly SearchValues<char> Separators = SearchValues.Create(" \t,;");

    private readonly Sample sample = new();
    private double widestAngle;

    /// <summary>Whether what was read is a point.h5.</summary>
    public bool IsArchive { get; private set; }

    /// <exception cref="InputException">Names the line and the cause.</exception>
    public Sample Read()
    {
        using var stream = TextFile.Open(path);
        var start = new byte[4];
        if (stream.CanSeek)
            RandomAccess.Read(stream.SafeFileHandle, start, fileOffset: 0);

        IsArchive = stream.CanSeek && ParticleArchive.IsOne(stream);
        if (IsArchive)
        {
            ParticleArchive.Read(path, (theta, p) => Add(theta, p, line: 0));
            return sample;
        }

        using var reader = new StreamReader(
            stream,
            TextFile.Unmarked(start),
            detectEncodingFromByteOrderMarks: true,
            1 << 16
        );
        ReadTable(reader);
        if (widestAngle is > 30 and <= 360)
            remark(Invariant($"has angles up to {widestAngle:0}, which are taken as radians; convert any degrees"));
        return sample;
    }

    /// <summary>The usual row, of plain numbers alone. False for any other, which may yet be right.</summary>
    private static bool TryPlain(ReadOnlySpan<char> line, Span<double> values)
    {
        var count = 0;
        var marks = 0;
        foreach (var range in line.SplitAny(Separators))
        {
            if (!line[range].IsEmpty)
            {
                if (count == values.Length || !TryNumber(line[range], out values[count++]))
                    return false;
            }

            // A comma or a semicolon without a number of its own before it marks a missing value.
            if (line[range.End..] is [',' or ';', ..] && ++marks > count)
                return false;
        }

        return count == values.Length;
    }

    private static bool TryNumber(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    /// <summary>Empty cells vanish, so only the places of the others show one.</summary>
    private static bool HasOtherPlaces(TableLine line, DataBlock block) =>
        !line.Places.Take(block.Width).SequenceEqual(block.Lines[^1].Places.Take(block.Width));

    private static string? NextLine(StreamReader reader) =>
        reader.ReadLine()?.Replace("\uFEFF", "", StringComparison.Ordinal).TrimEnd('\u001A', '\0');

    private void ReadTable(StreamReader reader)
    {
        List<string> head = [];
        while (head.Count < LinesInHead && NextLine(reader) is { } text)
            head.Add(text);
        if (head.Exists(text => text.Contains('\0', StringComparison.Ordinal)))
            throw new InputException($"{path}: this is neither a text file nor a point.h5");

        var lines = TableLine.Split(string.Join('\n', head), out var split);
        var block = DataBlock.Find(lines, Faults.In(path), Pair);
        foreach (var note in block.Remarks)
            remark(note.Text);
        if (block.Lines.Count == 0)
            throw new InputException($"{path}: there is no row of two numbers, {Pair}");

        var (theta, p, time) = ParticleColumns.Find(block, lines, path, remark);
        var rows = WithoutFalseRow(block);
        void AddRow(ReadOnlySpan<double> values, int line)
        {
            if (time is { } column && values[column] != rows[0].Values[column])
                throw new InputException(Invariant($"{path}:{line}: the time changes here; {SnapshotGuard.Fix}"));
            Add(values[theta], values[p], line);
        }

        var guard = new SnapshotGuard(path);
        for (var number = rows[0].Number; number <= head.Count; number++)
            guard.See(number, head[number - 1]);
        rows.ForEach(line => AddRow(line.Values.AsSpan(), line.Number));

        // A decimal comma would pass for a separator.
        var hasCommas = block.Lines.Exists(line =>
            line.Cells.Any(cell => cell.Contains(',', StringComparison.Ordinal))
        );
        var values = new double[block.Width];
        for (var number = head.Count + 1; NextLine(reader) is { } text; number++)
        {
            guard.See(number, text);
            if (!TryPlain(hasCommas ? text.Replace(',', '.') : text, values))
            {
                if (split(number, text) is not { } line)
                    continue;
                if (!line.IsData || line.Values.Length != block.Width || HasOtherPlaces(line, block))
                    throw new InputException(
                        Invariant($"{path}:{number}: expected {block.Width} plain numbers, as on the other lines, ")
                            + $"not '{TextFile.Excerpt(text)}'"
                    );
                line.Values.CopyTo(values);
            }

            AddRow(values, number);
        }

        RefuseCount(rows);
    }

    /// <summary>Many programs begin a snapshot with the number of its particles and its time.</summary>
    private void RefuseCount(List<TableLine> rows)
    {
        bool IsCount(string cell, double value, string below) =>
            TableNumber.IsInteger(cell)
            && !TableNumber.IsInteger(below)
            && (value + 1 == sample.Count || (value > Math.Tau && sample.Count % (value + 1) == 0));

        if (
            rows is [var first, var second, ..]
            && first.Cells.Zip(first.Values, second.Cells).Any(cell => IsCount(cell.First, cell.Second, cell.Third))
        )
            throw new InputException(
                Invariant(
                    $"{path}:{first.Number}: '{TextFile.Excerpt(first.Text)}' looks like the count of the rows below, "
                ) + "and not a particle; remove that line, or write its numbers with decimal points"
            );
    }

    /// <summary>
    /// pandas writes "0,1" above columns without names, and other programs the array's shape. Whole numbers above
    /// rows that have none are such a line.
    /// </summary>
    private List<TableLine> WithoutFalseRow(DataBlock block)
    {
        var first = block.Lines[0];
        var isShape = first.Values is [> 2 * Math.Tau, 2] && first.Cells.All(TableNumber.IsInteger);
        if (block.Header is { IsComment: false } || !(isShape || DataBlock.CountsFromZero(first, block.Width)))
            return block.Lines;
        var isAlone = block.Lines.Count > 1 && !block.Lines.Skip(1).Any(line => TableNumber.IsInteger(line.Cells[1]));
        remark(
            Invariant($"took line {first.Number}, '{first.Text.Trim()}', for a {(isAlone ? "header" : "particle")}")
        );
        return isAlone ? block.Lines[1..] : block.Lines;
    }

    private void Add(double theta, double p, int line)
    {
        if (sample.Problem(theta, p) is { } problem)
            throw new InputException(line > 0 ? Invariant($"{path}:{line}: {problem}") : $"{path}: {problem}");
        sample.Add(theta, p);
        widestAngle = Math.Max(widestAngle, Math.Abs(theta));
    }
}
