using System.Net;

namespace HmfCluster.Actors.Links;

/// <summary>What a connection from a worker is for.</summary>
internal static class Purpose
{
    public const string Link = "hmf";
    public const string Saves = "saves";
}

/// <summary>A worker's way to its seed. Only the worker ever calls.</summary>
internal interface IRoute
{
    /// <summary>For the log.</summary>
    string Name { get; }

    /// <summary>Opens a connection that nobody else can read or forge.</summary>
    /// <exception cref="IOException">Says why not in a few words.</exception>
    Task<Stream> Call(string purpose, CancellationToken stop);
}

/// <summary>The seed's one port, with mutual TLS.</summary>
internal sealed record PortRoute(DnsEndPoint Seed, ClusterKey Key) : IRoute
{
    public string Name => Network.Spell(Seed.Host, Seed.Port);

    public async Task<Stream> Call(string purpose, CancellationToken stop) =>
        await Tls.Call(await Network.Connect(Seed.Host, Seed.Port, stop), Key, purpose, stop);
}
