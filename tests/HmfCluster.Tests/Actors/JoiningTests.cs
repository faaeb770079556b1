using System.Net;
using System.Net.Sockets;
using HmfCluster.Actors.Links;
using HmfCluster.Actors.Wire;
using HmfCluster.Actors.Workers;
using HmfCluster.TestNode;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Actors;

[Trait("Category", "Slow")]
public class JoiningTests
{
    [Fact]
    public async Task A_worker_may_start_first_call_the_seed_by_another_name_and_have_no_files()
    {
        using var cluster = new TestCluster();
        using var elsewhere = new ScratchFolder();
        var worker = cluster.Start(
            Programs.StartInfo(
                elsewhere,
                TestCluster.Node,
                "worker",
                "--seed",
                $"localhost:{cluster.Port}",
                "--key",
                cluster.KeyPath
            )
        );
        await worker.Logs("Waiting for the seed .*: nothing listens on that port");

        var seed = cluster.Seed();
        await cluster.InMidTile(worker);

        var status = (await cluster.Start("status", "out").Exits(0)).Output;
        Assert.Matches(
            $@"(?s)^running: \d+/441 points.*node \S+/{worker.Id}: {Environment.ProcessorCount} slot",
            status
        );
        await seed.Logs($@"(?s)\d+/441 points .* left.*/{worker.Id}: \d+ slot\(s\), \d+ points, [\d.]+ points/s");
        await cluster.Finishes(seed, worker);
        Assert.Empty(Directory.GetFileSystemEntries(elsewhere.Root));
        Assert.DoesNotMatch("Akka|   at ", seed.Log + worker.Log);
    }

    [Fact]
    public async Task The_printed_command_joins_a_seed_that_also_solves_and_whose_method_outgrows_a_default_frame()
    {
        using var cluster = new TestCluster();
        var rows = Enumerable
            .Range(-2000, 4001)
            .Select(i => FormattableString.Invariant($"[{i / 2003.0}, {Math.Exp(-i * i / 1e6)}]"));
        File.AppendAllText(
            cluster.Folder["sweep.toml"],
            $"""

            [[map]]
            name = "table"
            method = "moments"
            m0 = 0.5
            energy = 0
            p_table = [{string.Join(", ", rows)}]
            """
        );
        var seed = cluster.Start(
            "seed",
            "sweep.toml",
            "--out",
            "out",
            "--threads",
            "1",
            "--host",
            "localhost",
            "--port",
            "0",
            "--key",
            "k.pfx"
        );
        var printed = (await seed.Logs("Start workers with: hmf (.*)")).Groups[1].Value;

        var worker = cluster.Start(printed.Split(' '));
        await cluster.InMidTile(seed, worker);

        await cluster.Finishes(seed, worker);
    }

    [Fact]
    public async Task A_worker_with_no_seed_gives_up()
    {
        using var cluster = new TestCluster();

        var worker = await cluster.Worker(1, "--wait", "1").Exits(1);

        Assert.Contains(
            $"gave up on the seed at 127.0.0.1:{cluster.Port} after 1 s: nothing listens on that port",
            worker.Log
        );
    }

    [Fact]
    public async Task A_worker_with_another_key_is_told_so_and_the_sweep_goes_on()
    {
        using var cluster = new TestCluster(gated: false);
        var seed = cluster.Seed();
        ClusterKey.LoadOrCreate(cluster.Folder["other.pfx"]);

        Assert.Contains("its key is not other.pfx", (await cluster.Worker(1, "--key", "other.pfx").Exits(2)).Log);

        await seed.Logs("Refused a worker at 127.0.0.1: it does not have this seed's key");
        await cluster.Finishes(seed, cluster.Worker());
    }

    [Fact]
    public async Task A_worker_without_a_key_is_told_so()
    {
        using var cluster = new TestCluster();
        await cluster.Seed().Logs("Start workers with");

        var keyless = await cluster.Worker(1, "--key", "missing.pfx", "--wait", "3").Exits(2);

        Assert.Contains("there is no key at missing.pfx", keyless.Log);
    }

    [Fact]
    public async Task Both_sides_say_that_their_numerics_differ()
    {
        const string Numerics = "the seed has stand-in/1 where the worker has stand-in/2";
        using var cluster = new TestCluster();
        var seed = cluster.Seed();
        cluster.Variables[StandIn.NumericsVariable] = "2";

        Assert.Contains(Numerics, (await cluster.Worker().Exits(2)).Log);
        await seed.Logs($"Refused .*{Numerics}");
    }

    [Fact]
    public async Task A_worker_that_cannot_be_reached_is_told_so_each_time_and_logged_once()
    {
        using var cluster = new TestCluster(gated: false);
        var seed = cluster.Seed();

        for (var restart = 0; restart < 2; restart++)
        {
            var misplaced = await cluster.Worker(1, "--host", "127.0.0.2", "--bind", "127.0.0.1").Exits(2);
            Assert.Matches(@"cannot reach the worker at 127\.0\.0\.2:\d+ .*--host", misplaced.Log);
        }

        await cluster.Finishes(seed, cluster.Worker());
        Assert.Single(seed.Log.Split('\n'), line => line.Contains("cannot reach the worker", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_worker_waits_for_a_key_that_a_shared_folder_shows_late()
    {
        using var cluster = new TestCluster(gated: false);
        var seed = cluster.Seed();
        var worker = cluster.Worker(1, "--key", "late.pfx");
        await worker.Logs("there is no key at late.pfx");

        File.Copy(cluster.KeyPath, cluster.Folder["draft"]);
        File.Move(cluster.Folder["draft"], cluster.Folder["late.pfx"]);

        await cluster.Finishes(seed, worker);
    }

    [Theory]
    [InlineData(60, 300, true)]
    [InlineData(120, 300, false)]
    [InlineData(1, 0, false)]
    public void A_worker_allows_for_the_minute_that_nfs_may_hide_a_key(int missingFor, int waitLeft, bool waits) =>
        Assert.Equal(waits, Worker.MayKeyStillCome(TimeSpan.FromSeconds(missingFor), TimeSpan.FromSeconds(waitLeft)));

    [Fact]
    public void Disposing_the_key_releases_its_certificate()
    {
        var key = ClusterKey.Ephemeral();
        key.Dispose();
        Assert.Equal(0, key.Certificate.Handle);
    }

    [Fact]
    public async Task A_worker_refuses_a_seed_of_another_protocol()
    {
        using var cluster = new TestCluster();
        using var listener = new TcpListener(IPAddress.Loopback, int.Parse(cluster.Port, null));
        listener.Start();
        var key = ClusterKey.LoadOrCreate(cluster.KeyPath);
        var worker = cluster.Worker();
        var future = LinkMessage.Greeting.Own(StandIn.Catalog) with { Protocol = 99, Release = "9.0.0" };

        var secured = await Tls.Answer(await listener.AcceptSocketAsync(), key, default);
        using var link = new Link(secured, future, TimeSpan.FromMinutes(4));

        Assert.Contains(
            $"the seed speaks protocol 99 and the worker {WireCodec.Protocol}; "
                + "install the same hmf on both (the seed has 9.0.0",
            (await worker.Exits(2)).Log
        );
    }
}
