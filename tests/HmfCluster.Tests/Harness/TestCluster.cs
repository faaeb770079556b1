using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using HmfCluster.Storage;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Sweeps.Scheduling;
using HmfCluster.TestNode;

namespace HmfCluster.Tests.Harness;

/// <summary>Real seed and worker processes on loopback, around one refined sweep of the stand-in method.</summary>
internal sealed class TestCluster : IDisposable
{
    public const string Node = "HmfCluster.TestNode.dll";

    private static readonly Lazy<Task<string>> OneMachineTable = new(async () =>
    {
        using var alone = new TestCluster(gated: false, "");
        await alone.Start(alone.OneThreadRun()).Exits(0);
        return alone.Table;
    });

    // Below the range from which systems pick free ports, so nothing takes a seed's port while a test restarts it.
    private static int lastPort = 10_000 + Environment.ProcessId % 100 * 200;

    private readonly List<RunningProgram> programs = [];
    private readonly bool gated;

    /// <summary>
    /// While <paramref name="gated"/>, every process solves a few points and then hangs in mid-tile, until
    /// <see cref="OpenGate"/>.
    /// </summary>
    public TestCluster(bool gated = true, string keys = "seconds = 0.004")
    {
        this.gated = gated;
        Folder.Write(
            "sweep.toml",
            $$"""
            [[map]]
            name = "map"
            method = "stand-in"
            m0 = { from = 0, to = 1, step = 0.05 }
            energy = { from = -0.5, to = 0.5, step = 0.05 }
            refine = 1
            {{keys}}
            """
        );
    }

    public ScratchFolder Folder { get; } = new();

    public string Port { get; } = FreePort().ToString(CultureInfo.InvariantCulture);

    /// <summary>Variables for the processes started from now on.</summary>
    public Dictionary<string, string> Variables { get; } = [];

    public string Table => File.ReadAllText(Folder["out/map.csv"]);

    public string KeyPath => Folder[".config/hmf/cluster.pfx"];

    /// <summary>Flags for a seed that gives up on a silent worker in seconds.</summary>
    public string[] Impatient => ["--akka", Folder.Write("impatient.conf", "hmf.silence-limit = 5s")];

    public Progress Progress
    {
        get
        {
            try
            {
                return CheckpointReader.ReadStatus(Folder["out"]).Progress;
            }
            catch (InputException e)
                when (e.Message.Contains("does not exist", StringComparison.Ordinal)
                    || e.Message.Contains("no sweep yet", StringComparison.Ordinal)
                )
            {
                return Progress.None;
            }
        }
    }

    public static int FreePort()
    {
        while (true)
        {
            using var listener = new TcpListener(IPAddress.Loopback, Interlocked.Increment(ref lastPort));
            try
            {
                listener.Start();
                return ((IPEndPoint)listener.LocalEndpoint).Port;
            }
            catch (SocketException)
            {
                // Taken: try the next.
            }
        }
    }

    public RunningProgram Seed(params string[] flags) =>
        Start([
            "seed",
            "sweep.toml",
            "--out",
            "out",
            "--threads",
            "0",
            "--host",
            "127.0.0.1",
            "--port",
            Port,
            .. flags,
        ]);

    public RunningProgram Worker(int threads = 1, params string[] flags) =>
        Start(["worker", "--seed", $"127.0.0.1:{Port}", "--threads", $"{threads}", .. flags]);

    /// <summary>The command that runs the sweep alone, on one thread. It is not yet started.</summary>
    public ProcessStartInfo OneThreadRun() =>
        Programs.StartInfo(Folder, Node, "run", "sweep.toml", "--out", "out", "--threads", "1");

    public RunningProgram Start(params string[] args) => Start(Programs.StartInfo(Folder, Node, args));

    public RunningProgram Start(ProcessStartInfo start)
    {
        if (gated)
            start.Environment[StandIn.GateVariable] = Folder["gate"];
        foreach (var (name, value) in Variables)
            start.Environment[name] = value;

        // A test runner started in the background, or by nohup, passes on that those signals are to be ignored.
        if (OperatingSystem.IsLinux())
            start.Under("env", "--default-signal=INT,HUP");
        programs.Add(new(start));
        return programs[^1];
    }

    /// <summary>Waits until each has results in the checkpoint and a tile in hand.</summary>
    public async Task InMidTile(params RunningProgram[] solvers)
    {
        foreach (var solver in solvers)
        {
            await solver.Logs(StandIn.Held);
            await solver.Until(
                () => Progress.Nodes.Count(node => node.Points > 0) >= solvers.Length,
                "committed results"
            );
        }
    }

    public void OpenGate() => Folder.Write("gate", "");

    /// <summary>
    /// Lets the sweep go on, and checks that these all exit with 0 and that the table is a one-machine run's.
    /// </summary>
    public async Task Finishes(params RunningProgram[] survivors)
    {
        OpenGate();
        foreach (var survivor in survivors)
            await survivor.Exits(0);
        Assert.Equal(await OneMachineTable.Value, Table);
    }

    public void Dispose()
    {
        programs.ForEach(program => program.Dispose());
        Folder.Dispose();
    }
}
