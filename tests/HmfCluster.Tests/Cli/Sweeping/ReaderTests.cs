using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Cli.Sweeping;

[Trait("Category", "Slow")]
public class ReaderTests
{
    [UnixFact]
    public async Task An_idle_reader_stops_neither_the_sweep_nor_a_status_nor_a_signal_nor_the_next_run()
    {
        using var cluster = new TestCluster();
        var first = cluster.Start(cluster.OneThreadRun());
        await first.Logs("to solve");
        using var reader = new IdleReader(cluster.Folder["out/checkpoint.db"]);

        await first.Logs("Another program is reading out.checkpoint.db");
        await cluster.InMidTile(first);
        Assert.StartsWith("running: ", (await cluster.Start("status", "out").Exits(0)).Output);
        await first.Signal("TERM");
        await first.Exits(143);

        var saved = cluster.Progress;
        var second = cluster.Start("run", "sweep.toml", "--out", "out");
        await cluster.Finishes(second);
        Assert.Contains($": {saved.Total - saved.Done} to solve", second.Log);
        Assert.Contains("the latest results stay in", second.Log);
    }
}
