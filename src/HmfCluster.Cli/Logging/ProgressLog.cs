using System.Diagnostics;
using HmfCluster.Actors.Events;
using HmfCluster.Sweeps.Scheduling;

namespace HmfCluster.Cli.Logging;

/// <summary>
/// Logs progress ever less often, from every five seconds to every five minutes, so that a night's log stays readable.
/// </summary>
/// <param name="workerCommand">What starts a worker; null for a sweep that takes none.</param>
internal sealed class ProgressLog(string? workerCommand) : IProgress<Progress>
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private double due = 5;
    private bool hadWorkers;

    public void Report(Progress progress)
    {
        var now = clock.Elapsed.TotalSeconds;
        var hasWorkers = progress.Nodes.Any(node => node.Name != NodeProgress.SeedName);
        var deserted = hadWorkers && !hasWorkers;
        hadWorkers = hasWorkers;
        if (now < due && !deserted)
            return;
        due = now + Math.Clamp(now / 5, 5, 300);

        Event
            .Progress.Log(progress)
            .ForContext("PointsPerSecond", progress.PointsPerSecond)
            .ForContext("SecondsLeft", progress.SecondsLeft)
            .ForContext("WorkDone", progress.WorkDone)
            .Information("{Count:l}, {Pace:l}", Wording.Count(progress), Wording.Pace(progress));
        if (Wording.Risk(progress) is { } risk)
            Event
                .WorkAtRisk.Log()
                .ForContext("Safety", progress.Safety, destructureObjects: true)
                .Information("  {Risk:l}", risk);
        foreach (var node in hasWorkers ? progress.Nodes : [])
            Event
                .NodeProgress.Log()
                .ForContext("Node", node, destructureObjects: true)
                .Information("  {Summary:l}", Wording.Node(node));
        if (workerCommand is not null && !hasWorkers)
            Event.NoWorkers.Log().Warning("The seed has no workers; start one with: {Command:l}", workerCommand);
    }
}
