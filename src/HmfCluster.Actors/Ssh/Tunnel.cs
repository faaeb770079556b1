using System.Text;
using HmfCluster.Actors.Links;
using Nerdbank.Streams;

namespace HmfCluster.Actors.Ssh;

/// <summary>
/// A worker's connections to its seed, all on the input and output of one ssh session. So no port is opened or
/// forwarded. ssh has proved both sides and hides the traffic, so no key is needed either.
/// </summary>
internal sealed class Tunnel(MultiplexingStream channels) : IRoute, IAsyncDisposable
{
    public string Name => "the other end of ssh";

    /// <summary>Completes when the session has ended.</summary>
    public Task Closed => channels.Completion.ContinueWith(_ => { }, TaskScheduler.Default);

    /// <summary>The worker's end, on this process's own input and output.</summary>
    public static Tunnel ToSeed()
    {
        var output = Console.OpenStandardOutput();
        output.Write(Encoding.UTF8.GetBytes($"\n{SshProcess.Mark} {HostScripts.Ready}\n"));
        return new(MultiplexingStream.Create(FullDuplexStream.Splice(Console.OpenStandardInput(), output), Options()));
    }

    /// <summary>The seed's end. It hands over each connection with its purpose.</summary>
    public static Tunnel ToWorker(SshProcess ssh, Action<Stream, string> take)
    {
        var options = Options();
        options.StartSuspended = true;
        var channels = MultiplexingStream.Create(FullDuplexStream.Splice(ssh.Output, ssh.Input), options);
        channels.ChannelOffered += (_, offer) =>
            take(channels.AcceptChannel(offer.QualifiedId.Id).AsStream(), offer.Name);
        channels.StartListening();
        return new(channels);
    }

    public async Task<Stream> Call(string purpose, CancellationToken stop)
    {
        try
        {
            return (await channels.OfferChannelAsync(purpose, stop)).AsStream();
        }
        catch (Exception e)
            when (e is ObjectDisposedException or OperationCanceledException or MultiplexingProtocolException)
        {
            stop.ThrowIfCancellationRequested();
            throw new IOException("the ssh connection closed", e);
        }
    }

    public ValueTask DisposeAsync() => channels.DisposeAsync();

    /// <summary>Each connection may have this much on its way, so a save holds up a heartbeat only briefly.</summary>
    private static MultiplexingStream.Options Options() =>
        new() { ProtocolMajorVersion = 3, DefaultChannelReceivingWindowSize = 1 << 20 };
}
