using System.Text;
using HmfCluster.Sweeps.Scheduling;
using static HmfCluster.Actors.Wire.LinkMessage;
using static HmfCluster.Sweeps.Scheduling.SweepEvent;

namespace HmfCluster.Actors.Wire;

/// <summary>
/// Every message of ours as bytes: a tag, then the values in order. Numbers travel bit for bit; no type name travels at
/// all.
/// </summary>
internal static class WireCodec
{
    /// <summary>
    /// Raised with any change here, and with any upgrade of Akka.NET that changes its own wire format.
    /// </summary>
    public const int Protocol = 5;

    private enum Tag : byte
    {
        Greeting,
        Invitation,
        Application,
        Admission,
        Ready,
        Heartbeat,
        Farewell,
        Tile,
        TileSolved,
        TileUnderway,
        Packet,
        Notice,
    }

    public static byte[] Encode(object message)
    {
        var bytes = new MemoryStream();
        using var binary = new BinaryWriter(bytes, Encoding.UTF8);
        var (tag, values) = ValuesOf(message);
        binary.Write((byte)tag);
        new ValueWriter(binary).WriteAll(values);
        return bytes.ToArray();
    }

    /// <exception cref="InvalidDataException">The bytes are not a message.</exception>
    public static object Decode(byte[] bytes)
    {
        using var binary = new BinaryReader(new MemoryStream(bytes), Encoding.UTF8);
        try
        {
            return Read((Tag)binary.ReadByte(), new ValueReader(binary));
        }
        catch (Exception e) when (e is IOException or FormatException or ArgumentException or OverflowException)
        {
            throw new InvalidDataException($"a message cannot be read: {e.Message}", e);
        }
    }

    private static (Tag Tag, object[] Values) ValuesOf(object message) =>
        message switch
        {
            Greeting m => (Tag.Greeting, [m.Protocol, m.Numerics, m.Release]),
            Invitation m => (Tag.Invitation, [m.SilenceSeconds, m.SaveSeconds, m.Largest.Method, m.Largest.Bytes]),
            Application m => (Tag.Application, [m.Node, m.Uid, m.Name, m.Slots]),
            Admission => (Tag.Admission, []),
            Ready => (Tag.Ready, []),
            Packet m => (Tag.Packet, [m.Bytes]),
            Notice m => (Tag.Notice, [m.Worker, m.IsError ? 1 : 0, m.Event, m.Text]),
            Heartbeat => (Tag.Heartbeat, []),
            Farewell m => (Tag.Farewell, [(int)m.Reason, m.Detail]),
            Tile m => (Tag.Tile, [m.Id, m.Slot, m.Method, m.Points, m.Budget, m.HasSaves ? 1 : 0, m.Definition]),
            TileSolved m => (Tag.TileSolved, [m.Slot, m.Tile, m.Results, m.Seconds]),
            TileUnderway m => (Tag.TileUnderway, [m.Slot, m.Tile, m.PointsDone, m.Seconds]),
            _ => throw new ArgumentException($"{message.GetType().Name} is not a wire message.", nameof(message)),
        };

    private static object Read(Tag tag, ValueReader read) =>
        tag switch
        {
            Tag.Greeting => new Greeting(read.Int(), read.Text(), read.Text()),
            Tag.Invitation => new Invitation(read.Number(), read.Number(), new(read.Text(), read.Long())),
            Tag.Application => new Application(read.Text(), read.Int(), read.Text(), read.Int()),
            Tag.Admission => new Admission(),
            Tag.Ready => new Ready(),
            Tag.Packet => new Packet(read.Bytes()),
            Tag.Notice => new Notice(read.Text(), read.Int() == 1, read.Text(), read.Text()),
            Tag.Heartbeat => new Heartbeat(),
            Tag.Farewell => new Farewell((EndReason)read.Int(), read.Text()),
            Tag.Tile => new Tile(
                read.Long(),
                read.Slot(),
                read.Text(),
                read.List(read.Point),
                read.Number(),
                read.Int() == 1,
                read.Text()
            ),
            Tag.TileSolved => new TileSolved(read.Slot(), read.Long(), read.List(read.Result), read.Number()),
            Tag.TileUnderway => new TileUnderway(read.Slot(), read.Long(), read.Number(), read.Number()),
            _ => throw new FormatException($"unknown tag {tag}"),
        };
}
