using System.Diagnostics;
using System.Text.RegularExpressions;
using HmfCluster.Actors.Saves;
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
    public async Task A_worker_ends_although_its_seed_freezes_while_it_saves()
    {
        cluster.Folder.Write("sweep.toml", $"{Bodies}particles = 1e6\nrealisations = 2\nt_max = 1e6");
        cluster.Variables["HMF_DEBUG"] = "1";
        var seed = cluster.Seed(["--save-every", "1", .. cluster.Impatient]);
        var worker = cluster.Worker(threads: 2);
        await worker.Logs("Saved n-body");

        await seed.Signal("STOP");
        await worker.Until(
            () => Regex.Count(worker.Log, "Saving n-body") - Regex.Count(worker.Log, "Saved n-body") == 2,
            "two saves that wait"
        );
        await worker.Signal("TERM");

        Assert.Contains("The seed does not answer", (await worker.Exits(143)).Log);
    }

    [Fact]
    public void A_workers_slots_reach_the_seeds_saves_one_at_a_time()
    {
        using var stalled = new StalledSaves();
        var saves = new SavesInTurn(stalled, new(initialCount: 1));
        var slots = Enumerable
            .Range(0, 4)
            .Select(_ => StartUntilBlocked(() => saves.Put(null, null, default)))
            .ToList();

        Assert.Equal(1, stalled.Entered);
        stalled.Release();
        slots.ForEach(slot => slot.Join());
        Assert.Equal(4, stalled.Entered);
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
    public void A_handler_that_would_end_the_process_waits_for_the_stop()
    {
        using var interrupts = new Interrupts();

        var handler = StartUntilBlocked(() => interrupts.Handle(number: 1, endsWithHandler: true));

        Assert.True(interrupts.Stop.IsCancellationRequested && handler.IsAlive);
        interrupts.Dispose();
        handler.Join();
    }

    /// <summary>Returns once the thread waits for something, or has ended.</summary>
    private static Thread StartUntilBlocked(Action work)
    {
        var thread = new Thread(() => work()) { IsBackground = true };
        thread.Start();
        SpinWait.SpinUntil(() =>
            !thread.IsAlive || thread.ThreadState.HasFlag(System.Threading.ThreadState.WaitSleepJoin)
        );
        return thread;
    }

    private ProcessStartInfo LongRun()
    {
        cluster.Folder.Write("sweep.toml", $"{Bodies}particles = 600000\nrealisations = 1\nt_max = 1e6");
        var start = cluster.OneThreadRun();
        start.ArgumentList.Add("--save-every=2");
        return start;
    }

    private sealed class StalledSaves : ISaves, IDisposable
    {
        private readonly ManualResetEvent released = new(false);
        private int entered;

        public int Entered => entered;

        public void Release() => released.Set();

        public void Put(SaveLabel label, ILongRun run, CancellationToken cancellation)
        {
            Interlocked.Increment(ref entered);
            released.WaitOne();
        }

        public SaveLabel Restore(SaveKey key, ILongRun run, CancellationToken cancellation) => null;

        public void Dispose() => released.Dispose();
    }
}
