namespace HmfCluster.Storage.Files;

/// <summary>Expands * and ?, which the shells of Windows leave to the program.</summary>
internal static class Wildcards
{
    /// <summary>
    /// The folders that match, in order. A path without wildcards, or one that exists, stands for itself.
    /// </summary>
    /// <exception cref="InputException">None matches.</exception>
    public static List<string> Folders(string pattern)
    {
        if (!HasAny(pattern) || Path.Exists(pattern))
            return [pattern];
        List<string> found = [.. Matches(Path.TrimEndingDirectorySeparator(pattern)).Order(StringComparer.Ordinal)];
        return found.Count > 0 ? found : throw new InputException($"no folder matches {pattern}");
    }

    private static bool HasAny(string text) => text.AsSpan().ContainsAny('*', '?');

    private static IEnumerable<string> Matches(string pattern)
    {
        if (!HasAny(pattern))
            return pattern == "" || Directory.Exists(pattern) ? [pattern] : [];

        var name = Path.GetFileName(pattern);
        IEnumerable<string> Inside(string parent) =>
            HasAny(name)
                ? Directory
                    .EnumerateDirectories(parent == "" ? "." : parent, name, new EnumerationOptions())
                    .Select(path => Path.Combine(parent, Path.GetFileName(path)))
                : Matches(Path.Combine(parent, name));
        return Matches(Path.GetDirectoryName(pattern) ?? "").SelectMany(Inside);
    }
}
