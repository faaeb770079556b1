using System.Diagnostics;
using System.Runtime.Versioning;
using System.Text.RegularExpressions;
using HmfCluster.TestNode;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Cli.Sweeping;

public partial class ScriptTests
{
    private static readonly string Node = Path.Combine(AppContext.BaseDirectory, TestCluster.Node);

    /// <summary>
    /// PowerShell's own assembly, so that a signal reaches it and not the launcher of tools. Null until 'dotnet tool restore'.
    /// </summary>
    private static readonly string PowerShell = Directory.Exists(PowerShellPackage)
        ? Directory.EnumerateFiles(PowerShellPackage, "pwsh.dll", SearchOption.AllDirectories)
            .FirstOrDefault(path => Path.GetFileName(Path.GetDirectoryName(path)) == (OperatingSystem.IsWindows() ? "win" : "unix"))
        : null;

    private static string PowerShellPackage => Path.Combine(
        Environment.GetEnvironmentVariable("NUGET_PACKAGES")
            ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages"),
        "powershell");

    [PowerShellFact]
    public async Task Run_local_leaves_nothing_running_after_Ctrl_C_and_then_resumes()
    {
        using var cluster = new TestCluster();
        var first = RunLocal(cluster, "sweep.toml");
        await first.Logs($"worker 1 +{StandIn.Held}");
        await first.Logs($"worker 2 +{StandIn.Held}");
        await first.Logs("seed .* joined from", times: 2);
        var seed = Path.GetFileNameWithoutExtension(Directory.GetFiles(cluster.Folder["out/logs"]).Single()).Split('-')[^1];
        int[] ids = [.. WorkerId().Matches(first.Log).Select(match => match.Value).Append(seed).Select(id => int.Parse(id, null))];
        Assert.All(ids, id => Process.GetProcessById(id).Dispose());

        await first.Signal("INT");

        Assert.Matches("seed .*Interrupted at", (await first.Exits(130)).Log);
        Assert.All(ids, id => Assert.Throws<ArgumentException>(() => Process.GetProcessById(id)));
        await cluster.Finishes(RunLocal(cluster, "sweep.toml"));
    }

    [PowerShellFact]
    public async Task Run_local_passes_on_the_seeds_exit_code()
    {
        using var cluster = new TestCluster();

        Assert.Contains("no such café.toml: no such file", (await RunLocal(cluster, "no such café.toml").Exits(2)).Log);
    }

    [UnixFact]
    [UnsupportedOSPlatform("windows")]
    public async Task The_SLURM_script_stops_on_the_warning_signal_and_then_resumes()
    {
        using var cluster = new TestCluster();
        // SLURM itself is not here: this srun skips its flags and runs the one task.
        const string srun = "while [ $1 != hmf ]; do shift; done; exec \"$@\"";
        foreach (var (name, body) in new[] { ("hmf", $"exec dotnet '{Node}' \"$@\""), ("srun", srun) })
            File.SetUnixFileMode(cluster.Folder.Write(name, $"#!/bin/sh\n{body}\n"), UnixFileMode.UserRead | UnixFileMode.UserExecute);
        cluster.Variables["PATH"] = $"{cluster.Folder.Root}:{Environment.GetEnvironmentVariable("PATH")}";
        (cluster.Variables["SLURMD_NODENAME"], cluster.Variables["SLURM_CPUS_PER_TASK"]) = ("localhost", "2");
        cluster.Variables["HMF_PORT"] = cluster.Port;
        var job = Submit();
        await cluster.InMidTile(job);

        await job.Signal("TERM");

        Assert.Contains("Interrupted at", (await job.Exits(143)).Log);
        await cluster.Finishes(Submit());

        RunningProgram Submit() =>
            Script(cluster, "bash", Path.Combine(Programs.Repository, "config", "slurm.sh"), "sweep.toml", "--out", "out");
    }

    private static RunningProgram RunLocal(TestCluster cluster, string sweep)
    {
        (cluster.Variables["POWERSHELL_TELEMETRY_OPTOUT"], cluster.Variables["POWERSHELL_UPDATECHECK"]) = ("1", "Off");
        (cluster.Variables["XDG_CACHE_HOME"], cluster.Variables["XDG_DATA_HOME"]) = (cluster.Folder[".cache"], cluster.Folder[".data"]);
        var script = Path.Combine(Programs.Repository, "run-local.ps1");
        return Script(cluster, "dotnet", PowerShell, "-NoProfile", "-File", script, sweep, "-Workers", "2", "-Out", "out", "-Hmf", Node);
    }

    private static RunningProgram Script(TestCluster cluster, string program, params string[] args) =>
        cluster.Start(new ProcessStartInfo(program, args)
        {
            WorkingDirectory = cluster.Folder.Root,
            Environment = { ["XDG_CONFIG_HOME"] = cluster.Folder[".config"] },
        });

    [GeneratedRegex(@"(?<=Worker \S+/)\d+(?= joined)")]
    private static partial Regex WorkerId();

    private sealed class PowerShellFactAttribute()
        : NeedsFactAttribute(PowerShell is not null && !OperatingSystem.IsWindows(), "Unix, and PowerShell from 'dotnet tool restore'");
}
