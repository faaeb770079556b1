using HmfCluster.Actors.Wire;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Sweeps.Scheduling;

namespace HmfCluster.Tests.Actors;

public class WireCodecTests
{
    private static readonly SweepEvent.TileSolved Solved = new(
        new("node", 300),
        long.MaxValue,
        [
            PointResult.Ok(0.1 + 0.2, double.Epsilon, null, -1e-300).Doubt("θ is coarse"),
            PointResult.Diverged("blew up"),
            PointResult.Ok(0).With("lifetime", 1e-300),
            PointResult.Ok(0).With(ColumnValues.None with { Series = [0.1f, -1e-30f] }),
        ],
        1.5
    );

    [Fact]
    public void Points_arrive_bit_for_bit()
    {
        var tile = new Tile(7, new("node", 2), "key", [new(0.015m, -0.000000000001m), new(1, 100)], 0.5, true, "{}");

        var tileBack = (Tile)RoundTrip(tile);

        Assert.Equal(tile.Points.AsEnumerable(), tileBack.Points);
        Assert.Equal(tile, tileBack with { Points = tile.Points });
    }

    [Fact]
    public void Results_arrive_bit_for_bit()
    {
        var solvedBack = (SweepEvent.TileSolved)RoundTrip(Solved);

        Assert.Equal(Solved.Results.AsEnumerable(), solvedBack.Results);
        Assert.Equal(Solved, solvedBack with { Results = Solved.Results });
    }

    [Fact]
    public void The_greeting_keeps_the_layout_that_every_release_reads() =>
        Assert.Equal(
            [0, 1, 4, .. "lo/1"u8, 5, .. "1.0.0"u8],
            WireCodec.Encode(new LinkMessage.Greeting(1, "lo/1", "1.0.0"))
        );

    [Fact]
    public void A_message_cut_short_anywhere_is_refused()
    {
        var bytes = WireCodec.Encode(Solved);

        Assert.All(Enumerable.Range(0, bytes.Length), length =>
            Assert.Throws<InvalidDataException>(() => WireCodec.Decode(bytes[..length]))
        );
    }

    private static object RoundTrip(object message) => WireCodec.Decode(WireCodec.Encode(message));
}
