using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace HmfCluster.Actors.Links;

/// <summary>IPv4 as this machine sees it.</summary>
internal static class Network
{
    private static readonly TimeSpan ConnectPatience = TimeSpan.FromSeconds(10);

    /// <exception cref="IOException">Says why in a few words.</exception>
    public static async Task<Socket> Connect(string host, int port, CancellationToken stop)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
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
    /// Dials what Akka will: of a name's addresses only the first that is not link-local, where <see cref="Connect"/>
    /// tries them all.
    /// </summary>
    public static async Task<Socket> ConnectLikeAkka(string host, int port, CancellationToken stop)
    {
        var addresses = await Task.Run(() => Resolve(host), stop);
        if (addresses.Length < 2)
            return await Connect(host, port, stop);
        var dialled = addresses.FirstOrDefault(
            address => address.GetAddressBytes() is not [169, 254, ..],
            addresses[0]
        );
        try
        {
            return await Connect(dialled.ToString(), port, stop);
        }
        catch (IOException e)
        {
            throw new IOException(
                $"{e.Message} at {dialled}, the first of that name's {addresses.Length} addresses",
                e
            );
        }
    }

    /// <summary>This machine's addresses, best first: those with a gateway, then others, then loopback.</summary>
    public static IEnumerable<IPAddress> OwnAddresses() =>
        from card in NetworkInterface.GetAllNetworkInterfaces()
        where card.OperationalStatus is OperationalStatus.Up or OperationalStatus.Unknown
        let properties = card.GetIPProperties()
        from unicast in properties.UnicastAddresses
        where unicast.Address.AddressFamily == AddressFamily.InterNetwork
        orderby IPAddress.IsLoopback(unicast.Address), !properties.GatewayAddresses.Any(gateway =>
            !gateway.Address.Equals(IPAddress.Any)
        )
        select unicast.Address;

    public static bool IsOwn(IPAddress address) => IPAddress.IsLoopback(address) || OwnAddresses().Contains(address);

    /// <summary>Empty if the name does not resolve.</summary>
    public static IPAddress[] Resolve(string host)
    {
        try
        {
            return Dns.GetHostAddresses(host, AddressFamily.InterNetwork);
        }
        catch (Exception e) when (e is SocketException or ArgumentException)
        {
            return [];
        }
    }
}
