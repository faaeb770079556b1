using System.Globalization;
using MathNet.Numerics;

namespace HmfCluster.Core.Methods;

/// <summary>Matches the names that users type against the valid ones.</summary>
internal static class Names
{
    public static bool Match(string valid, string typed) =>
        string.Equals(valid, typed.Trim(), StringComparison.OrdinalIgnoreCase);

    /// <summary>For example: unknown family 'waterbg'; did you mean 'waterbag'? (valid: waterbag, gaussian).</summary>
    public static string Unknown(string what, string typed, IEnumerable<string> valid)
    {
        string[] names = [.. valid];
        var shown = WithOddSpacesNamed(typed.Length > 60 ? typed[..60] + "..." : typed);
        var list = names.Length > 0 ? $"valid: {string.Join(", ", names)}" : "there are none";
        var lower = typed[..Math.Min(typed.Length, 60)].Trim().ToLowerInvariant();
        var nearest = names
            .Where(name => AreAlike(name.ToLowerInvariant(), lower))
            .MinBy(name => EditDistance(name, lower));
        return $"unknown {what} '{shown}'{(nearest is null ? "" : $"; did you mean '{nearest}'?")} ({list})";
    }

    /// <summary>
    /// A space that was pasted from a paper or a web page looks like any other, so a message names it.
    /// </summary>
    public static string WithOddSpacesNamed(string text) =>
        string.Concat(
            text.Select(letter =>
                letter switch
                {
                    '\u00A0' or '\u202F' => "<no-break space>",
                    _ when IsOddSpace(letter) => $"<space U+{(int)letter:X4}>",
                    _ => $"{letter}",
                }
            )
        );

    public static bool IsOddSpace(char letter) =>
        letter != ' ' && char.GetUnicodeCategory(letter) is UnicodeCategory.SpaceSeparator or UnicodeCategory.Format;

    /// <summary>
    /// A slip changes up to a third of the letters or swaps two, and an abbreviation leaves some out.
    /// </summary>
    private static bool AreAlike(string name, string typed) =>
        3 * EditDistance(name, typed) <= Math.Max(name.Length, typed.Length) + 1
        || name.Order().SequenceEqual(typed.Order())
        || (
            Math.Min(name.Length, typed.Length) >= 3
            && (name.Contains(typed, StringComparison.Ordinal) || typed.Contains(name, StringComparison.Ordinal))
        );

    private static int EditDistance(string a, string b)
    {
        // The distances from a's letters so far to each start of b.
        var above = Generate.LinearRangeInt32(0, b.Length);
        foreach (var letter in a)
        {
            var row = new int[above.Length];
            row[0] = above[0] + 1;
            for (var j = 1; j <= b.Length; j++)
            {
                var byReplacing = above[j - 1] + (letter == b[j - 1] ? 0 : 1);
                var byAddingOrDropping = Math.Min(above[j], row[j - 1]) + 1;
                row[j] = Math.Min(byReplacing, byAddingOrDropping);
            }
            above = row;
        }
        return above[^1];
    }
}
