using System.Diagnostics;
using HmfCluster.Cli.Sweeping;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Saves;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Cli.Sweeping;

/// <summary>Saves on disks and networks that let them down.</summary>
public sealed class SaveFaultTests : IDisposable
{
    private const string Bodies = "[[map]]\nname = 'map'\nmethod = 'n-body'\nm0 = 0.6\nenergy = 0.05\n";

    /// <summary>SQLite's own calls must work, so only those on a save's draft fail.</summary>
    private const string FailingFsync = """
        #include <errno.h>
        #include <stdio.h>
        #include <string.h>
        #include <sys/syscall.h>
        #include <unistd.h>
        int fsync(int file) {
            char link[64], path[4096] = "";
            snprintf(link, sizeof link, "/proc/self/fd/%d", file);
            if (readlink(link, path, sizeof path - 1) > 0 && strstr(path, "/saves/")) { errno = EIO; return -1; }
            return syscall(SYS_fsync, file);
        }
        """;

    private readonly TestCluster cluster = new(gated: false);

    public void Dispose() => cluster.Dispose();

    [LinuxFact]
    [Trait("Category", "Slow")]
    public async Task A_stop_whose_save_fails_says_what_was_lost()
    {
        var start = LongRun();
        start.Under("bash", "-c", "ulimit -f 4000 && exec \"$@\"", "bash");
        var run = cluster.Start(start);
        await run.Logs("Could not save .*ulimit -f");

        await run.Signal("TERM");

        var log = (await run.Exits(143)).Log;
        Assert.Matches(@"but \d+ s of work on 1 unfinished point\(s\) is lost", log);
        Assert.DoesNotContain("all saved", log);
    }

    [CompilerFact]
    [Trait("Category", "Slow")]
    public async Task A_save_that_the_disk_does_not_take_is_not_kept()
    {
        var source = cluster.Folder.Write("fsync.c", FailingFsync);
        (await Programs.Run(new("cc", ["-shared", "-fPIC", source, "-o", cluster.Folder["fsync.so"]]))).Expect(0);
        cluster.Variables["LD_PRELOAD"] = cluster.Folder["fsync.so"];

        var run = cluster.Start(LongRun());
        await run.Logs("Could not save|saved in mid-flight");

        Assert.Contains("the disk did not take it", run.Log);
        Assert.Empty(SaveFolder.Files(cluster.Folder["out"]));
    }

    [Fact]
    public async Task A_save_of_another_layout_is_set_aside_once()
    {
        cluster.Folder.Write("sweep.toml", $"{Bodies}particles = 500\nrealisation = 1");
        var point = new GridPoint(0.6m, 0.05m);
        var key = SaveKey.For(Method.Create("n-body", ("particles", 500), ("realisation", 1)).Definition, point);
        var larger = Method.Create("n-body", ("particles", 600), ("realisation", 1));
        using var other = larger.LongSolver.Begin(point, LongRuns.OnThisThread, default);
        other.Advance();
        new SaveFolder(cluster.Folder["out"], Assert.Fail).Put(SaveFile.LengthOf(other), file =>
            SaveFile.Write(file, new(key, 0.5, 1), other)
        );

        var log = (await cluster.Start(cluster.OneThreadRun()).Exits(0)).Log;

        Assert.Contains("has a layout that this release does not know", log);
        Assert.Contains(",ok,", cluster.Table);
    }

    [LinuxFact]
    [Trait("Category", "Slow")]
    public async Task A_worker_holds_one_socket_for_saves_and_ends_although_its_seed_freezes()
    {
        cluster.Folder.Write("sweep.toml", $"{Bodies}particles = 3e6\nrealisations = 4\nt_max = 1e6");
        var seed = cluster.Seed(["--save-every", "1", .. cluster.Impatient]);
        var worker = cluster.Worker(threads: 4);
        await worker.Until(() => SaveFolder.Files(cluster.Folder["out"]).Length == 4, "a save of each");

        await seed.Signal("STOP");

        // The link is the other one.
        await worker.Until(() => ConnectionsToSeed() >= 2, "a save on its way");
        await worker.Signal("TERM");

        var most = 0;
        await worker.Until(() => (most = Math.Max(most, ConnectionsToSeed())) > 0 && worker.HasExited, "its end");
        Assert.Equal(2, most);
        Assert.Contains("The seed does not answer", (await worker.Exits(143)).Log);
    }

    [Theory]
    [InlineData(15, true)]
    [InlineData(1, true)]
    [InlineData(2, false)]
    public void Only_a_second_Ctrl_C_cuts_a_stop_short(int signal, bool goesOnSaving)
    {
        using var interrupts = new Interrupts();

        Assert.True(interrupts.Handle(signal, endsWithHandler: false));
        Assert.Equal(goesOnSaving, interrupts.Handle(signal, endsWithHandler: false));
    }

    [Fact]
    public async Task A_handler_that_would_end_the_process_waits_for_the_stop()
    {
        using var interrupts = new Interrupts();

        var handler = Task.Factory.StartNew(
            () => interrupts.Handle(number: 1, endsWithHandler: true),
            TaskCreationOptions.LongRunning
        );

        interrupts.Stop.WaitHandle.WaitOne();
        Assert.NotEqual(handler, await Task.WhenAny(handler, Task.Delay(200)));
        interrupts.Dispose();
        Assert.True(await handler);
    }

    private ProcessStartInfo LongRun()
    {
        cluster.Folder.Write("sweep.toml", $"{Bodies}particles = 600000\nrealisations = 1\nt_max = 1e6");
        var start = cluster.OneThreadRun();
        start.ArgumentList.Add("--save-every=2");
        return start;
    }

    /// <summary>
    /// The kernel's list is no snapshot: it can show a connection twice, or beside the one that replaced it. Those that
    /// two readings share were all open at once.
    /// </summary>
    private int ConnectionsToSeed() => EstablishedToSeed().Intersect(EstablishedToSeed()).Count();

    /// <summary>The local address of each.</summary>
    private string[] EstablishedToSeed()
    {
        var port = $":{int.Parse(cluster.Port, System.Globalization.CultureInfo.InvariantCulture):X4}";
        return File.ReadLines("/proc/net/tcp")
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(cells => cells[2].EndsWith(port, StringComparison.Ordinal) && cells[3] == "01")
            .Select(cells => cells[1])
            .ToArray();
    }
}
