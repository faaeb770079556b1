using System.Globalization;
using System.Text.RegularExpressions;

namespace HmfCluster.Actors.Ssh;

/// <summary>How a seed reaches the machines on which it starts workers.</summary>
/// <param name="Command">The program, and its first arguments.</param>
/// <param name="Hosts">Each gets one worker.</param>
internal sealed record SshSetup(ImmutableArray<string> Command, ImmutableArray<SshHost> Hosts)
{
    public static SshSetup None { get; } = new(["ssh"], []);
}

/// <summary>A destination of ssh, and its slots. Null gives it one for each core.</summary>
internal sealed partial record SshHost(string Name, int? Slots)
{
    public const int MostSlots = 4096;

    /// <summary>
    /// Null unless it is HOST or HOST/SLOTS. ssh may put a name into a shell command of the user's config, so no
    /// character passes that a shell or ssh could act on.
    /// </summary>
    public static SshHost? Parse(string text)
    {
        if (Pattern().Match(text) is not { Success: true } match)
            return null;
        var slots = match.Groups["slots"] is { Success: true } given
            ? int.Parse(given.Value, CultureInfo.InvariantCulture)
            : (int?)null;
        return slots is < 1 or > MostSlots ? null : new(match.Groups["name"].Value, slots);
    }

    [GeneratedRegex(@"\A(?<name>(ssh://)?(\w[\w.+-]*@){0,2}[\w\[:][\w.+:%\[\]-]*)(/(?<slots>[0-9]{1,4}))?\z")]
    private static partial Regex Pattern();
}
