using System.Buffers.Binary;
using System.Security.Authentication;
using System.Threading.Channels;
using HmfCluster.Actors.Wire;
using static HmfCluster.Actors.Wire.LinkMessage;

namespace HmfCluster.Actors.Links;

/// <summary>
/// The connection from a worker to its seed, which carries Akka's traffic too. The worker is in the cluster for exactly
/// as long as it lasts. Akka alone cannot say why a join fails, and needs many seconds to notice a killed process.
/// </summary>
internal sealed class Link : IDisposable
{
    private const int MaxMessageBytes = 64 << 20;
    private static readonly TimeSpan HeartbeatInterval = TimeSpan.FromSeconds(1);

    private readonly Stream stream;
    private readonly Action<Notice>? hear;
    private readonly Channel<Packet> packets = Channel.CreateUnbounded<Packet>();
    private readonly Channel<LinkMessage> inbox = Channel.CreateUnbounded<LinkMessage>();
    private readonly Channel<LinkMessage> outbox = Channel.CreateUnbounded<LinkMessage>();

    /// <summary>Takes over the stream, and greets. Notices go to <paramref name="hear"/> as they come.</summary>
    public Link(Stream stream, Greeting greeting, TimeSpan silenceLimit, Action<Notice>? hear = null)
    {
        this.hear = hear;
        this.stream = stream;
        SilenceLimit = silenceLimit;
        Send(greeting);
        Ended = ReadAll();
        Gone = ReadOn();
        _ = WriteAll();
        _ = SendHeartbeats();
    }

    /// <summary>The other side's farewell, or what became of it. It never throws.</summary>
    public Task<Farewell> Ended { get; }

    /// <summary>
    /// Completes when the other side has closed or fallen silent. After a farewell the heartbeats go on until then, as
    /// saves may still be on their way.
    /// </summary>
    public Task Gone { get; }

    public TimeSpan SilenceLimit { get; set; }

    public ChannelReader<Packet> Packets => packets.Reader;

    public void Send(LinkMessage message) => outbox.Writer.TryWrite(message);

    /// <exception cref="IOException">The link ended, or something else came.</exception>
    public async Task<T> Expect<T>(CancellationToken stop)
        where T : LinkMessage
    {
        if (!await inbox.Reader.WaitToReadAsync(stop) || !inbox.Reader.TryRead(out var next))
            throw new IOException((await Ended).Detail);
        return next as T ?? throw new IOException($"{next.GetType().Name} came in place of {typeof(T).Name}");
    }

    /// <summary>
    /// Lets the other side close first, since closing on unread data could reset the connection and lose the farewell.
    /// </summary>
    public Task Close(Farewell farewell, TimeSpan? patience = null)
    {
        Send(farewell);
        return Task.WhenAny(Ended, Task.Delay(patience ?? TimeSpan.FromSeconds(2)));
    }

    public void Dispose() => stream.Dispose();

    private static bool IsBreak(Exception e) =>
        e
            is IOException
                or InvalidDataException
                or ObjectDisposedException
                or AuthenticationException
                or InvalidOperationException
                or OperationCanceledException;

    private async Task<Farewell> ReadAll()
    {
        try
        {
            while (true)
            {
                var length = BinaryPrimitives.ReadInt32LittleEndian(await Read(sizeof(int)));
                var decoded = length is > 0 and <= MaxMessageBytes ? WireCodec.Decode(await Read(length)) : null;
                var message = decoded as LinkMessage ?? throw new InvalidDataException("it sent something unexpected");
                if (message is Farewell farewell)
                    return farewell;
                if (message is Packet packet)
                    packets.Writer.TryWrite(packet);
                else if (message is Notice notice)
                    hear?.Invoke(notice);
                else if (message is not Heartbeat)
                    inbox.Writer.TryWrite(message);
            }
        }
        catch (TimeoutException)
        {
            return new(EndReason.Silent, FormattableString.Invariant($"silent for {SilenceLimit.TotalSeconds} s"));
        }
        catch (Exception e) when (IsBreak(e))
        {
            return new(EndReason.Lost, e is InvalidDataException ? e.Message : "the connection closed");
        }
        finally
        {
            inbox.Writer.TryComplete();
        }
    }

    private async Task ReadOn()
    {
        if ((await Ended).Reason is not (EndReason.Lost or EndReason.Silent))
            await ReadAll();
        packets.Writer.TryComplete();
    }

    private async Task<byte[]> Read(int count)
    {
        var bytes = new byte[count];
        var filled = 0;
        while (filled < count)
        {
            // Counting beats, not seconds, keeps a process that was itself frozen from blaming the other side when it
            // wakes.
            var reading = stream.ReadAsync(bytes.AsMemory(filled)).AsTask();
            for (var beats = 1; await Task.WhenAny(reading, Task.Delay(HeartbeatInterval)) != reading; beats++)
            {
                if (beats * HeartbeatInterval >= SilenceLimit)
                    throw new TimeoutException();
            }

            var read = await reading;
            if (read == 0)
                throw new EndOfStreamException();
            filled += read;
        }

        return bytes;
    }

    private async Task WriteAll()
    {
        try
        {
            await foreach (var message in outbox.Reader.ReadAllAsync())
            {
                var body = WireCodec.Encode(message);
                byte[] frame = [0, 0, 0, 0, .. body];
                BinaryPrimitives.WriteInt32LittleEndian(frame, body.Length);
                await stream.WriteAsync(frame);
                await stream.FlushAsync();
            }
        }
        catch (Exception e) when (IsBreak(e))
        {
            // The reading side reports it.
        }
    }

    private async Task SendHeartbeats()
    {
        while (await Task.WhenAny(Gone, Task.Delay(HeartbeatInterval)) != Gone)
            Send(new Heartbeat());
        outbox.Writer.Complete();
    }
}
