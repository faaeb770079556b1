using System.Globalization;
using HmfCluster.Storage.Saves;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Cli.Sweeping;

/// <summary>One long realisation, under real processes.</summary>
[Trait("Category", "Slow")]
public sealed class SavingTests : IDisposable
{
    private const string Sweep = """
        [[map]]
        name = "map"
        method = "n-body"
        m0 = 0.6
        energy = 0.05
        particles = 200000
        realisations = 1
        t_max = 25000
        """;

    private const string GoesOn = @"goes on from its save at ([\d.]+)";

    private static readonly Lazy<Task<string>> Unbroken = new(async () =>
    {
        using var alone = new TestCluster(gated: false);
        alone.Folder.Write("sweep.toml", Sweep);
        await alone.Start(alone.OneThreadRun()).Exits(0);
        return alone.Table;
    });

    private readonly TestCluster cluster = new(gated: false);

    public SavingTests() => cluster.Folder.Write("sweep.toml", Sweep);

    public void Dispose() => cluster.Dispose();

    [LinuxFact]
    public async Task Five_stops_and_moves_between_two_workers_change_no_byte()
    {
        var unbroken = Unbroken.Value;
        var seed = cluster.Seed("--save-every", "1");
        var busy = cluster.Worker();
        await seed.Logs("joined from");
        for (var stop = 1; stop <= 5; stop++)
        {
            var before = SavedShare("out");
            var next = cluster.Worker();
            await busy.Until(() => SavedShare("out") > before, "a later save");
            var saved = SavedShare("out");

            await busy.Signal(stop % 2 == 1 ? "TERM" : "KILL");
            await busy.Exits(stop % 2 == 1 ? 143 : 137);

            var percent = double.Parse((await next.Logs(GoesOn)).Groups[1].Value, CultureInfo.InvariantCulture);
            Assert.InRange(percent, 100 * saved - 0.05, 100);
            busy = next;
        }

        await seed.Exits(0);

        Assert.Equal(await unbroken, cluster.Table);
        Assert.Empty(SaveFolder.Files(cluster.Folder["out"]));
    }

    [LinuxFact]
    public async Task A_stop_saves_at_once_says_so_and_a_merge_carries_the_save_along()
    {
        var run = cluster.Start("run", "sweep.toml", "--out", "first");
        await run.Logs("a stop would lose nothing, and a kill up to");
        Assert.Equal(0, SavedShare("first"));

        await run.SignalTwice("TERM");

        Assert.Contains("all saved, with 1 realisation(s) in mid-flight", (await run.Exits(143)).Log);
        Assert.Contains("with 1 realisation(s)", (await cluster.Start("status", "first").Exits(0)).Output);
        await cluster.Start("merge", "first", "--out", "out").Exits(0);
        Assert.Equal(SavedShare("first"), SavedShare("out"));
        Assert.Matches(GoesOn, (await cluster.Start(cluster.OneThreadRun()).Exits(0)).Log);
        Assert.Equal(await Unbroken.Value, cluster.Table);
    }

    [RootFact]
    public async Task A_full_disk_refuses_saves_and_still_takes_results()
    {
        Directory.CreateDirectory(cluster.Folder["small"]);
        var start = Programs.StartInfo(cluster.Folder, "hmf.dll", "run", "sweep.toml", "--out", "small");
        start.ArgumentList.Add("--save-every=1");
        start.Under("unshare", "--mount", "sh", "-c", "mount -t tmpfs -o size=32m none small && exec \"$@\"", "sh");
        cluster.Folder.Write("sweep.toml", Sweep.Replace("25000", "6000", StringComparison.Ordinal));

        var log = (await cluster.Start(start).Exits(0)).Log;

        Assert.Matches("Could not save .*: the disk is full.*Any earlier save stands", log);
    }

    private double SavedShare(string folder) =>
        SaveFolder
            .Files(cluster.Folder[folder])
            .Select(path => SaveFile.ReadLabel(new MemoryStream(File.ReadAllBytes(path))).Share)
            .SingleOrDefault();
}
