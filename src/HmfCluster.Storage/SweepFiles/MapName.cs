using System.Text.RegularExpressions;

namespace HmfCluster.Storage.SweepFiles;

/// <summary>A map's name becomes file names and spreadsheet cells, on any system.</summary>
internal static partial class MapName
{
    public const int MaxLength = 64;

    /// <summary>Joins two names in a file name. No name contains it, so no two pairs share a file.</summary>
    public const string Joint = "--";

    /// <summary>Null for a good name.</summary>
    public static string? Problem(string name) =>
        name switch
        {
            _ when name.Length == 0 || System.Text.Encoding.UTF8.GetByteCount(name) > MaxLength =>
                $"must have 1 to {MaxLength} characters (fewer outside ASCII)",
            _ when !char.IsLetterOrDigit(name[0]) => "must start with a letter or a digit",
            _ when !name.All(c => char.IsLetterOrDigit(c) || " -_.+=()".Contains(c, StringComparison.Ordinal)) =>
                "may have only letters, digits, spaces and - _ . + = ( )",
            [.., '.' or ' '] => "must not end with a point or a space",
            _ when name.Contains(Joint, StringComparison.Ordinal) =>
                $"must not contain {Joint}, which joins the names of compared maps",
            _ when Reserved().IsMatch(name) => "is reserved for other files",
            _ => null,
        };

    // The checkpoint's files, the logs, and the devices of Windows.
    [GeneratedRegex(
        @"^(checkpoint|logs|(con|prn|aux|nul|com\d|lpt\d) *(\.|$))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Reserved();
}
