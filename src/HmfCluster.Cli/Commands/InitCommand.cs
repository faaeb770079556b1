using System.CommandLine;
using HmfCluster.Actors.Events;
using HmfCluster.Cli.Logging;
using HmfCluster.Storage.Files;
using HmfCluster.Storage.SweepFiles;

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
        var slurm = new Option<bool>("--slurm") { Description = "Also write the job scripts for SLURM, beside it." };
        var command = new Command("init", "Write a commented starter sweep.") { file, slurm };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            var keepsSweep = parsed.GetValue(slurm) && File.Exists(path);
            if (!keepsSweep)
                WriteSweep(path);
            if (parsed.GetValue(slurm))
                WriteScripts(path);
        });
        return command.WithExamples("hmf init", "hmf init fringes.toml", "hmf init --slurm");
    }

    private static void WriteSweep(string path)
    {
        StarterSweep.Write(path);
        Event
            .FileWritten.Log()
            .Information("Wrote {Path:l}. Run it with: hmf run {Argument:l}", path, Shell.Quote(path));
    }

    /// <summary>A script that is there may have a site's own settings, and stays.</summary>
    private static void WriteScripts(string sweep)
    {
        var folder = Path.GetDirectoryName(sweep) ?? "";
        var assembly = typeof(InitCommand).Assembly;
        foreach (
            var name in assembly
                .GetManifestResourceNames()
                .Where(name => name.EndsWith(".sh", StringComparison.Ordinal))
                .Order()
        )
        {
            var path = Path.Combine(folder, name);
            var isThere = Path.Exists(path);
            using var script = assembly.GetManifestResourceStream(name)!;
            if (!isThere)
                AtomicFile.Write(path, script.CopyTo, overwrite: false);
            Event.FileWritten.Log().Information(isThere ? "Kept your {Path:l}" : "Wrote {Path:l}", path);
        }

        Logs.Inform([
            "Set the #SBATCH lines for your site, then: "
                + $"sbatch {Shell.Quote(Path.Combine(folder, "slurm.sh"))} {Shell.Quote(sweep)}",
        ]);
    }
}
