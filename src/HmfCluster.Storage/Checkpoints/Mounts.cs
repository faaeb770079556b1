using System.Text.RegularExpressions;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>Reads Linux's table of mounts, as locks that bind only one machine succeed like any others.</summary>
internal static partial class Mounts
{
    public const string Table = "/proc/self/mounts";

    /// <summary>
    /// From nfs(5) and mount.lustre(8). hmf needs both kinds of lock, so either being local is too much.
    /// </summary>
    private static readonly ImmutableArray<string> LocalOptions =
    [
        "nolock",
        "local_lock=all",
        "local_lock=flock",
        "local_lock=posix",
        "localflock",
    ];

    /// <summary>The option that keeps locks on this machine, if the path's mount has one.</summary>
    /// <param name="realPath">Absolute, and with no link in it.</param>
    /// <param name="table">The lines of <see cref="Table"/>.</param>
    public static string? LocalLockOption(string realPath, IEnumerable<string> table)
    {
        // A later mount hides an earlier one at or below its place.
        var mount = table
            .Select(line => line.Split(' '))
            .LastOrDefault(fields => fields.Length > 3 && Holds(Unescaped(fields[1]), realPath));
        return mount is [_, _, "nfs" or "nfs4" or "lustre", var options, ..]
            ? options.Split(',').FirstOrDefault(LocalOptions.Contains)
            : null;
    }

    private static bool Holds(string mountPoint, string path) =>
        $"{path}/".StartsWith($"{mountPoint.TrimEnd('/')}/", StringComparison.Ordinal);

    private static string Unescaped(string field) =>
        Octal().Replace(field, digits => $"{(char)Convert.ToInt32(digits.Value[1..], 8)}");

    [GeneratedRegex(@"\\[0-7]{3}")]
    private static partial Regex Octal();
}
