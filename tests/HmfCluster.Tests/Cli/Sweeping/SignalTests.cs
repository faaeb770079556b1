using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Cli.Sweeping;

[Trait("Category", "Slow")]
public class SignalTests
{
    [LinuxFact]
    public Task USR1_stops_a_sweep_cleanly() => StopsCleanly("USR1", 138);

    [LinuxFact]
    public Task USR2_stops_a_sweep_cleanly() => StopsCleanly("USR2", 140);

    [LinuxFact]
    public Task XCPU_stops_a_sweep_cleanly() => StopsCleanly("XCPU", 152);

    [LinuxFact]
    public Task HUP_stops_a_sweep_cleanly() => StopsCleanly("HUP", 129);

    [TerminalFact]
    public async Task A_sweep_that_ignores_HUP_outlives_it_and_its_terminal()
    {
        const string logOut = """
            import os, pty, signal, subprocess, sys
            screen, terminal = pty.openpty()
            signal.signal(signal.SIGHUP, signal.SIG_IGN)
            sweep = subprocess.Popen(sys.argv[1:], stdin=terminal, stdout=terminal, stderr=terminal)
            os.close(terminal)
            shown = b""
            while "━".encode() not in shown or b"points/s" not in shown:
                shown += os.read(screen, 4096)
            os.close(screen)
            sweep.send_signal(signal.SIGHUP)
            print("logged out", file=sys.stderr, flush=True)
            sys.exit(sweep.wait())
            """;
        using var cluster = new TestCluster(gated: false, "seconds = 0.01");
        (cluster.Variables["TERM"], cluster.Variables["LANG"]) = ("xterm", "C.UTF-8");
        var start = cluster.OneThreadRun();
        start.Under(TerminalFactAttribute.Python, "-c", logOut);

        var run = cluster.Start(start);

        await run.Logs("logged out");
        await cluster.Finishes(run);
    }

    private static async Task StopsCleanly(string signal, int exitCode)
    {
        using var cluster = new TestCluster();
        var run = cluster.Start(cluster.OneThreadRun());
        await cluster.InMidTile(run);

        await run.Signal(signal);

        var log = (await run.Exits(exitCode)).Log;
        Assert.Contains($"Interrupted at {cluster.Progress.Done}/", log);
    }

    private sealed class TerminalFactAttribute()
        : NeedsFactAttribute(OperatingSystem.IsLinux() && Python is not null, "Linux and Python")
    {
        public static string Python { get; } = Tools.OnPath("python3").FirstOrDefault();
    }
}
