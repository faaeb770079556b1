using HmfCluster.Actors.Slots;
using HmfCluster.Cli.Logging;
using HmfCluster.Cli.Output;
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
    private const long BytesPerMethod = 4000;
    private const long BytesPerSeriesValue = 10;

    private const int MostSlicesTimed = 6;

    public static void Print(Sweep sweep, string folder, int threads, Part? part)
    {
        Logs.Inform(sweep.Remarks);
        Shapes.LogReading(sweep.Maps.Select(map => map.Method));
        var (resumption, schedule) = CheckpointReader.ReadStart(folder, sweep, part);
        var plan = schedule.Plan;
        foreach (var map in plan.Progress)
            Console.WriteLine(Invariant($"map {map.Name}: {map.Total} points, {map.Total - map.Done} to solve"));
        foreach (var change in resumption.Changes)
            Console.WriteLine($"map {change.Map} has changed since the last run: {change.What}");
        var total = plan.Progress.Sum(map => map.Total);
        var done = plan.Progress.Sum(map => map.Done);
        Console.WriteLine(Invariant($"points: {total}, of which {done} are already done or unphysical"));

        if (plan.Demands.Values.Sum(demand => demand.Foreseen) is > 0 and var foreseen)
            Console.WriteLine(Invariant($"locate adds about {foreseen} more, if each line has one transition"));
        var refines = !plan.IsFinished && part is null && sweep.Maps.Any(map => map.Refine > 0);
        var caveat = refines ? ", before the points that refinement adds" : "";
        Console.WriteLine(
            Invariant($"estimated time: {Time(plan, schedule.Queue, threads)} on {threads} thread(s){caveat}")
        );

        var scratch = Math.Min(threads, total - done) * Footprint.Largest(plan.Methods).Bytes;
        var series = (long)sweep.Stacks.Sum(slices => KeptSeries.MostValues(slices)) * BytesPerSeriesValue;
        var bytes =
            BaseBytes
            + BytesPerPoint * total
            + BytesPerMethod * sweep.Maps.Sum(map => map.Method.MemberCount)
            + scratch
            + series;
        Console.WriteLine(Invariant($"estimated memory: {(bytes + 5_000_000) / 10_000_000 * 10} MB"));
    }

    private static GridPoint[] PointsOfFirstMethod(IEnumerable<Batch> batches) =>
        [
            .. batches
                .Where(batch => batch.Method == batches.First().Method)
                .SelectMany(batch => batch.Points.ToArray())
                .Order(GridPoint.Order),
        ];

    /// <summary>A few slices of each map are timed, and the others are judged by them.</summary>
    private static string Time(Plan plan, ImmutableList<Batch> needed, int threads)
    {
        var batchesOfSlice = needed.ToLookup(batch => plan.Roster.CostGroupOf(batch.Method.Key));
        var samples = batchesOfSlice
            .OrderBy(slice => slice.Key)
            .GroupBy(slice => plan.Demands[slice.Key].Source.Name)
            .SelectMany(slices => Spread.AtMost(MostSlicesTimed, [.. slices]))
            .ToDictionary(
                slice => slice.Key,
                slice => CostSample.Take(slice.First().Method, PointsOfFirstMethod(slice))
            );
        var costs = CostEstimates.Fill(
            plan,
            samples.ToDictionary(sample => sample.Key, sample => sample.Value.Seconds)
        );

        var work = batchesOfSlice.Sum(slice => slice.Sum(batch => batch.Points.Length * costs[slice.Key] ?? 0));
        work += plan.Demands.Sum(demand => demand.Value.Foreseen * costs[demand.Key] ?? 0);
        var longestPoint = batchesOfSlice.Max(slice => costs[slice.Key]) ?? 0;
        var bound = samples.Values.Select(sample => sample.Bound).DefaultIfEmpty().Max() switch
        {
            Bound.Lower => "more than ",
            Bound.Upper => "at most ",
            _ => "",
        };
        return bound + Wording.Duration(Math.Max(work / threads, longestPoint));
    }
}
