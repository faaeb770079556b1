using System.Diagnostics;

namespace HmfCluster.Benchmarks.Speed;

/// <summary>
/// How long a person waits for whole commands, with two installed builds that take turns. Each figure is a median.
/// </summary>
internal sealed class Waits(string ours, string theirs) : IDisposable
{
    private const string OnePoint = """
        [[map]]
        name = "one"
        method = "vlasov"
        m0 = 0.6
        energy = 0.05
        """;

    private const string ManySlices = """
        [[map]]
        name = "many"
        method = "vlasov-markers"
        markers = 64
        estimate_error = false
        m0 = 0.5
        energy = 0.1
        t_max = 10
        measure = ["series"]
        vary.coupling = { from = 0.0001, to = 1, step = 0.0001 }
        vary.coupling_2 = { from = 1, to = 0.0001, step = -0.0001 }
        vary_together = true
        """;

    private readonly string root = Directory.CreateTempSubdirectory("hmf-benchmark-").FullName;

    /// <summary>It must run in a clone, for the quickstart.</summary>
    public void Run()
    {
        File.WriteAllText(Path.Combine(root, "one.toml"), OnePoint);
        File.WriteAllText(Path.Combine(root, "many.toml"), ManySlices);
        File.Copy("config/quickstart.toml", Path.Combine(root, "quickstart.toml"));
        Time(ours, "init starter.toml");

        Console.WriteLine("| wait | s: first build | second | times as fast | CPU s: first | second | times less |");
        Compare("hmf point", rounds: 21, "point --method vlasov --m0 0.6 --energy 0.05");
        Compare("hmf point, with an empty cache", rounds: 21, "point --method vlasov --m0 0.6 --energy 0.05", "cache");
        Compare("a sweep of one point", rounds: 9, "run one.toml", "results");
        Compare("the starter", rounds: 7, "run starter.toml", "results");
        Compare("the starter again", rounds: 7, "run starter.toml");
        Compare("the quickstart again", rounds: 5, "run quickstart.toml");
        Compare("10,000 slices", rounds: 3, "run many.toml", "results");
    }

    public void Dispose() => Directory.Delete(root, recursive: true);

    private static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);

    /// <summary>The seconds of CPU of this process's finished children, from Linux's ticks of 10 ms.</summary>
    private static double CpuOfChildren() =>
        File.ReadAllText("/proc/self/stat").Split(") ")[^1].Split(' ')[13..15].Sum(long.Parse) / 100.0;

    /// <summary>The first round is not counted: it fills the caches, and finishes a sweep that is run again.</summary>
    private void Compare(string label, int rounds, string command, string? emptied = null)
    {
        var turns = Enumerable
            .Range(0, rounds + 1)
            .Select(_ => (Ours: Time(ours, command, emptied), Theirs: Time(theirs, command, emptied)))
            .ToList()[1..];
        string Cells(Func<Seconds, double> pick)
        {
            var first = Median(turns.Select(turn => pick(turn.Ours)));
            var second = Median(turns.Select(turn => pick(turn.Theirs)));
            return $"{first:F2} | {second:F2} | {second / first:F2}";
        }

        Console.WriteLine($"| {label} | {Cells(one => one.Wall)} | {Cells(one => one.Cpu)} |");
    }

    /// <summary>Each build has a folder of results and a cache of its own. One of them may be emptied first.</summary>
    private Seconds Time(string hmf, string command, string? emptied = null)
    {
        var home = Directory.CreateDirectory(Path.Combine(root, hmf == ours ? "ours" : "theirs")).FullName;
        if (emptied is not null && Directory.Exists(Path.Combine(home, emptied)))
            Directory.Delete(Path.Combine(home, emptied), recursive: true);
        var args = command
            .Split(' ')
            .Select(word => Path.GetExtension(word) == ".toml" ? Path.Combine(root, word) : word);
        var start = new ProcessStartInfo(hmf, args)
        {
            WorkingDirectory = home,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["XDG_CACHE_HOME"] = Path.Combine(home, "cache") },
        };

        var cpu = CpuOfChildren();
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var log = process.StandardError.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? new(clock.Elapsed.TotalSeconds, CpuOfChildren() - cpu)
            : throw new IOException($"{hmf} {command} exited with {process.ExitCode}:\n{log}");
    }

    private readonly record struct Seconds(double Wall, double Cpu);
}
