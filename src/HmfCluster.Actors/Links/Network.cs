using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace HmfCluster.Actors.Links;

/// <summary>The network as this machine sees it.</summary>
internal static class Network
{
    private static readonly TimeSpan ConnectPatience = TimeSpan.FromSeconds(10);

    /// <exception cref="IOException">Says why in a few words.</exception>
    public static async Task<Socket> Connect(string host, int port, CancellationToken stop)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        try
        {
            await socket.ConnectAsync(host, port, stop).AsTask().WaitAsync(ConnectPatience, stop);
            return socket;
        }
        catch (Exception e) when (e is SocketException or TimeoutException or OperationCanceledException)
        {
            socket.Dispose();
            stop.ThrowIfCancellationRequested();
            throw new IOException(
                (e as SocketException)?.SocketErrorCode switch
                {
                    SocketError.ConnectionRefused => "nothing listens on that port",
                    SocketError.HostNotFound or SocketError.NoData or SocketError.TryAgain =>
                        $"the name {host} does not resolve",
                    SocketError.TimedOut or null => "there is no answer",
                    _ => e.Message.ToLowerInvariant(),
                },
                e
            );
        }
    }

    /// <summary>
    /// This machine's addresses, best first: IPv4 before IPv6, those with a gateway, others, and loopback.
    /// </summary>
    public static IEnumerable<IPAddress> OwnAddresses() =>
        from card in NetworkInterface.GetAllNetworkInterfaces()
        where card.OperationalStatus is OperationalStatus.Up or OperationalStatus.Unknown
        let properties = card.GetIPProperties()
        from unicast in properties.UnicastAddresses
        where !unicast.Address.IsIPv6LinkLocal
        orderby IPAddress.IsLoopback(unicast.Address), unicast.Address.AddressFamily, !properties.GatewayAddresses.Any(
            gateway => !gateway.Address.Equals(IPAddress.Any)
        )
        select unicast.Address;

    public static bool IsOwn(IPAddress address) => IPAddress.IsLoopback(address) || OwnAddresses().Contains(address);

    /// <summary>Empty if the name does not resolve.</summary>
    public static IPAddress[] Resolve(string host)
    {
        try
        {
            return [.. Dns.GetHostAddresses(host).OrderBy(address => address.AddressFamily)];
        }
        catch (Exception e) when (e is SocketException or ArgumentException)
        {
            return [];
        }
    }

    /// <summary>As <c>--seed</c> takes it.</summary>
    public static string Spell(string host, int port) =>
        FormattableString.Invariant($"{(host.Contains(':', StringComparison.Ordinal) ? $"[{host}]" : host)}:{port}");
}
