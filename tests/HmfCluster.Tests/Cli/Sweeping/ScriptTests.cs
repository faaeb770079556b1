using System.Diagnostics;
using System.Text.RegularExpressions;
using HmfCluster.TestNode;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Cli.Sweeping;

[Trait("Category", "Slow")]
public partial class ScriptTests
{
    private static readonly string Node = Path.Combine(AppContext.BaseDirectory, TestCluster.Node);

    /// <summary>
    /// PowerShell's own assembly, so that a signal reaches it and not the launcher of tools. Null until 'dotnet tool
    /// restore'.
    /// </summary>
    private static readonly string PowerShell = Directory.Exists(PowerShellPackage)
        ? Directory
            .EnumerateFiles(PowerShellPackage, "pwsh.dll", SearchOption.AllDirectories)
            .FirstOrDefault(path =>
                Path.GetFileName(Path.GetDirectoryName(path)) == (OperatingSystem.IsWindows() ? "win" : "unix")
            )
        : null;

    private static string PowerShellPackage =>
        Path.Combine(
            Environment.GetEnvironmentVariable("NUGET_PACKAGES")
                ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages"),
            "powershell"
        );

    [PowerShellFact]
    public async Task Run_local_leaves_nothing_running_after_Ctrl_C_and_then_resumes()
    {
        using var cluster = new TestCluster();
        var first = RunLocal(cluster, "sweep.toml");
        await first.Logs($"worker 1 +{StandIn.Held}");
        await first.Logs($"worker 2 +{StandIn.Held}");
        await first.Logs("seed .* joined from", times: 2);
        var seed = Path.GetFileNameWithoutExtension(Directory.GetFiles(cluster.Folder["out/logs"]).Single()).Split('-')[
            ^1
        ];
        int[] ids =
        [
            .. WorkerId()
                .Matches(first.Log)
                .Select(match => match.Value)
                .Append(seed)
                .Select(id => int.Parse(id, null)),
        ];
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

    [PowerShellFact]
    public async Task Run_local_tells_a_user_of_Windows_PowerShell_what_to_do()
    {
        using var cluster = new TestCluster();
        var script = Path.Combine(Programs.Repository, "run-local.ps1");
        var asVersion5 = $"$PSVersionTable.PSVersion = [version] '5.1.19041'; & '{script}' my.toml; exit $LASTEXITCODE";

        var log = (await InPowerShell(cluster, "-Command", asVersion5).Exits(2)).Log;

        Assert.Matches(@"dotnet tool restore\s+dotnet pwsh run-local.ps1 ""my.toml"" -Workers 2", log);
    }

    private static RunningProgram RunLocal(TestCluster cluster, string sweep) =>
        InPowerShell(
            cluster,
            "-File",
            Path.Combine(Programs.Repository, "run-local.ps1"),
            sweep,
            "-Workers",
            "2",
            "-Out",
            "out",
            "-Hmf",
            Node
        );

    private static RunningProgram InPowerShell(TestCluster cluster, params string[] args) =>
        cluster.Start(
            new ProcessStartInfo("dotnet", [PowerShell, "-NoProfile", .. args])
            {
                WorkingDirectory = cluster.Folder.Root,
                Environment =
                {
                    ["XDG_CONFIG_HOME"] = cluster.Folder[".config"],
                    ["XDG_CACHE_HOME"] = cluster.Folder[".cache"],
                    ["XDG_DATA_HOME"] = cluster.Folder[".data"],
                    ["POWERSHELL_TELEMETRY_OPTOUT"] = "1",
                    ["POWERSHELL_UPDATECHECK"] = "Off",
                },
            }
        );

    [GeneratedRegex(@"(?<=Worker \S+/)\d+(?= joined)")]
    private static partial Regex WorkerId();

    private sealed class PowerShellFactAttribute()
        : NeedsFactAttribute(
            PowerShell is not null && !OperatingSystem.IsWindows(),
            "Unix, and PowerShell from 'dotnet tool restore'"
        );
}
