using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;

namespace HmfCluster.Actors.Links;

/// <summary>
/// Takes over a socket between a worker and its seed, and proves the key both ways. The name that the worker asks for
/// says what the connection is for.
/// </summary>
internal static class Tls
{
    private static readonly TimeSpan HandshakePatience = TimeSpan.FromSeconds(20);

    private static X509ChainPolicy Offline =>
        new() { DisableCertificateDownloads = true, RevocationMode = X509RevocationMode.NoCheck };

    /// <exception cref="WrongKeyException">The other side has another key.</exception>
    public static Task<SslStream> Call(Socket socket, ClusterKey key, string purpose, CancellationToken stop)
    {
        SslClientAuthenticationOptions options = new()
        {
            TargetHost = purpose,
            ClientCertificateContext = ContextOf(key),
            CertificateChainPolicy = Offline,
        };
        return Open(socket, key, stream => stream.AuthenticateAsClientAsync(options, stop), stop);
    }

    /// <inheritdoc cref="Call"/>
    public static Task<SslStream> Answer(Socket socket, ClusterKey key, CancellationToken stop)
    {
        SslServerAuthenticationOptions options = new()
        {
            ServerCertificateContext = ContextOf(key),
            ClientCertificateRequired = true,
            CertificateChainPolicy = Offline,
        };
        return Open(socket, key, stream => stream.AuthenticateAsServerAsync(options, stop), stop);
    }

    private static SslStreamCertificateContext ContextOf(ClusterKey key) =>
        SslStreamCertificateContext.Create(key.Certificate, null, offline: true);

    private static async Task<SslStream> Open(
        Socket socket,
        ClusterKey key,
        Func<SslStream, Task> handshake,
        CancellationToken stop
    )
    {
        var wrongKey = false;
        socket.NoDelay = true;
        bool Accepts(object sender, X509Certificate? shown, X509Chain? chain, SslPolicyErrors errors)
        {
            wrongKey = !key.Matches(shown);
            return !wrongKey;
        }

        var stream = new SslStream(new NetworkStream(socket, ownsSocket: true), leaveInnerStreamOpen: false, Accepts);
        try
        {
            await handshake(stream).WaitAsync(HandshakePatience, stop);
            return stream;
        }
        catch (Exception e)
            when (e is AuthenticationException or IOException or TimeoutException or OperationCanceledException)
        {
            await stream.DisposeAsync();
            stop.ThrowIfCancellationRequested();
            throw wrongKey
                ? new WrongKeyException()
                : new IOException("what listens there does not answer as an hmf seed", e);
        }
    }
}

internal sealed class WrongKeyException() : IOException("the other side has a different key");
