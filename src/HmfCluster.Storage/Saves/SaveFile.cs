using System.Security.Cryptography;
using System.Text;
using HmfCluster.Core.Methods;

namespace HmfCluster.Storage.Saves;

/// <summary>
/// A run in mid-flight as bytes, on a disk or on the wire: a head, the run's state, and the SHA-256 of both. The state
/// passes straight between the run's memory and the stream, so no copy of it is ever held.
/// </summary>
internal static class SaveFile
{
    /// <summary>A third more than 10⁸ particles need.</summary>
    public const long MaxBytes = 1L << 30;

    /// <summary>The mark, the key, the share, the seconds and the state's length.</summary>
    private const int HeadBytes =
        8 + MethodDefinition.KeyLength + 2 * sizeof(decimal) + 2 * sizeof(double) + sizeof(long);

    private const int PieceBytes = 1 << 16;

    private static ReadOnlySpan<byte> Mark => "HMFSAVE1"u8;

    public static long LengthOf(ILongRun run) => LengthOf(StateBytes(run));

    public static long LengthOf(long stateBytes) => HeadBytes + stateBytes + SHA256.HashSizeInBytes;

    public static void Write(Stream stream, SaveLabel label, ILongRun run) =>
        Write(stream, label, StateBytes(run), run.Save);

    /// <summary>Copies a save that has been checked, under another label.</summary>
    public static void Relabel(Stream from, Stream to, SaveLabel label)
    {
        var stateBytes = from.Length - LengthOf(stateBytes: 0);
        from.Position = HeadBytes;
        Write(to, label, stateBytes, put =>
        {
            var piece = new byte[PieceBytes];
            for (var left = stateBytes; left > 0; left -= PieceBytes)
            {
                var bytes = piece.AsSpan(0, (int)Math.Min(left, PieceBytes));
                from.ReadExactly(bytes);
                put(bytes);
            }
        });
    }

    /// <summary>Gives the state to the run. Without one it only checks the save.</summary>
    /// <exception cref="InvalidDataException">The save is damaged or torn, and the run must not be used.</exception>
    public static SaveLabel Read(Stream stream, ILongRun? run)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        void Fill(Span<byte> bytes)
        {
            if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
                throw new InvalidDataException("it ends early");
            hash.AppendData(bytes);
        }

        var piece = new byte[PieceBytes];
        Fill(piece.AsSpan(..HeadBytes));
        var (label, length) = ParseHead(piece);
        run?.Restore(Fill);
        for (var left = run is null ? length : 0; left > 0; left -= PieceBytes)
            Fill(piece.AsSpan(0, (int)Math.Min(left, PieceBytes)));

        var expected = hash.GetCurrentHash();
        Fill(piece.AsSpan(..expected.Length));
        return piece.AsSpan().StartsWith(expected) ? label : throw new InvalidDataException("it fails its checksum");
    }

    /// <summary>Reads the head alone, and so trusts it.</summary>
    public static SaveLabel ReadLabel(Stream stream)
    {
        var head = new byte[HeadBytes];
        stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        return ParseHead(head).Label;
    }

    private static void Write(
        Stream stream,
        SaveLabel label,
        long stateBytes,
        Action<Action<ReadOnlySpan<byte>>> giveState
    )
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        void Put(ReadOnlySpan<byte> bytes)
        {
            for (; !bytes.IsEmpty; bytes = bytes[Math.Min(bytes.Length, PieceBytes)..])
            {
                var piece = bytes[..Math.Min(bytes.Length, PieceBytes)];
                hash.AppendData(piece);
                stream.Write(piece);
            }
        }

        Put(Head(label, stateBytes));
        giveState(Put);
        stream.Write(hash.GetHashAndReset());
    }

    private static long StateBytes(ILongRun run)
    {
        var count = 0L;
        run.Save(bytes => count += bytes.Length);
        return count;
    }

    private static byte[] Head(SaveLabel label, long stateBytes)
    {
        var head = new byte[HeadBytes];
        using var writer = new BinaryWriter(new MemoryStream(head));
        writer.Write(Mark);
        writer.Write(Encoding.ASCII.GetBytes(label.Key.Method));
        writer.Write(label.Key.Point.M0);
        writer.Write(label.Key.Point.Energy);
        writer.Write(label.Share);
        writer.Write(label.Seconds);
        writer.Write(stateBytes);
        return head;
    }

    private static (SaveLabel Label, long StateBytes) ParseHead(byte[] head)
    {
        using var reader = new BinaryReader(new MemoryStream(head));
        try
        {
            var hasMark = Mark.SequenceEqual(reader.ReadBytes(Mark.Length));
            var method = Encoding.ASCII.GetString(reader.ReadBytes(MethodDefinition.KeyLength));
            var key = new SaveKey(method, new(reader.ReadDecimal(), reader.ReadDecimal()));
            var label = new SaveLabel(key, Share: reader.ReadDouble(), Seconds: reader.ReadDouble());
            if (hasMark && method.All(char.IsAsciiHexDigit) && label.Share is >= 0 and <= 1)
                return (label, reader.ReadInt64());
        }
        catch (Exception e) when (e is IOException or ArgumentException)
        {
            // These bytes are no point.
        }

        throw new InvalidDataException("its head cannot be read");
    }
}
