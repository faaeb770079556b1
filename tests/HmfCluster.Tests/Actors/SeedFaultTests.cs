using HmfCluster.Storage.Checkpoints;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Actors;

[Trait("Category", "Slow")]
public class SeedFaultTests
{
    [Fact]
    public async Task Workers_rejoin_a_seed_that_is_killed_and_restarted()
    {
        using var cluster = new TestCluster();
        var first = cluster.Seed();
        var one = cluster.Worker();
        var other = cluster.Worker(1, "--port", $"{TestCluster.FreePort()}");
        await cluster.InMidTile(one, other);

        await first.Kill();
        var committed = cluster.Progress;
        var second = cluster.Seed();

        await second.Logs($": {committed.Total - committed.Done} to solve");
        await second.Logs("joined from", times: 2);
        await cluster.Finishes(second, one, other);
    }

    [UnixFact]
    public async Task A_seed_saves_on_SIGTERM_and_its_worker_waits_for_the_next()
    {
        using var cluster = new TestCluster();
        var first = cluster.Seed();
        var worker = cluster.Worker();
        await cluster.InMidTile(worker);

        await first.Signal("TERM");

        var log = (await first.Exits(143)).Log;
        Assert.Contains($"Interrupted at {cluster.Progress.Done}/", log);
        await worker.Logs("Lost the seed: the seed stopped");
        await cluster.Finishes(cluster.Seed(), worker);
    }

    [UnixFact]
    public async Task A_worker_rejoins_a_seed_that_fell_silent()
    {
        using var cluster = new TestCluster();
        var seed = cluster.Seed(cluster.Impatient);
        var worker = cluster.Worker();
        await cluster.InMidTile(worker);

        await seed.Signal("STOP");
        await worker.Logs("Lost the seed: silent for 5 s");
        await seed.Signal("CONT");

        await cluster.Finishes(seed, worker);
    }

    [UnixFact]
    public async Task A_disk_that_takes_no_more_gives_a_clear_error_and_the_sweep_resumes()
    {
        using var cluster = new TestCluster(gated: false, "seconds = 0.01");
        var limited = cluster.OneThreadRun();
        // No file may pass 40 KiB: room for the tables and some results.
        limited.Under("sh", "-c", "trap '' XFSZ; ulimit -f 80; exec \"$@\"", "sh");

        var full = await cluster.Start(limited).Exits(1);

        Assert.Matches("checkpoint.db: the disk is full.*run the same command again", full.Log);
        Assert.DoesNotContain("   at ", full.Log);
        var committed = cluster.Progress;
        var resumed = cluster.Start("run", "sweep.toml", "--out", "out");
        await cluster.Finishes(resumed);
        Assert.Contains($": {committed.Total - committed.Done} to solve", resumed.Log);
    }

    [Fact]
    public async Task A_second_coordinator_on_the_same_folder_or_port_is_refused()
    {
        using var cluster = new TestCluster(gated: false);
        var seed = cluster.Seed();
        await seed.Logs("Start workers with");

        var sameFolder = await cluster.Start("run", "sweep.toml", "--out", "out").Exits(2);
        var samePort = await cluster
            .Start("seed", "sweep.toml", "--out", "other", "--host", "127.0.0.1", "--port", cluster.Port)
            .Exits(2);

        Assert.Contains("another hmf is already running a sweep in out", sameFolder.Log);
        Assert.Contains($"port {cluster.Port} is already in use", samePort.Log);
        Assert.False(File.Exists(CheckpointFile.PathIn(cluster.Folder["other"])));
        await cluster.Finishes(seed, cluster.Worker());
    }
}
