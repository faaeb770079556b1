using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Actors;

[Trait("Category", "Slow")]
public class WorkerFaultTests
{
    [Fact]
    public async Task One_worker_is_killed_and_the_other_finishes()
    {
        using var cluster = new TestCluster();
        var seed = cluster.Seed();
        var victim = cluster.Worker();
        var survivor = cluster.Worker(threads: 3);
        await cluster.InMidTile(victim, survivor);

        await victim.Kill();

        await seed.Logs($@"Lost worker \S+/{victim.Id}: the connection closed");
        await seed.Logs($@"Requeued 1 tile\(s\) of \S+/{victim.Id}");
        await cluster.Finishes(seed, survivor);
    }

    [Fact]
    public async Task All_workers_are_killed_at_once_and_a_latecomer_finishes()
    {
        using var cluster = new TestCluster();
        var seed = cluster.Seed();
        RunningProgram[] workers = [cluster.Worker(), cluster.Worker(), cluster.Worker()];
        await cluster.InMidTile(workers);

        await Task.WhenAll(workers.Select(worker => worker.Kill()));

        await seed.Logs(
            @"(?s)(Lost worker.*){3}The seed has no workers; start one with: hmf worker --seed 127\.0\.0\.1:"
                + cluster.Port
        );
        await cluster.Finishes(cluster.Worker(threads: 2), seed);
    }

    [UnixFact]
    public async Task A_frozen_worker_is_dropped_and_rejoins_when_thawed()
    {
        using var cluster = new TestCluster();
        var seed = cluster.Seed(cluster.Impatient);
        var worker = cluster.Worker();
        await cluster.InMidTile(worker);

        await worker.Signal("STOP");
        await seed.Logs("Lost worker .*: silent for 5 s");
        await worker.Signal("CONT");

        await cluster.Finishes(seed, worker);
        await worker.Logs("Joined the seed", times: 2);
    }

    [UnixFact]
    public async Task A_worker_leaves_on_SIGTERM_and_its_successor_may_have_its_port()
    {
        using var cluster = new TestCluster();
        string[] samePort = ["--port", $"{TestCluster.FreePort()}"];
        var seed = cluster.Seed();
        var worker = cluster.Worker(2, samePort);
        await cluster.InMidTile(worker);

        await worker.Signal("TERM");

        await worker.Exits(143);
        await seed.Logs(@"Worker \S+ left");
        await cluster.Finishes(cluster.Worker(1, samePort), seed);
        Assert.DoesNotContain("Lost worker", seed.Log);
    }
}
