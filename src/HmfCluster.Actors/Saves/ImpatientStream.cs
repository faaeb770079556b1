namespace HmfCluster.Actors.Saves;

/// <summary>
/// Lets a thread block on a connection of any kind, but only for so long, and not past a cancellation.
/// </summary>
internal sealed class ImpatientStream(Stream inner, TimeSpan patience, CancellationToken cancellation) : Stream
{
    private const int PieceBytes = 1 << 16;

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count) =>
        Await(inner.ReadAsync(buffer, offset, count, cancellation));

    public override void Write(byte[] buffer, int offset, int count) =>
        Await(WriteAndFlush(buffer.AsMemory(offset, count)));

    /// <summary>In pieces, as the base class would copy a whole save at once.</summary>
    public override void Write(ReadOnlySpan<byte> buffer)
    {
        for (var start = 0; start < buffer.Length; start += PieceBytes)
            base.Write(buffer.Slice(start, Math.Min(PieceBytes, buffer.Length - start)));
    }

    public override int Read(Span<byte> buffer) => base.Read(buffer[..Math.Min(PieceBytes, buffer.Length)]);

    /// <summary>Every write is flushed.</summary>
    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }

    private async Task<int> WriteAndFlush(ReadOnlyMemory<byte> bytes)
    {
        await inner.WriteAsync(bytes, cancellation);
        await inner.FlushAsync(cancellation);
        return bytes.Length;
    }

    private int Await(Task<int> work)
    {
        try
        {
            return work.WaitAsync(patience, cancellation).GetAwaiter().GetResult();
        }
        catch (Exception e) when (e is TimeoutException or InvalidOperationException or OperationCanceledException)
        {
            throw new IOException(
                e is TimeoutException ? "the other side does not answer" : "the connection closed",
                e
            );
        }
    }
}
