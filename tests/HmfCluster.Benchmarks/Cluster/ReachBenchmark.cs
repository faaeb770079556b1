using System.Net;
using HmfCluster.Actors.Links;
using HmfCluster.Actors.Nodes;
using HmfCluster.Actors.Workers;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.TestNode;
using static System.FormattableString;

namespace HmfCluster.Benchmarks.Cluster;

/// <summary>How soon a seed has a worker through ssh, and how many workers it takes.</summary>
internal static class ReachBenchmark
{
    /// <summary>The arguments are flags of hmf, such as <c>--ssh lab1</c>. The first run fills the cache.</summary>
    public static async Task Ssh(string[] flags)
    {
        using var bench = new Workbench("[[map]]\nname = 'map'\nmethod = 'lo'\nm0 = 0.5\nenergy = 0");
        for (var turn = 0; turn <= 3; turn++)
        {
            var sweep = await bench.Run($"{turn}", threads: 0, flags);
            Console.WriteLine(
                Invariant($"{(turn == 0 ? "first" : "warm")} run: a point committed after {sweep.UntilCommitted:0.0} s")
            );
        }
    }

    /// <summary>The workers are real, with a link and an actor system each, but share this one process.</summary>
    public static async Task Workers(int count)
    {
        const int PointsEach = 30;

        // Each actor system blocks threads of the shared pool while it starts.
        ThreadPool.SetMinThreads(4 * count, 4 * count);
        using var bench = new Workbench("metronome", 1m / (PointsEach - 1), 0.00001m, (0, (count - 1) * 0.00001m));
        var sweep = await bench.Cluster("out", port =>
        {
            var route = new PortRoute(new DnsEndPoint("127.0.0.1", port), ClusterKey.Load(bench["hmf/cluster.pfx"]));
            return Task.WhenAll(
                Enumerable
                    .Range(0, count)
                    .Select(async number =>
                    {
                        await Task.Delay(TimeSpan.FromMilliseconds(100 * number));
                        await WorkerSession.Run(route, threads: 1, AkkaSettings.Read(null), StandIn.Catalog, default);
                    })
            );
        });

        var periods = CheckpointReader
            .ReadMaps(bench["out"], StandIn.Catalog)[0]
            .Rows.Select(row => row.Result?.MQss ?? 0)
            .ToList();
        var used = periods.Count(period => period == 0);
        var busy = 1 / periods.Where(period => period > 0).Average();
        Console.WriteLine(
            Invariant($"{count} workers, {used} used: {busy:0.0%} busy; {sweep.Solving:0} s; {sweep.Memory}")
        );
    }
}
