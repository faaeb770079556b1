using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Runtime.Serialization;
using System.Runtime.Versioning;
using System.Text;
using Akka.Actor;
using HmfCluster.Actors.Links;
using HmfCluster.Actors.Nodes;
using HmfCluster.Actors.Slots;
using HmfCluster.Storage;
using HmfCluster.Sweeps.Scheduling;
using HmfCluster.TestNode;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Actors;

public sealed class ClusterNodeTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly ClusterKey key = ClusterKey.Ephemeral();

    [Fact]
    public async Task Only_a_peer_with_the_key_gets_through_the_seeds_port()
    {
        using var listener = NodeAddress.Loopback.Listen(0);
        async Task<bool> GetsThrough(ClusterKey shown)
        {
            var calling = Call(((IPEndPoint)listener.LocalEndpoint).Port, shown);
            var refusal = await Record.ExceptionAsync(async () =>
                (await Tls.Answer(await listener.AcceptSocketAsync(), key, default)).Dispose()
            );
            await Record.ExceptionAsync(async () => (await calling).Dispose());
            return refusal is null;
        }

        Assert.True(await GetsThrough(key));
        Assert.False(await GetsThrough(ClusterKey.Ephemeral()));
        Assert.False(await GetsThrough(null));
    }

    [Fact]
    public async Task No_type_outside_the_wire_format_is_written_or_read_whatever_the_users_settings()
    {
        using var folder = new ScratchFolder();
        await using var node = await Started(
            folder.Write(
                "loose.conf",
                """
                akka.actor.serializers.json = "Akka.Serialization.NewtonSoftJsonSerializer, Akka"
                akka.actor.serialization-settings.allow-unregistered-types = true
                akka.remote.enabled-transports = ["akka.remote.dot-netty.tcp"]
                """
            )
        );
        var json = Encoding.UTF8.GetBytes("""{"$type": "System.Version, System.Private.CoreLib"}""");

        Assert.Throws<SerializationException>(() => node.System.Serialization.Serialize(new Version(1, 0)));
        Assert.Throws<SerializationException>(() => node.System.Serialization.Deserialize(json, 1, typeof(object)));
        Assert.Equal("akka.hmf", node.Cluster.SelfAddress.Protocol);
    }

    [Fact]
    public async Task A_tile_sent_again_is_answered_not_solved_again_and_a_later_tile_replaces_it()
    {
        await using var node = await Started();
        Tile TileOf(long id, double seconds)
        {
            var method = StandIn.Catalog.Build("stand-in", [("seconds", seconds)]).Method;
            return new(
                id,
                new(node.Id, 0),
                method.Key,
                [new(0.5m, 0), new(1, 0)],
                Budget: 60,
                Definition: method.Definition
            );
        }

        var quick = TileOf(1, seconds: 0);
        var endless = TileOf(2, seconds: 3600);

        var first = await node.Region.Ask<SweepEvent.TileSolved>(quick, Patience);
        Assert.Same(first, await node.Region.Ask<SweepEvent>(quick, Patience));
        node.Region.Tell(endless);
        Assert.IsType<SweepEvent.TileUnderway>(await node.Region.Ask<SweepEvent>(endless, Patience));
        var cutShort = await node.Region.Ask<SweepEvent.TileSolved>(quick with { Id = 3, Budget = 0 }, Patience);

        Assert.Equal(quick.Points.Select(StandIn.Formula), first.Results);
        Assert.Equal(first.Results.Take(1), cutShort.Results);
    }

    [UnixFact]
    [UnsupportedOSPlatform("windows")]
    public void The_key_is_made_once_and_for_its_owner_only()
    {
        using var folder = new ScratchFolder();

        var made = ClusterKey.LoadOrCreate(folder["new/cluster.pfx"]);

        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(folder["new/cluster.pfx"]));
        Assert.True(made.Matches(ClusterKey.LoadOrCreate(folder["new/cluster.pfx"]).Certificate));
        Assert.False(made.Matches(key.Certificate));
        Assert.Throws<InputException>(() => ClusterKey.LoadOrCreate(folder.Write("notes.txt", "not a key")));
        Assert.Equal("not a key", File.ReadAllText(folder["notes.txt"]));
    }

    [Fact]
    public async Task The_example_settings_start_a_node()
    {
        await using var node = await Started(Path.Combine(Programs.Repository, "config", "akka.conf"));

        Assert.Equal(TimeSpan.FromMinutes(1), node.System.Settings.Config.GetTimeSpan("hmf.silence-limit"));
    }

    private static async Task<SslStream> Call(int port, ClusterKey shown)
    {
        var socket = await Network.Connect("127.0.0.1", port, default);
        var stream = new SslStream(new NetworkStream(socket, ownsSocket: true), false, (_, server, _, _) =>
            server?.Subject == "CN=hmf"
        );
        await stream.AuthenticateAsClientAsync(
            "hmf",
            shown is null ? [] : [shown.Certificate],
            checkCertificateRevocation: false
        );
        return stream;
    }

    private static async Task<ClusterNode> Started(string settings = null)
    {
        var node = ClusterNode.Start(
            AkkaSettings.Read(settings),
            new(Switchboard.SeedName, toSeed: null),
            new(StandIn.Catalog, Footprint.Largest(), 1, Saving: null)
        );
        await node.Join(default).WaitAsync(Patience);
        return node;
    }
}
