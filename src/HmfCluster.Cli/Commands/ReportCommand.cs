using System.CommandLine;
using HmfCluster.Actors.Events;
using HmfCluster.Cli.Output;
using HmfCluster.Core.Methods;
using HmfCluster.Reports.Html;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.Files;

namespace HmfCluster.Cli.Commands;

/// <summary><c>hmf report</c>: a sweep's output, from its checkpoint alone.</summary>
internal static class ReportCommand
{
    public static Command Create(MethodCatalog catalog)
    {
        var dir = new Argument<string>("DIR") { Description = "A sweep's output folder." };
        var output = Flags.Path(
            "--out",
            "DIR",
            "Where to write, if not in the sweep's own folder, which is then only read."
        );
        var noFigures = Flags.NoFigures();
        var command = new Command(
            "report",
            "Rewrite tables, figures and report.html from the checkpoint, even in mid-sweep."
        )
        {
            dir,
            output,
            noFigures,
        };
        command.SetAction(parsed =>
        {
            var folder = parsed.GetRequiredValue(dir);
            var target = parsed.GetValue(output) ?? folder;
            if (!ResultFolder.AreSame(folder, target))
                ResultFolder.RequireNoSweep(target);
            var hasFigures = !parsed.GetValue(noFigures);
            var unfinished = Write(folder, target, hasFigures, catalog);

            // A sweep that finished meanwhile may have had its final files replaced by these partial ones.
            if (unfinished > 0 && CheckpointReader.ReadStatus(folder).Progress.IsFinished)
                unfinished = Write(folder, target, hasFigures, catalog);
            if (unfinished > 0)
                Event.Warning.Log().Warning("{Count} points are unfinished", unfinished);
            Event
                .FileWritten.Log()
                .Information("Wrote {Path:l}", hasFigures ? Path.Combine(target, HtmlReport.FileName) : target);
        });
        return command.WithExamples("hmf report results/sweep", "hmf report /archive/sweep --out figures");
    }

    private static int Write(string folder, string target, bool hasFigures, MethodCatalog catalog)
    {
        var maps = CheckpointReader.ReadMaps(folder, catalog);
        try
        {
            ResultFolder.Write(target, maps, hasFigures);
        }
        catch (Exception e) when (e is UnauthorizedAccessException or IOException and not BlockedFileException)
        {
            throw new IOException($"cannot write in {target} ({e.Message}); name another folder with --out", e);
        }

        return maps.Sum(map => map.UnfinishedCount);
    }
}
