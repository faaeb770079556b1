using System.Diagnostics;

namespace HmfCluster.Tests.Harness;

/// <summary>Runs real programs to their end.</summary>
internal static class Programs
{
    public const string DoubleMapping = "DOTNET_EnableWriteXorExecute";

    /// <summary>All tests share it, as a user's commands do.</summary>
    private static readonly string Cache = Path.Combine(AppContext.BaseDirectory, "cache");

    public static string Repository { get; } = FindRepository(new DirectoryInfo(AppContext.BaseDirectory));

    /// <summary>
    /// Starts an assembly from the tests' folder, with its configuration folder inside the scratch folder.
    /// </summary>
    public static ProcessStartInfo StartInfo(ScratchFolder folder, string assembly, params string[] args) =>
        new("dotnet", [Path.Combine(AppContext.BaseDirectory, assembly), .. args])
        {
            WorkingDirectory = folder.Root,

            // Mapping compiled code twice is a seventh of a short run's time, and would count against a limit on file
            // size.
            Environment =
            {
                ["XDG_CONFIG_HOME"] = folder[".config"],
                ["XDG_CACHE_HOME"] = Cache,
                [DoubleMapping] = "0",
            },
        };

    public static Task<Finished> Hmf(ScratchFolder folder, params string[] args) =>
        Run(StartInfo(folder, "hmf.dll", args));

    public static async Task<Finished> Run(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start);
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        using var stop = patience.Token.Register(() => process.Kill(entireProcessTree: true));
        var output = process.StandardOutput.ReadToEndAsync();
        var log = process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        return new(process.ExitCode, await output, await log);
    }

    private static string FindRepository(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "HmfCluster.sln")) ? folder.FullName : FindRepository(folder.Parent);
}

internal sealed record Finished(int ExitCode, string Output, string Log)
{
    /// <summary>Fails the test, showing the log, unless the program ended with this code.</summary>
    public Finished Expect(int exitCode)
    {
        Assert.True(ExitCode == exitCode, $"Exit code {ExitCode}, not {exitCode}:\n{Output}\n{Log}");
        return this;
    }
}
