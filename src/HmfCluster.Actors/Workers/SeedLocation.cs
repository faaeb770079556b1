using System.Globalization;
using System.Net;
using HmfCluster.Storage.Checkpoints;

namespace HmfCluster.Actors.Workers;

/// <summary>What <c>--seed</c> names: an address, or the output folder into which a seed writes its own.</summary>
internal sealed record SeedLocation(string Text)
{
    public const int DefaultPort = 4630;

    /// <summary>Null if the text can be neither.</summary>
    public static SeedLocation? Parse(string text) =>
        ParseAddress(text) is not null
        || Directory.Exists(text)
        || text.AsSpan().ContainsAny('/', Path.DirectorySeparatorChar)
            ? new(text)
            : null;

    public static bool IsHost(string text) => Uri.CheckHostName(text) != UriHostNameType.Unknown && text[0] != '[';

    /// <summary>It looks anew each time, as the seed may have restarted elsewhere.</summary>
    /// <exception cref="IOException">The folder has no seed now.</exception>
    public (DnsEndPoint Address, string? KeyPath) Find()
    {
        if (SeedAddressFile.Read(Text) is { } written && ParseAddress(written.Address) is { } address)
            return (address, written.KeyPath);
        var isFolder = File.Exists(CheckpointFile.PathIn(Text));
        return !isFolder && ParseAddress(Text) is { } given
            ? (given, null)
            : throw new IOException("no seed is running in that folder");
    }

    private static DnsEndPoint? ParseAddress(string text)
    {
        var colon = text.EndsWith(']') ? -1 : text.LastIndexOf(':');
        var host = colon < 0 ? text : text[..colon];
        var isBracketed = host is ['[', .., ']'];
        host = isBracketed ? host[1..^1] : host;
        if (!IsHost(host) || host.Contains(':', StringComparison.Ordinal) != isBracketed)
            return null;

        // A number alone is more likely a port without its host.
        if (colon < 0)
            return host.All(char.IsAsciiDigit) ? null : new(host, DefaultPort);
        var isPort = ushort.TryParse(text[(colon + 1)..], CultureInfo.InvariantCulture, out var port) && port > 0;
        return isPort && host is not ("0.0.0.0" or "::") ? new(host, port) : null;
    }
}
