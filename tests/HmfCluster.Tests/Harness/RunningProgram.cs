using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace HmfCluster.Tests.Harness;

/// <summary>A real program that a test watches and signals while it runs. Disposing kills it.</summary>
internal sealed class RunningProgram : IDisposable
{
    /// <summary>Only ends a test that would otherwise hang.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    private readonly Process process;
    private readonly ConcurrentQueue<string> output = [];
    private readonly ConcurrentQueue<string> log = [];
    private readonly Task exited;

    public RunningProgram(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        process = Process.Start(start);
        process.OutputDataReceived += (_, line) => output.Enqueue(line.Data);
        process.ErrorDataReceived += (_, line) => log.Enqueue(line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        exited = process.WaitForExitAsync();
    }

    public int Id => process.Id;

    public string Log => string.Join('\n', log);

    public string Output => string.Join('\n', output);

    public bool HasExited => exited.IsCompleted;

    /// <summary>Waits until the log has the pattern that many times, and returns the last match.</summary>
    public async Task<Match> Logs(string pattern, int times = 1)
    {
        await Until(() => Regex.Count(Log, pattern) >= times, $"{times} x '{pattern}'");
        return Regex.Matches(Log, pattern)[^1];
    }

    /// <summary>Fails if the program ends first.</summary>
    public async Task Until(Func<bool> condition, string what)
    {
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(100))
        {
            var hopeless = HasExited || clock.Elapsed > Patience;
            if (condition())
                return;
            Assert.False(hopeless, $"Waited in vain for {what}:\n{Log}");
        }
    }

    public async Task Signal(string name) => (await Programs.Run(new("sh", ["-c", $"kill -s {name} {Id}"]))).Expect(0);

    /// <summary>
    /// As timeout and scancel do. Without the pause the two would merge into one. The second may find the program gone.
    /// </summary>
    public async Task SignalTwice(string name)
    {
        var kill = $"kill -s {name} {Id}";
        (await Programs.Run(new("sh", ["-c", $"{kill} || exit 1; sleep 0.01; {kill} || true"]))).Expect(0);
    }

    public Task Kill()
    {
        process.Kill();
        return exited;
    }

    public async Task<Finished> Exits(int exitCode)
    {
        await Until(() => HasExited, "the end of the program");
        return new Finished(process.ExitCode, Output, Log).Expect(exitCode);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        exited.Wait(Patience);
        process.Dispose();
    }
}
