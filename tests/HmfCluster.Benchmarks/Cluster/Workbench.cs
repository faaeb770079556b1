using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace HmfCluster.Benchmarks.Cluster;

/// <summary>A sweep of one map in a temporary folder, and the processes that run it.</summary>
internal sealed partial class Workbench : IDisposable
{
    private readonly string root = Directory.CreateTempSubdirectory("hmf-benchmark-").FullName;
    private readonly List<Process> processes = [];

    public Workbench(string method, decimal m0Step, decimal energyStep, (decimal From, decimal To)? energies = null)
        : this(OneMap(method, m0Step, energyStep, energies ?? (-0.5m, 0.5m))) { }

    public Workbench(string sweep) => File.WriteAllText(SweepPath, sweep);

    public string SweepPath => this["sweep.toml"];

    public string this[string name] => Path.Combine(root, name);

    public Task<SweepTimes> Run(string folder, int threads, params string[] flags) =>
        Measure(folder, Start(["run", SweepPath, "--out", folder, "--threads", $"{threads}", .. flags]), []);

    public async Task<SweepTimes> Cluster(string folder, int workers, int threadsEach)
    {
        var (seed, address) = await StartSeed(folder);
        return await Measure(
            folder,
            seed,
            [
                .. Enumerable
                    .Range(0, workers)
                    .Select(_ => Start("worker", "--seed", address, "--threads", $"{threadsEach}")),
            ]
        );
    }

    /// <summary>With workers of the caller's own, who is told the seed's port.</summary>
    public async Task<SweepTimes> Cluster(string folder, Func<int, Task> work)
    {
        var (seed, address) = await StartSeed(folder);
        var measuring = Measure(folder, seed, []);
        await work(int.Parse(address.Split(':')[1], CultureInfo.InvariantCulture));
        return await measuring;
    }

    public async Task<double> Time(params string[] args)
    {
        var clock = Stopwatch.StartNew();
        await PeakMegabytes(Start(args));
        return clock.Elapsed.TotalSeconds;
    }

    public void Dispose()
    {
        processes.ForEach(process => process.Kill());
        Directory.Delete(root, recursive: true);
    }

    private static string OneMap(
        string method,
        decimal m0Step,
        decimal energyStep,
        (decimal From, decimal To) energies
    ) =>
        Invariant(
            $$"""
            [[map]]
            name = "map"
            method = "{{method}}"
            m0 = { from = 0, to = 1, step = {{m0Step}} }
            energy = { from = {{energies.From}}, to = {{energies.To}}, step = {{energyStep}} }
            """
        );

    [GeneratedRegex(@"(?<=--seed )\S+")]
    private static partial Regex SeedAddress();

    private static async Task<long> PeakMegabytes(Process process)
    {
        var log = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? long.Parse((await output).TrimEnd().Split('\n')[^1], CultureInfo.InvariantCulture) / 1_000_000
            : throw new IOException($"A node exited with {process.ExitCode}:\n{await log}");
    }

    private async Task<(Process Seed, string Address)> StartSeed(string folder)
    {
        var seed = Start("seed", SweepPath, "--out", folder, "--threads", "0", "--host", "127.0.0.1", "--port", "0");
        var address = "";
        while (address == "")
            address = SeedAddress()
                .Match(await seed.StandardError.ReadLineAsync() ?? throw new IOException("The seed failed."))
                .Value;
        return (seed, address);
    }

    private async Task<SweepTimes> Measure(string folder, Process seed, Process[] workers)
    {
        var started = seed.StartTime.ToUniversalTime();
        var peaks = await Task.WhenAll(workers.Prepend(seed).Select(PeakMegabytes));
        var ended = DateTime.UtcNow;
        var log = File.ReadLines(Directory.GetFiles(this[$"{folder}/logs"]).Max() ?? "")
            .Select(line => JsonElement.Parse(line))
            .ToLookup(entry => entry.GetProperty("event").GetString(), entry => entry.GetProperty("@t").GetDateTime());

        // A finished sweep makes no commit.
        var lastCommit = log["last_commit"].FirstOrDefault(log["sweep_finished"].Single());
        return new(
            (ended - started).TotalSeconds,
            (lastCommit - started).TotalSeconds,
            (lastCommit - log["first_tile"].FirstOrDefault(lastCommit)).TotalSeconds,
            Invariant($"peak {peaks[0]} MB")
                + (workers.Length > 0 ? Invariant($", a worker {peaks.Skip(1).Max()} MB") : "")
        );
    }

    private Process Start(params string[] args)
    {
        ProcessStartInfo start = new(
            "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "HmfCluster.TestNode.dll"), .. args]
        )
        {
            WorkingDirectory = root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment =
            {
                ["XDG_CONFIG_HOME"] = root,
                ["XDG_CACHE_HOME"] = root,
                ["PRINT_PEAK_MEMORY"] = "1",
            },
        };
        processes.Add(Process.Start(start) ?? throw new IOException("dotnet did not start."));
        return processes[^1];
    }
}

/// <summary>
/// Seconds for the whole command, from its start to its last commit, and from its first tile to its last commit.
/// </summary>
internal sealed record SweepTimes(double Whole, double UntilCommitted, double Solving, string Memory);
