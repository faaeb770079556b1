using System.CommandLine;
using HmfCluster.Core.Methods;
using HmfCluster.Reports.Html;
using HmfCluster.Storage.Checkpoints;
using Serilog;

namespace HmfCluster.Cli;

/// <summary><c>hmf report</c>: a sweep's output, from its checkpoint alone.</summary>
internal static class ReportCommand
{
    public static Command Create(MethodCatalog catalog)
    {
        var dir = new Argument<string>("DIR") { Description = "A sweep's output folder." };
        var command = new Command("report", "Rewrite tables, figures and report.html from the checkpoint, even in mid-sweep.") { dir };
        command.SetAction(parsed =>
        {
            var folder = parsed.GetRequiredValue(dir);
            var unfinished = Write(folder, catalog);

            // A sweep that finished meanwhile may have had its final files replaced by these partial ones.
            if (unfinished > 0 && CheckpointReader.ReadStatus(folder).Progress.IsFinished)
                unfinished = Write(folder, catalog);
            if (unfinished > 0)
                Log.Warning("{Count} points are unfinished", unfinished);
            Log.Information("Wrote {Path:l}", Path.Combine(folder, HtmlReport.FileName));
        });
        return command.WithExamples("hmf report results/sweep");
    }

    private static int Write(string folder, MethodCatalog catalog)
    {
        var maps = CheckpointReader.ReadMaps(folder, catalog);
        ResultFolder.Write(folder, maps);
        return maps.Sum(map => map.Rows.Count(row => row.Result is null));
    }
}
