using HmfCluster.Storage.Files;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Storage.Files;

public sealed class DraftTests : IDisposable
{
    /// <summary>Tells of each sync, and lets a large draft meet a full disk or a stalled one.</summary>
    private const string Disk = """
        #include <errno.h>
        #include <stdio.h>
        #include <stdlib.h>
        #include <string.h>
        #include <sys/syscall.h>
        #include <unistd.h>
        static char *name(int file, char *path) {
            char link[64];
            snprintf(link, sizeof link, "/proc/self/fd/%d", file);
            return readlink(link, path, 4095) > 0 ? path : "";
        }
        int fsync(int file) {
            char path[4096] = "";
            dprintf(2, "synced %s\n", name(file, path));
            return syscall(SYS_fsync, file);
        }
        ssize_t pwrite64(int file, const void *bytes, size_t count, long at) {
            char path[4096] = "";
            if (at + count > 300000 && getenv("DISK") && strstr(name(file, path), ".tmp")) {
                dprintf(2, "the disk is in trouble\n");
                while (!strcmp(getenv("DISK"), "stalled")) sleep(1);
                errno = ENOSPC;
                return -1;
            }
            return syscall(SYS_pwrite64, file, bytes, count, at);
        }
        """;

    private static readonly string[] LargePoint =
        "point --method n-body --m0 0.5 --energy 0 --set particles=1e5 --set t_max=2 --out out --no-figures".Split(' ');

    private readonly TestCluster cluster = new(gated: false);

    public void Dispose() => cluster.Dispose();

    [CompilerFact]
    public async Task A_full_disk_under_an_hdf5_file_is_named_with_that_file()
    {
        await UseDisk("full");

        var log = (await cluster.Start(LargePoint).Exits(1)).Log;

        Assert.Matches("No space left on device.*point.h5", log);
        Assert.DoesNotContain("A fault in hmf", log);
        Assert.Empty(Drafts());
    }

    [CompilerFact]
    public async Task A_signal_while_a_file_is_written_leaves_no_draft()
    {
        await UseDisk("stalled");
        var run = cluster.Start(LargePoint);
        await run.Logs("the disk is in trouble");
        Assert.Single(Drafts());

        await run.Signal("TERM");

        await run.Exits(143);
        Assert.Empty(Drafts());
    }

    [CompilerFact]
    [Trait("Category", "Slow")]
    public async Task The_folder_of_a_save_is_synced_after_the_save()
    {
        await UseDisk(null);
        cluster.Folder.Write(
            "s.toml",
            "[[map]]\nname='a'\nmethod='n-body'\nm0=0.6\nenergy=0\nparticles=1e5\nt_max=1e6"
        );

        var run = cluster.Start("run", "s.toml", "--out", "out", "--threads", "1", "--save-every", "1");
        await run.Logs("saved in mid-flight");

        Assert.Matches(@"synced \S*/saves/\S*tmp\n(.*\n)*synced \S*/saves\n", run.Log);
    }

    [Fact]
    public void Drafts_of_a_killed_process_are_removed_and_those_in_use_stay()
    {
        Directory.CreateDirectory(cluster.Folder["out/comparisons/a"]);
        cluster.Folder.Write("out/comparisons/a/.abcdefgh.ijk.tmp", "left");
        var users = cluster.Folder.Write("out/.notes.tmp", "a user's");
        using var inUse = new Draft(cluster.Folder["out"], isDurable: false);

        Draft.RemoveAbandoned(cluster.Folder["out"]);

        Assert.Equal(new[] { users, inUse.Stream.Name }.Order(), Drafts().Order());
    }

    private string[] Drafts() => Directory.GetFiles(cluster.Folder["out"], "*.tmp", SearchOption.AllDirectories);

    private async Task UseDisk(string trouble)
    {
        var source = cluster.Folder.Write("disk.c", Disk);
        (await Programs.Run(new("cc", ["-shared", "-fPIC", source, "-o", cluster.Folder["disk.so"]]))).Expect(0);
        cluster.Variables["LD_PRELOAD"] = cluster.Folder["disk.so"];
        if (trouble is not null)
            cluster.Variables["DISK"] = trouble;
    }
}
