using HmfCluster.Core.Methods;
using static System.FormattableString;

namespace HmfCluster.Storage.Saves;

/// <summary>
/// Saves of earlier settings stay, as those settings may come back. They can be large, so a user is told.
/// </summary>
internal static class UnusedSaves
{
    private const int MostNamed = 10;

    /// <summary>
    /// Names the saves, damaged ones too, that none of these definitions can use. Null if there are none.
    /// </summary>
    public static string? In(string sweepFolder, IEnumerable<string> definitions)
    {
        var hashes = new Lazy<HashSet<string>>(() => [.. definitions.Select(MethodDefinition.KeyOf)]);
        var unused = SaveFolder
            .Files(sweepFolder)
            .Where(path => !hashes.Value.Contains(Path.GetFileName(path).Split('_')[0]))
            .Concat(SaveFolder.Files(sweepFolder, $"*{SaveFolder.SetAsideEnding}"))
            .Select(path => new FileInfo(path))
            .Where(file => file.Exists)
            .OrderByDescending(file => file.Length)
            .ToList();
        if (unused.Count == 0)
            return null;

        var folder = Path.Combine(sweepFolder, SaveFolder.Name);
        var named = string.Join(", ", unused.Take(MostNamed).Select(file => file.Name));
        var rest = unused.Count > MostNamed ? Invariant($" and {unused.Count - MostNamed} more") : "";
        return Invariant($"{unused.Count} save(s) in {folder} are of earlier settings or damaged, ")
            + Invariant($"and take {unused.Sum(file => file.Length) / 1e6:0.0##} MB: {named}{rest}. ")
            + "Delete those files to free the space, or that whole folder once the sweep is finished";
    }
}
