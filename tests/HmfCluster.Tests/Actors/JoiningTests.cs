using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.RegularExpressions;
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
    public async Task The_flags_by_which_a_worker_was_reached_are_taken_and_each_says_that_it_is_needless()
    {
        using var cluster = new TestCluster(gated: false);
        var akka = cluster.Folder.Write("port.conf", "akka.remote.dot-netty.tcp.port = 4631");
        var worker = cluster.Worker(
            1,
            "--host",
            "10.1.2.3",
            "--bind",
            "0.0.0.0",
            "--port",
            cluster.Port,
            "--akka",
            akka
        );

        await cluster.Finishes(cluster.Seed(), worker);

        Assert.Equal(3, Regex.Count(worker.Log, "WRN --(host|bind|port) is no longer needed"));
        Assert.Equal(1, Regex.Count(worker.Log, "dot-netty has no effect"));
    }

    [Fact]
    public async Task A_worker_finds_its_seed_by_the_folder_and_again_after_a_restart_on_another_port()
    {
        using var cluster = new TestCluster();
        string[] command =
        [
            "seed",
            "sweep.toml",
            "--out",
            "out",
            "--threads",
            "0",
            "--host",
            "127.0.0.1",
            "--port",
            "0",
            "--key",
            "own.pfx",
        ];
        var worker = cluster.Start("worker", "--seed", "./out", "--threads", "1");
        await worker.Logs("no seed is running in that folder");
        var first = cluster.Start(command);
        await cluster.InMidTile(worker);
        await first.Kill();

        var second = cluster.Start(command);
        var address = (await second.Logs(@"--seed (\S+)")).Groups[1].Value;
        await worker.Logs($"Joined the seed at {address}");
        var watch = cluster.Start("status", "out", "--watch", "--json");
        await watch.Until(() => watch.Output.Contains($"\"address\":\"{address}\""), "a first status");
        await cluster.Finishes(second, worker);

        var states = (await watch.Exits(0))
            .Output.Trim()
            .Split('\n')
            .Select(line => JsonElement.Parse(line).GetProperty("state").GetString())
            .ToList();
        Assert.Equal(("running", "finished"), (states[0], states[^1]));
        Assert.False(File.Exists(cluster.Folder["out/seed.address"]));
    }

    [Fact]
    public async Task The_seeds_log_has_a_workers_warning_and_an_edit_of_the_sweep_as_named_events()
    {
        using var cluster = new TestCluster();
        File.AppendAllText(
            cluster.Folder["sweep.toml"],
            "\n[[map]]\nname='large'\nmethod='n-body'\nm0=0.6\nenergy=0\nt_max=0.01\nrealisations=1\nparticles=2e7"
        );
        var seed = cluster.Seed();
        cluster.Variables["DOTNET_GCTotalPhysicalMemory"] = $"{600_000_000:X}";
        var worker = cluster.Worker(threads: 8);
        await seed.Logs($@"WRN Worker \S+/{worker.Id}: Running 2 point\(s\) at once in place of 8");

        File.AppendAllText(cluster.Folder["sweep.toml"], "\n# edited");
        await seed.Logs("sweep.toml has changed.*stop the run and start it again");
        await cluster.Finishes(seed, worker);

        var events = File.ReadLines(Directory.GetFiles(cluster.Folder["out/logs"]).Single())
            .Select(line => JsonElement.Parse(line))
            .ToLookup(entry => entry.GetProperty("event").GetString());
        Assert.Single(events["sweep_edited"]);
        Assert.Equal("fewer_slots", events["worker_message"].Single().GetProperty("WorkerEvent").GetString());
        Assert.Equal(cluster.Progress.Done, events["sweep_finished"].Single().GetProperty("Done").GetInt64());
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
