using System.Diagnostics;
using HmfCluster.Cli.Logging;
using HmfCluster.Core;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Scheduling;
using static System.FormattableString;

namespace HmfCluster.Cli.Sweeping;

/// <summary><c>--dry-run</c>: counts a sweep's points and times a few of them. It writes no file.</summary>
internal static class DryRun
{
    // Fitted to the peak memory of whole runs, which comes while tables and figures are written.
    private const long BaseBytes = 150_000_000;
    private const long BytesPerPoint = 520;

    private static readonly TimeSpan SamplingTime = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestSample = TimeSpan.FromSeconds(5);

    public static void Print(Sweep sweep, string folder, int threads)
    {
        Shapes.LogReading(sweep.Maps.Select(map => map.Method));
        var resumption = CheckpointReader.ReadResumption(folder, sweep);
        var (plan, needed) = Plan.Start(sweep, resumption.Known);
        foreach (var map in plan.Progress)
            Console.WriteLine(Invariant($"map {map.Name}: {map.Total} points, {map.Total - map.Done} to solve"));
        foreach (var (map, what) in resumption.Changes)
            Console.WriteLine($"map {map} has changed since the last run: {what}");

        var (total, done) = (plan.Progress.Sum(map => map.Total), plan.Progress.Sum(map => map.Done));
        Console.WriteLine(Invariant($"points: {total}, of which {done} are already done or unphysical"));
        var times = needed.Select(batch => Time(plan.Methods[batch.Method], batch.Points)).ToList();
        var time = Wording.Duration(times.Sum(one => one.Seconds) / Math.Min(threads, Math.Max(total - done, 1)));
        var refining = !plan.IsFinished && sweep.Maps.Any(map => map.Refine > 0) ? ", before the points that refinement adds" : "";
        var bound = times.Any(one => one.IsLowerBound) ? "more than " : "";
        Console.WriteLine(Invariant($"estimated time: {bound}{time} on {threads} thread(s){refining}"));
        var bytes = BaseBytes + BytesPerPoint * total + threads * plan.Methods.Max(method => method.ScratchBytes);
        Console.WriteLine(Invariant($"estimated memory: {(bytes + 5_000_000) / 10_000_000 * 10} MB"));
    }

    /// <summary>The time for all the points on one thread, from a sample that the golden ratio spreads evenly over them.</summary>
    private static (double Seconds, bool IsLowerBound) Time(Method method, ReadOnlyMemory<GridPoint> points)
    {
        List<double> seconds = [];
        var clock = Stopwatch.StartNew();
        try
        {
            while (seconds.Count < points.Length && clock.Elapsed < SamplingTime)
            {
                using var patience = new CancellationTokenSource(LongestSample);
                var (point, before) = (points.Span[(int)((0.5 + seconds.Count * 0.618033988749895) % 1 * points.Length)], clock.Elapsed);
                method.Solve(point, patience.Token);
                seconds.Add((clock.Elapsed - before).TotalSeconds);
            }
        }
        catch (OperationCanceledException)
        {
            return (seconds.Append(LongestSample.TotalSeconds).Average() * points.Length, true);
        }

        // The earlier samples include compiling the solver.
        return (seconds.Skip(seconds.Count / 2).Average() * points.Length, false);
    }
}
