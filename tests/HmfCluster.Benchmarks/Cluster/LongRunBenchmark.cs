using System.Diagnostics;
using HmfCluster.Actors.Saves;
using HmfCluster.Actors.Slots;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Saves;
using MathNet.Numerics.Statistics;

namespace HmfCluster.Benchmarks.Cluster;

/// <summary>
/// What a long run pays for its saves, gains from a second thread, and loses by being cut into parts.
/// </summary>
internal static class LongRunBenchmark
{
    private const int Rounds = 5;
    private static readonly GridPoint Point = new(0.6m, 0.05m);

    public static async Task RunAsync()
    {
        Saves();
        TwoThreads();
        await Parts("vlasov", new Workbench("vlasov", 0.025m, 0.025m));
        await Parts(
            "n-body",
            new Workbench(
                "[[map]]\nname = 'map'\nmethod = 'n-body'\nm0 = 0.6\nenergy = 0.05\nrealisations = 10\n"
                    + "vary.particles = [3e4, 1e5, 3e5, 1e6]"
            )
        );
    }

    private static Method Million(double tMax) =>
        Method.Create("n-body", ("particles", 1e6), ("realisation", 1), ("t_max", tMax));

    /// <summary>The saves are timed themselves, as two whole runs differ by more than they take.</summary>
    private static void Saves()
    {
        var folder = Directory.CreateTempSubdirectory("hmf-benchmark-");
        var saves = new TimedSaves(new LocalSaves(new SaveFolder(folder.FullName, Console.WriteLine)));
        var never = CancellationToken.None;
        var work = new SlotWork(new(saves, TimeSpan.FromSeconds(10)), LongRuns.OnThisThread, never, never, never);
        var whole = Samples.Timed(() => new LongPoint(Million(10_000), Point, work).Solve(false, _ => { })).Seconds;
        folder.Delete(recursive: true);
        Console.WriteLine($"A save every 10 s: {saves.Seconds:F2} s of {whole:F0} s, {saves.Seconds / whole:P2}");
    }

    private static void TwoThreads()
    {
        var method = Million(600);
        double Shared()
        {
            using var team = new Team(() => 2);
            return Samples.Timed(() => method.SolveOn(team.Run, Point)).Seconds;
        }

        double Apart() => Samples.Timed(() => Parallel.For(0, 2, _ => method.Solve(Point))).Seconds / 2;
        var shares = Enumerable.Range(0, Rounds).Select(_ => Apart() / Shared()).ToList();
        Console.WriteLine(
            $"One realisation on two threads: {shares.Median():P0} of the speed of two on one each "
                + $"(rounds from {shares.Min():P0} to {shares.Max():P0})"
        );
    }

    private static async Task Parts(string label, Workbench bench)
    {
        using var owned = bench;
        var seconds = new List<double>();
        for (var part = 1; part <= 4; part++)
            seconds.Add(await bench.Time("run", bench.SweepPath, "--part", $"{part}/4", "--threads", "1"));
        Console.WriteLine(
            $"Four parts of {label}: the longest takes {seconds.Max() / seconds.Average():F2} times their mean "
                + $"of {seconds.Average():F1} s"
        );
    }

    private sealed class TimedSaves(ISaves saves) : ISaves
    {
        private readonly Stopwatch clock = new();

        public double Seconds => clock.Elapsed.TotalSeconds;

        public void Put(SaveLabel label, ILongRun run, CancellationToken cancellation)
        {
            clock.Start();
            saves.Put(label, run, cancellation);
            clock.Stop();
        }

        public SaveLabel? Restore(SaveKey key, ILongRun run, CancellationToken cancellation) =>
            saves.Restore(key, run, cancellation);
    }
}
