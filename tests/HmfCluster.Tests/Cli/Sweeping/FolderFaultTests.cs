using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps.Scheduling;
using HmfCluster.TestNode;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Cli.Sweeping;

[Trait("Category", "Slow")]
public class FolderFaultTests
{
    [UnixFact]
    public async Task A_folder_that_is_moved_in_mid_run_is_named_and_resumes_in_its_new_place()
    {
        using var cluster = new TestCluster();
        var run = cluster.Start("run", "sweep.toml", "--out", "first", "--threads", "1");
        await run.Logs("is held");

        Directory.Move(cluster.Folder["first"], cluster.Folder["out"]);
        cluster.OpenGate();

        Assert.Matches("checkpoint.db was moved or deleted while in use.*--out", (await run.Exits(1)).Log);
        await cluster.Finishes(cluster.Start("run", "sweep.toml", "--out", "out"));
    }

    [CompilerFact]
    public async Task A_file_system_without_locks_is_named()
    {
        // Lustre without flock answers every lock with ENOSYS, and NFS without its lock service with ENOLCK.
        const string noLocks = """
            #define _GNU_SOURCE
            #include <dlfcn.h>
            #include <errno.h>
            #include <fcntl.h>
            #include <stdlib.h>
            static int refuse(void) { errno = getenv("LIKE_NFS") ? ENOLCK : ENOSYS; return -1; }
            int flock(int file, int how) { return refuse(); }
            static int pass(const char *name, int file, int what, void *argument) {
                if (what == F_SETLK || what == F_SETLKW || what == F_GETLK) return refuse();
                return ((int (*)(int, int, ...)) dlsym(RTLD_NEXT, name))(file, what, argument);
            }
            int plain(int file, int what, void *argument) __asm__("fcntl");
            int plain(int file, int what, void *argument) { return pass("fcntl", file, what, argument); }
            int large(int file, int what, void *argument) __asm__("fcntl64");
            int large(int file, int what, void *argument) { return pass("fcntl64", file, what, argument); }
            """;
        using var cluster = new TestCluster(gated: false);
        var source = cluster.Folder.Write("locks.c", noLocks);
        var library = cluster.Folder["locks.so"];
        (await Programs.Run(new("cc", ["-shared", "-fPIC", "-o", library, source, "-ldl"]))).Expect(0);
        Directory.CreateDirectory(cluster.Folder["stored"]);
        File.Copy(Fixtures.Checkpoint(1), cluster.Folder["stored/checkpoint.db"]);
        cluster.Variables["LD_PRELOAD"] = library;

        var read = cluster.Start("status", "stored");
        var onLustre = cluster.Start("run", "sweep.toml", "--out", "lustre");
        cluster.Variables["LIKE_NFS"] = "1";
        var onNfs = cluster.Start("run", "sweep.toml", "--out", "nfs");

        foreach (var command in new[] { read, onLustre, onNfs })
            Assert.Contains(
                "its file system has no working locks. Use a folder on another disk",
                (await command.Exits(1)).Log
            );
    }

    [UnixFact]
    public async Task A_home_folder_where_the_key_cannot_be_made_is_named()
    {
        using var cluster = new TestCluster(gated: false);
        cluster.Variables["XDG_CONFIG_HOME"] = cluster.Folder["sweep.toml"];

        Assert.Matches(
            "cannot make the cluster key .*cluster.pfx.* --key in a folder",
            (await cluster.Seed().Exits(2)).Log
        );
    }

    [UnixFact]
    public async Task An_interrupted_run_leaves_no_output_of_the_settings_before_it()
    {
        using var cluster = new TestCluster();
        const string kept = "[[map]]\nname = 'kept'\nmethod = 'lo'\nm0 = 0.5\nenergy = [0, 0.1]\n";
        var changed = kept + File.ReadAllText(cluster.Folder["sweep.toml"]);
        cluster.Folder.Write("sweep.toml", kept + "[[map]]\nname = 'map'\nmethod = 'nlo'\nm0 = 0.5\nenergy = [0, 0.1]");
        await cluster.Start("run", "sweep.toml", "--out", "out").Exits(0);
        var before = cluster.Table;
        cluster.Folder.Write("sweep.toml", changed);

        var run = cluster.Start("run", "sweep.toml", "--out", "out");
        await run.Logs("is held");
        await run.Kill();

        var left = Directory
            .GetFiles(cluster.Folder["out"], "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(cluster.Folder["out"], path))
            .Where(path => path.Split('/', '.')[0] is not ("superseded" or "logs" or "theory" or "checkpoint"));
        Assert.Equal(
            [".receipt", "boundaries/kept.csv", "kept.csv", "kept.nc", "kept.png", "kept.svg", "sweep.resolved.toml"],
            left.Order()
        );
        Assert.Equal(before, File.ReadAllText(cluster.Folder["out/superseded/1/map.csv"]));
        Assert.Contains("method = \"nlo\"", File.ReadAllText(cluster.Folder["out/superseded/1/sweep.resolved.toml"]));
    }

    [Fact]
    public async Task Outputs_that_cannot_be_replaced_are_named_and_all_others_are_written()
    {
        using var cluster = new TestCluster(gated: false, "");
        Directory.CreateDirectory(cluster.Folder["out/map.png"]);
        using var excel = new FileStream(
            cluster.Folder["out/map.csv"],
            FileMode.Create,
            FileAccess.Write,
            FileShare.None
        );
        Directory.CreateDirectory(cluster.Folder["out/maps.h5"]);

        // A file of an earlier sweep would be moved aside, so this run is the same sweep again.
        using (var writer = CheckpointWriter.Open(cluster.Folder["out"]))
            writer.Begin(SweepFile.Read(cluster.Folder["sweep.toml"], StandIn.Catalog), Progress.None);
        var run = await cluster.Start("run", "sweep.toml", "--out", "out").Exits(1);

        Assert.Matches(@"could not replace out.map\.csv, out.map\.png, out.maps\.h5: ", run.Log);
        Assert.All(["map.svg", "boundaries/map.csv", "report.html"], name =>
            Assert.True(File.Exists(cluster.Folder[$"out/{name}"]))
        );
    }
}
