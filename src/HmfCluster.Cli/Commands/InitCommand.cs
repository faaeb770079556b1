using System.CommandLine;
using HmfCluster.Cli.Logging;
using HmfCluster.Storage.SweepFiles;
using Serilog;

namespace HmfCluster.Cli.Commands;

/// <summary><c>hmf init</c>: a sweep file to start from.</summary>
internal static class InitCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE")
        {
            Description = "The file to create.",
            DefaultValueFactory = _ => "sweep.toml",
        };
        var command = new Command("init", "Write a commented starter sweep.") { file };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            StarterSweep.Write(path);

            Log.Information("Wrote {Path:l}. Run it with: hmf run {Argument:l}", path, Shell.Quote(path));
        });
        return command.WithExamples("hmf init", "hmf init fringes.toml");
    }
}
