using HmfCluster.Actors.Links;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Saves;

namespace HmfCluster.Actors.Saves;

/// <summary>
/// A worker's way to the seed's saves; <see cref="SaveServer"/> is the other end. Each goes over a connection of its
/// own, so it delays no heartbeat or result, and is held back while the seed is busy.
/// </summary>
internal sealed class RemoteSaves(IRoute route) : ISaves
{
    /// <summary>The seed serves a few at a time, so the wait for a turn may be long.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    public void Put(SaveLabel label, ILongRun run, CancellationToken cancellation) =>
        Call(
            (reader, writer) =>
            {
                writer.Write(SaveServer.Put);
                writer.Write(SaveFile.LengthOf(run));
                Expect(reader);
                SaveFile.Write(writer.BaseStream, label, run);
                Expect(reader);
                return label;
            },
            cancellation
        );

    public SaveLabel? Restore(SaveKey key, ILongRun run, CancellationToken cancellation) =>
        Call(
            (reader, writer) =>
            {
                writer.Write(SaveServer.Get);
                writer.Write(key.Method);
                writer.Write(key.Point.M0);
                writer.Write(key.Point.Energy);
                return reader.ReadBoolean() ? SaveFile.Read(reader.BaseStream, run) : null;
            },
            cancellation
        );

    private static void Expect(BinaryReader reader)
    {
        if (reader.ReadString() is { Length: > 0 } refusal)
            throw new IOException($"on the seed, {refusal}");
    }

    private SaveLabel? Call(Func<BinaryReader, BinaryWriter, SaveLabel?> exchange, CancellationToken cancellation)
    {
        using var stream = new ImpatientStream(
            route.Call(Purpose.Saves, cancellation).GetAwaiter().GetResult(),
            Patience,
            cancellation
        );
        try
        {
            return exchange(new(stream), new(stream));
        }
        catch (Exception e) when (e is IOException or ObjectDisposedException or InvalidDataException)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new IOException(e.Message, e);
        }
    }
}
