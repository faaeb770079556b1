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
        var shown = typed.Length > 60 ? typed[..60] + "..." : typed;
        return names.MinBy(name => EditDistance(name, shown.ToLowerInvariant())) is { } nearest
            ? $"unknown {what} '{shown}'; did you mean '{nearest}'? (valid: {string.Join(", ", names)})"
            : $"unknown {what} '{shown}' (there are none)";
    }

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
