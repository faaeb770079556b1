using System.Text;
using HmfCluster.Core;
using HmfCluster.Sweeps.Scheduling;
using static HmfCluster.Actors.Wire.LinkMessage;
using static HmfCluster.Sweeps.Scheduling.SweepEvent;

namespace HmfCluster.Actors.Wire;

/// <summary>
/// Every message of ours as bytes: a tag, then the fields in order. Numbers travel bit for bit; no type name travels at all.
/// </summary>
internal static class WireCodec
{
    /// <summary>Raised with any change here, and with any upgrade of Akka.NET that changes its own wire format.</summary>
    public const int Protocol = 1;

    private enum Tag : byte { Greeting, Invitation, Application, Admission, Ready, Heartbeat, Farewell, Tile, TileSolved, TileUnderway }

    public static byte[] Encode(object message)
    {
        var bytes = new MemoryStream();
        using var w = new BinaryWriter(bytes, Encoding.UTF8);
        _ = message switch
        {
            Greeting m => w.Put(Tag.Greeting).Put(m.Protocol).Put(m.Numerics).Put(m.Release),
            Invitation m => w.Put(Tag.Invitation).Put(m.Address).Put(m.SilenceSeconds).Put(m.Methods, Put),
            Application m => w.Put(Tag.Application).Put(m.Address).Put(m.Uid).Put(m.Name).Put(m.Slots),
            Admission => w.Put(Tag.Admission),
            Ready => w.Put(Tag.Ready),
            Heartbeat => w.Put(Tag.Heartbeat),
            Farewell m => w.Put(Tag.Farewell).Put((int)m.Why).Put(m.Detail),
            Tile m => w.Put(Tag.Tile).Put(m.Id).Put(m.Slot).Put(m.Method).Put(m.Points, Put).Put(m.Budget),
            TileSolved m => w.Put(Tag.TileSolved).Put(m.Slot).Put(m.Tile).Put(m.Results, Put).Put(m.Seconds),
            TileUnderway m => w.Put(Tag.TileUnderway).Put(m.Slot).Put(m.Tile),
            _ => throw new ArgumentException($"{message.GetType().Name} is not a wire message.", nameof(message)),
        };
        return bytes.ToArray();
    }

    /// <exception cref="InvalidDataException">The bytes are not a message.</exception>
    public static object Decode(byte[] bytes)
    {
        using var r = new BinaryReader(new MemoryStream(bytes), Encoding.UTF8);
        try
        {
            return (Tag)r.ReadByte() switch
            {
                Tag.Greeting => new Greeting(r.Int(), r.ReadString(), r.ReadString()),
                Tag.Invitation => new Invitation(r.ReadString(), r.ReadDouble(), r.Many(r.ReadString)),
                Tag.Application => new Application(r.ReadString(), r.Int(), r.ReadString(), r.Int()),
                Tag.Admission => new Admission(),
                Tag.Ready => new Ready(),
                Tag.Heartbeat => new Heartbeat(),
                Tag.Farewell => new Farewell((Parting)r.Int(), r.ReadString()),
                Tag.Tile => new Tile(r.Long(), r.Slot(), r.Int(), r.Many(r.Point), r.ReadDouble()),
                Tag.TileSolved => new TileSolved(r.Slot(), r.Long(), r.Many(r.Result), r.ReadDouble()),
                Tag.TileUnderway => new TileUnderway(r.Slot(), r.Long()),
                var unknown => throw new FormatException($"unknown tag {unknown}"),
            };
        }
        catch (Exception e) when (e is IOException or FormatException or ArgumentException or OverflowException)
        {
            throw new InvalidDataException($"a message cannot be read: {e.Message}", e);
        }
    }

    private static BinaryWriter Put(this BinaryWriter w, Tag tag) => w.Then(() => w.Write((byte)tag));

    private static BinaryWriter Put(this BinaryWriter w, long value) => w.Then(() => w.Write7BitEncodedInt64(value));

    private static BinaryWriter Put(this BinaryWriter w, double value) => w.Then(() => w.Write(value));

    private static BinaryWriter Put(this BinaryWriter w, string value) => w.Then(() => w.Write(value));

    private static BinaryWriter Put(this BinaryWriter w, Slot slot) => w.Put(slot.Node).Put(slot.Index);

    private static BinaryWriter Put(this BinaryWriter w, GridPoint point) =>
        w.Then(() => w.Write(point.M0)).Then(() => w.Write(point.Energy));

    // A result's numbers are finite, which leaves NaN free to stand for none.
    private static BinaryWriter Put(this BinaryWriter w, PointResult result) => w.Put((int)result.Status)
        .Put(result.MQss ?? double.NaN).Put(result.MStd ?? double.NaN).Put(result.Error ?? double.NaN).Put(result.EnergyDrift ?? double.NaN)
        .Put(result.Note);

    private static BinaryWriter Put<T>(this BinaryWriter w, ImmutableArray<T> items, Func<BinaryWriter, T, BinaryWriter> put) =>
        items.Aggregate(w.Put(items.Length), put);

    private static BinaryWriter Then(this BinaryWriter w, Action write)
    {
        write();
        return w;
    }

    private static long Long(this BinaryReader r) => r.Read7BitEncodedInt64();

    private static int Int(this BinaryReader r) => checked((int)r.Long());

    private static double? Number(this BinaryReader r) => r.ReadDouble() is var x && double.IsNaN(x) ? null : x;

    private static Slot Slot(this BinaryReader r) => new(r.ReadString(), r.Int());

    private static GridPoint Point(this BinaryReader r) => new(r.ReadDecimal(), r.ReadDecimal());

    private static PointResult Result(this BinaryReader r) =>
        new((PointStatus)r.Int(), r.Number(), r.Number(), r.Number(), r.Number(), r.ReadString());

    private static ImmutableArray<T> Many<T>(this BinaryReader r, Func<T> read) => r.Int() is var count && count <= r.BaseStream.Length
        ? [.. Enumerable.Range(0, count).Select(_ => read())]
        : throw new FormatException("a list is longer than its message");
}
