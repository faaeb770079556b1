using System.Text.RegularExpressions;

namespace HmfCluster.Storage.ShapeTables;

/// <summary>A line of a table's file as cells. Empty cells vanish.</summary>
/// <param name="Number">Its place in the file, from 1.</param>
/// <param name="Text">
/// The line without any comment; or, for a line that is only a comment, that comment without its sign.
/// </param>
/// <param name="Cells">Trimmed, and without quotes or brackets.</param>
/// <param name="IsComment">Whether the line is only a comment.</param>
internal sealed partial record TableLine(int Number, string Text, ImmutableArray<string> Cells, bool IsComment)
{
    /// <summary>Enough to tell the separator by.</summary>
    private const int LinesSampled = 5000;

    // A cell is quoted text or a run up to the next separator.
    private static readonly ImmutableArray<Regex> Dialects =
    [
        .. new[] { ";", @"\t", "|", ",", @"\s" }.Select(separator => new Regex(
            $"\\s{{0,32}}\"[^\"]*\"|[^{separator}]+"
        )),
    ];

    /// <summary>The numbers that the line starts with.</summary>
    public ImmutableArray<double> Values { get; } =
    [.. Cells.Select(TableNumber.Parse).TakeWhile(value => value is not null).OfType<double>()];

    /// <summary>
    /// For each cell, how many commas or semicolons separate it from the start of the line, empty cells' included.
    /// </summary>
    public ImmutableArray<int> Places { get; private init; } = [];

    /// <summary>Whether it is two or more numbers, and then at most remarks in words.</summary>
    public bool IsData =>
        !IsComment && Values.Length >= 2 && (Cells.Length == Values.Length || Cells[Values.Length].Any(char.IsLetter));

    /// <summary>Whether it would be wrong to skip it as a title.</summary>
    public bool LooksLikeData =>
        (Text.Any(char.IsDigit) && !Text.Any(char.IsLetter))
        || !Values.IsEmpty
        || (Cells is [_, var second] && TableNumber.Parse(second) is not null);

    /// <summary>As the header of a table with an index has.</summary>
    public bool StartsWithEmptyCell => EmptyFirstCell().IsMatch(Text);

    /// <summary>The lines that are not blank, split at whichever separator finds the most data.</summary>
    public static List<TableLine> Split(string text) => Split(text, out _);

    /// <summary>The same, with a way to split any further line alike. That gives null for a blank one.</summary>
    public static List<TableLine> Split(string text, out Func<int, string, TableLine?> further)
    {
        var lines = text.Split('\n')
            .Select((line, index) => WithoutComment(index + 1, line))
            .Where(line => !IsBlank(line.Text))
            .ToList();
        var sample = lines.Where(line => !line.IsComment).Take(LinesSampled).ToList();
        var dialect = Dialects.MaxBy(dialect => Merit(sample.ConvertAll(line => line.SplitBy(dialect))))!;

        further = (number, more) =>
            WithoutComment(number, more) is { IsComment: false } line && !IsBlank(line.Text)
                ? line.SplitBy(dialect)
                : null;

        // A comment need not use the data's separator.
        return lines.ConvertAll(line => line.SplitBy(line.IsComment ? Word() : dialect));
    }

    private static (int DataLines, int Numbers) Merit(List<TableLine> lines) =>
        (
            lines.Count(line => line.IsData),
            lines.Sum(line => line.Cells.Take(3).Count(cell => TableNumber.Parse(cell) is not null))
        );

    private static TableLine WithoutComment(int number, string line)
    {
        var comment = Comment().Match(line);
        var before = comment.Success ? line[..comment.Index] : line;
        return comment.Success && IsBlank(before)
            ? new(number, comment.Value.TrimStart('#'), [], true)
            : new(number, before, [], false);
    }

    private static bool IsBlank(string text) =>
        text.All(c => char.IsWhiteSpace(c) || ",;|\"{}[]".Contains(c, StringComparison.Ordinal));

    private TableLine SplitBy(Regex dialect)
    {
        var cells = new List<string>();
        var places = new List<int>();
        var place = 0;
        var end = 0;
        foreach (var match in dialect.EnumerateMatches(Text))
        {
            place += Text.AsSpan(end..match.Index).CountAny(',', ';');
            end = match.Index + match.Length;
            var cell = Text[match.Index..end].Trim().Trim('"', '\'', '{', '}', '[', ']').Trim().Replace('−', '-');
            if (cell == "")
                continue;
            cells.Add(cell);
            places.Add(place);
        }

        return new(Number, Text, [.. cells], IsComment) { Places = [.. places] };
    }

    // A spreadsheet's #DIV/0! is a faulty cell, not a comment.
    [GeneratedRegex(@"(?<!#)#(?!N/A|[A-Z/0]+[!?]|#+[,;\t]).*")]
    private static partial Regex Comment();

    [GeneratedRegex(@"[^\s,;|]+")]
    private static partial Regex Word();

    [GeneratedRegex("^ *(\"\")?[,;\t]")]
    private static partial Regex EmptyFirstCell();
}
