using System.Net;
using System.Net.Sockets;
using HmfCluster.Actors.Links;
using HmfCluster.Storage;

namespace HmfCluster.Actors.Nodes;

/// <summary>The name by which workers reach a seed, and the address on which it listens.</summary>
internal sealed record NodeAddress(string Host, IPAddress Bind)
{
    public static NodeAddress Loopback { get; } = FromIp(IPAddress.Loopback);

    public static NodeAddress FromIp(IPAddress address) => new(address.ToString(), address);

    /// <summary>What --host and --bind ask for; null if they leave the choice open.</summary>
    /// <exception cref="InputException">They cannot work on this machine.</exception>
    public static NodeAddress? Choose(string? host, IPAddress? bind)
    {
        if (IPAddress.IPv6Any.Equals(bind))
            bind = IPAddress.Any;
        if (bind is not null && !bind.Equals(IPAddress.Any) && !Network.IsOwn(bind))
            throw NotOwn($"--bind {bind}", "use one of those, or 0.0.0.0 for all");
        if (host is null or "0.0.0.0")
            return bind is null || bind.Equals(IPAddress.Any) ? null : FromIp(bind);
        if (host.Equals("localhost", StringComparison.OrdinalIgnoreCase))
            host = "127.0.0.1";
        var literal = IPAddress.TryParse(host, out var parsed) ? parsed : null;
        if (bind is not null)
            return new(literal?.ToString() ?? host, bind);
        var addresses = Network.Resolve(host).Distinct().ToList();
        if (!addresses.Exists(Network.IsOwn))
            throw NotOwn(
                $"--host {host}",
                "use one of those, or add --bind 0.0.0.0 if that name is forwarded to this machine"
            );
        if (literal is not null)
            return FromIp(literal);

        // A name that has several addresses is replaced by one that is known to be right.
        var best = addresses.Where(Network.IsOwn).OrderBy(IPAddress.IsLoopback).First();
        var isAmbiguous = addresses.Count > 1 && !addresses.TrueForAll(IPAddress.IsLoopback);

        // A machine's own name often means loopback to itself and a real interface to the others.
        return new(isAmbiguous ? best.ToString() : host, IPAddress.Any);
    }

    /// <exception cref="InputException">The port is taken or forbidden.</exception>
    public TcpListener Listen(int port)
    {
        // All interfaces means both kinds of address, where the machine has both.
        var listener = Bind.Equals(IPAddress.Any) ? TcpListener.Create(port) : new TcpListener(Bind, port);
        try
        {
            listener.Start();
            return listener;
        }
        catch (SocketException e)
        {
            listener.Dispose();
            throw new InputException(
                e.SocketErrorCode == SocketError.AddressAlreadyInUse
                    ? $"port {port} is already in use, perhaps by another hmf; "
                        + "stop that, or choose another port with --port"
                    : $"cannot listen on {Bind}:{port} ({e.Message.ToLowerInvariant()}); "
                        + "choose another port with --port"
            );
        }
    }

    private static InputException NotOwn(string flag, string advice) =>
        new($"{flag} is not this machine, whose addresses are {string.Join(", ", Network.OwnAddresses())}; {advice}");
}
