using System.Text.RegularExpressions;
using HmfCluster.Storage.Files;

namespace HmfCluster.Storage.ParticleFiles;

/// <summary>Is shown each line from a table's first row on, and refuses a file that holds several snapshots.</summary>
internal sealed partial class SnapshotGuard(string path)
{
    public const string Fix = "keep one snapshot in a file";

    private int blanks;
    private int rows;
    private string? timeComment;

    /// <summary>Between the first two rows. Some programs leave a blank line after every row.</summary>
    private int usualBlanks;

    public void See(int number, string text)
    {
        var line = text.AsSpan().TrimStart();
        if (line.IsEmpty)
            blanks++;
        else if (line[0] != '#')
            SeeRow(number);
        else if (MentionsTime().IsMatch(line))
            timeComment = text;
    }

    [GeneratedRegex(
        @"\b(t|time|step|snapshot|frame|iter(ation)?)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex MentionsTime();

    private void SeeRow(int number)
    {
        if (++rows == 2)
            usualBlanks = blanks;
        if (timeComment is not null || blanks > usualBlanks)
        {
            var gap = timeComment is null ? "a blank line" : $"'{TextFile.Excerpt(timeComment)}'";
            throw new InputException(
                FormattableString.Invariant(
                    $"{path}:{number}: the rows go on after {gap}, so this may be a second snapshot; "
                ) + $"{Fix}, or remove that line if they are one system"
            );
        }

        blanks = 0;
    }
}
