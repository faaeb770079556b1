using System.CommandLine;
using System.Text.Json;
using HmfCluster.Cli.Logging;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Sweeps.Scheduling;

namespace HmfCluster.Cli.Commands;

/// <summary><c>hmf status</c>: what the coordinator last committed.</summary>
internal static class StatusCommand
{
    private static readonly JsonSerializerOptions SnakeCase = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
    };

    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "A sweep's output folder." };
        var json = new Option<bool>("--json") { Description = "Print one JSON object." };
        var watch = new Option<bool>("--watch") { Description = "Show it again as it changes, until the sweep ends." };
        var command = new Command("status", "Show how far a sweep has got, while it runs or after.")
        {
            folder,
            json,
            watch,
        };
        command.SetAction(parsed =>
            Show(parsed.GetRequiredValue(folder), parsed.GetValue(json), parsed.GetValue(watch))
        );
        return command.WithExamples("hmf status results/sweep", "hmf status results/sweep --watch --json");
    }

    private static void Show(string folder, bool asJson, bool watches)
    {
        for (DateTimeOffset? shown = null; ; Thread.Sleep(TimeSpan.FromSeconds(1)))
        {
            var status = CheckpointReader.ReadStatus(folder);
            var isRunning = State(status) == "running";
            if (status.Written != shown || !isRunning)
            {
                var address = isRunning ? SeedAddressFile.Read(folder)?.Address : null;
                var told = isRunning ? status : status with { Progress = AtRest(status.Progress) };
                Console.WriteLine(
                    asJson ? Json(told, address) : string.Join(Environment.NewLine, Lines(told, address))
                );
            }

            shown = status.Written;
            if (!watches || !isRunning)
                break;
        }

        if (!asJson && CheckpointReader.ReadUnusedSaves(folder) is { } unused)
            Console.WriteLine(unused);
    }

    /// <summary>What was under way at a killed sweep's last commit is gone.</summary>
    private static Progress AtRest(Progress progress) =>
        progress with
        {
            Nodes = [],
            SecondsLeft = null,
            WorkDone = progress.Safety is { } safety ? safety.WorkSaved : progress.WorkDone,
            Safety = progress.Safety is null
                ? null
                : progress.Safety with
                {
                    SecondsLostByKill = 0,
                    SecondsLostByStop = 0,
                },
        };

    private static string State(SweepStatus status)
    {
        if (status.Progress.IsFinished && !(status.Running && status.Progress.IsOpen))
            return "finished";
        return status.Running ? "running" : "stopped";
    }

    private static string Json(SweepStatus status, string? address) =>
        JsonSerializer.Serialize(
            new
            {
                State = State(status),
                status.Progress.Total,
                status.Progress.Done,
                status.Progress.Failed,
                status.Progress.PointsPerSecond,
                status.Progress.SecondsLeft,
                status.Progress.WorkDone,
                Updated = status.Written.UtcDateTime,
                status.Progress.Maps,
                status.Progress.Nodes,
                status.Progress.Safety?.WorkSaved,
                status.Progress.Safety?.PointsSaved,
                status.Progress.Safety?.SecondsLostByStop,
                status.Progress.Safety?.SecondsLostByKill,
                Part = status.Progress.Part?.ToString(),
                Address = address,
            },
            SnakeCase
        );

    private static IEnumerable<string> Lines(SweepStatus status, string? address)
    {
        var progress = status.Progress;
        var state = State(status);
        var outlook = state switch
        {
            "running" => $", {Wording.Pace(progress)}",
            "stopped" => $"{Wording.Saves(progress)}; run the same command to resume",
            _ => "",
        };
        yield return $"{state}: {Wording.Count(progress)}{outlook}";
        if (address is not null)
            yield return $"  the seed is at {address}";
        if (progress.Part is { } part)
            yield return $"  this is only part {part} of its sweep; hmf merge joins the parts";
        if (Wording.Risk(progress) is { } risk)
            yield return $"  {risk}";
        foreach (var map in progress.Maps)
            yield return $"  map {map.Name}: {Wording.Count(map.Done, map.Total, map.Failed)}";
        foreach (var node in progress.Nodes)
            yield return $"  node {Wording.Node(node)}";
        if (state == "running" && progress.Nodes.IsEmpty)
            yield return "  no workers";
        yield return $"last commit {Wording.Duration((DateTimeOffset.UtcNow - status.Written).TotalSeconds)} ago";
    }
}
