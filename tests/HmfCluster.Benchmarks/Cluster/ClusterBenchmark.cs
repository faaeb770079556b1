using System.Diagnostics;
using System.Globalization;
using HmfCluster.Core;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.TestNode;
using static System.FormattableString;

namespace HmfCluster.Benchmarks.Cluster;

/// <summary>
/// What the cluster costs, measured on real processes. Arguments name the parts to run: throughput, slots, scale, vary.
/// </summary>
internal static class ClusterBenchmark
{
    private const int Threads = 2;
    private const int SlotWorkers = 4;
    private const int Rounds = 3;

    public static async Task RunAsync(string[] args)
    {
        var numbers = args.Where(arg => char.IsAsciiDigit(arg[0]))
            .Select(arg => decimal.Parse(arg, CultureInfo.InvariantCulture))
            .ToArray();
        if (args is [] or ["throughput", ..])
            await Throughput(numbers.FirstOrDefault(0.005m));
        if (args is [] or ["slots", ..])
            await Slots(numbers is [] ? [1000, 4000] : [.. numbers.Select(number => (int)number)]);
        if (args is [] or ["scale"])
            await Scale();
        if (args is [] or ["vary"])
            await Vary();
        if (args is not ([] or ["throughput" or "slots", ..] or ["scale" or "vary"]))
            Console.Error.WriteLine("usage: cluster [throughput [GRID_STEP] | slots [COUNT...] | scale | vary]");
    }

    /// <summary>The same points through the bare solver, one machine, and a seed with one-thread workers.</summary>
    private static async Task Throughput(decimal step)
    {
        using var bench = new Workbench("vlasov-markers", step, step);
        var map = SweepFile.Read(bench.SweepPath, StandIn.Catalog).Maps[0];
        GridPoint[] points = [.. map.BasePoints.Where(point => point.IsPhysical)];

        // Each sweep lies between two halves of a bare run, so that a drift in the machine's speed favours neither.
        GridPoint[][] halves =
        [
            .. points.Index().GroupBy(pair => pair.Index % 2, pair => pair.Item).Select(half => half.ToArray()),
        ];
        Bare(map.Method, points[..Math.Min(points.Length, 1000)]);
        Console.WriteLine(
            Invariant(
                $"vlasov-markers, {points.Length} points, as a share of the bare solver's rate on {Threads} threads"
            )
        );
        var before = Bare(map.Method, halves[0]);
        for (var turn = 1; turn <= 2 * Rounds; turn++)
        {
            var (name, sweep) =
                turn % 2 == 1
                    ? ("hmf run", await bench.Run($"{turn}", Threads))
                    : ($"seed and {Threads} workers", await bench.Cluster($"{turn}", Threads, threadsEach: 1));
            var after = Bare(map.Method, halves[turn % 2]);
            Console.WriteLine(
                Invariant($"{name}: {(before + after) / sweep.Solving:0.0%} from first tile to last commit, ")
                    + Invariant($"{(before + after) / sweep.Whole:0.0%} with start-up and output; {sweep.Memory}")
            );
            Console.WriteLine(
                Invariant($"    sweep {sweep.Solving:0.0} s; bare halves {before:0.0} s and {after:0.0} s")
            );
            before = after;
        }
    }

    /// <summary>How busy one coordinator keeps its slots, with points that sleep for a second.</summary>
    private static async Task Slots(int[] counts)
    {
        const int pointsPerSlot = 26;
        foreach (var slots in counts)
        {
            using var bench = new Workbench(
                "metronome",
                1m / (pointsPerSlot - 1),
                0.00001m,
                (0, (slots - 1) * 0.00001m)
            );
            var sweep = await bench.Cluster("out", SlotWorkers, slots / SlotWorkers);
            var periods = CheckpointReader
                .ReadMaps(bench["out"], StandIn.Catalog)[0]
                .Rows.Select(row => row.Result?.MQss ?? 0)
                .ToList();
            var used = periods.Count(period => period == 0);
            var busy = 1 / periods.Where(period => period > 0).Average();
            Console.WriteLine(
                Invariant($"{slots} slots, {used} used: {busy:0.0%} busy between a slot's first point and its last")
            );
            Console.WriteLine(
                Invariant($"    {pointsPerSlot / sweep.Solving:0.0%} from first tile to last commit; {sweep.Memory}")
            );
        }
    }

    /// <summary>
    /// The paper's grid and ten times it, with points that cost nothing, so that only the bookkeeping is timed.
    /// </summary>
    private static async Task Scale()
    {
        foreach (var energyStep in (decimal[])[0.005m, 0.0005m])
        {
            using var bench = new Workbench("stand-in", 0.005m, energyStep);
            var run = await bench.Run("out", Threads);
            var resume = await bench.Run("out", Threads);
            var status = await bench.Time("status", "out");
            var points = CheckpointReader.ReadStatus(bench["out"]).Progress.Total;
            Console.WriteLine(
                Invariant(
                    $"{points} points: run {run.Whole:0.0} s, resume {resume.Whole:0.0} s, status {status:0.00} s"
                )
            );
            Console.WriteLine($"    {run.Memory}");
            Console.WriteLine(
                Invariant($"    before output: run {run.UntilCommitted:0.0} s, resume {resume.UntilCommitted:0.0} s")
            );
        }
    }

    /// <summary>
    /// Two compared maps of one point and ever more values of a key. The points cost next to nothing.
    /// </summary>
    private static async Task Vary()
    {
        foreach (var values in (int[])[1000, 10_000, 100_000])
        {
            string Map(string name) =>
                $"[[map]]\nname = '{name}'\nmethod = 'equilibrium'\nm0 = 0\nenergy = 0.3\n"
                + Invariant($"vary.field = {{ from = 0.0001, to = {values * 0.0001m}, step = 0.0001 }}\n");

            using var bench = new Workbench(Map("first") + Map("second"));
            var run = await bench.Run("out", Threads);
            var resume = await bench.Run("out", Threads);
            Console.WriteLine(
                Invariant($"{values} values: run {run.Whole:0.0} s, resume {resume.Whole:0.0} s; {run.Memory}")
            );
        }
    }

    private static double Bare(Method method, GridPoint[] points)
    {
        var next = -1;
        var clock = Stopwatch.StartNew();
        var threads = Enumerable
            .Range(0, Threads)
            .Select(_ => new Thread(() =>
            {
                for (var i = Interlocked.Increment(ref next); i < points.Length; i = Interlocked.Increment(ref next))
                    method.Solve(points[i]);
            }))
            .ToList();
        threads.ForEach(thread => thread.Start());
        threads.ForEach(thread => thread.Join());
        return clock.Elapsed.TotalSeconds;
    }
}
