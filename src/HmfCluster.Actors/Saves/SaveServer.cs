using HmfCluster.Actors.Events;
using HmfCluster.Storage.Saves;

namespace HmfCluster.Actors.Saves;

/// <summary>
/// The seed's end of <see cref="RemoteSaves"/>. It copies between a connection and a file in small pieces, and for only
/// a few at a time, so its memory does not grow with the saves in transit.
/// </summary>
internal sealed class SaveServer(SaveFolder folder) : IDisposable
{
    public const byte Put = 1;
    public const byte Get = 2;

    public const int AtOnce = 4;
    private const int PieceBytes = 1 << 16;

    /// <summary>A worker that died in mid-save holds its turn this long.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly SemaphoreSlim turns = new(AtOnce);

    /// <summary>The copying has a thread of its own, as the disk would stall one that Akka needs.</summary>
    public async Task Serve(Stream worker, CancellationToken stop)
    {
        await turns.WaitAsync(stop);
        try
        {
            await Task.Factory.StartNew(
                () => Answer(new ImpatientStream(worker, Patience, stop)),
                stop,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }
        finally
        {
            turns.Release();
        }
    }

    public void Dispose() => turns.Dispose();

    private static void Copy(Stream from, Stream to, long length)
    {
        var buffer = new byte[PieceBytes];
        for (var left = length; left > 0; left -= PieceBytes)
        {
            var piece = buffer.AsSpan(0, (int)Math.Min(left, PieceBytes));
            from.ReadExactly(piece);
            to.Write(piece);
        }
    }

    private void Answer(Stream worker)
    {
        using var reader = new BinaryReader(worker);
        using var writer = new BinaryWriter(worker);
        if (reader.ReadByte() == Put)
        {
            Receive(reader.ReadInt64(), writer);
            return;
        }

        using var file = folder.Open(new(reader.ReadString(), new(reader.ReadDecimal(), reader.ReadDecimal())));
        writer.Write(file is not null);
        file?.CopyTo(worker, PieceBytes);
    }

    /// <summary>
    /// It answers twice, with a refusal or with no text: before the bytes, and when they are on the disk.
    /// </summary>
    private void Receive(long length, BinaryWriter worker)
    {
        try
        {
            folder.Put(length, file =>
            {
                worker.Write("");
                Copy(worker.BaseStream, file, length);
            });
            worker.Write("");
        }
        catch (IOException e)
        {
            Event.SaveFailed.Log().Warning("A worker's save was not kept ({Why:l}); any earlier one stands", e.Message);
            worker.Write(e.Message);
        }
    }
}
