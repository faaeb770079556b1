using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Cli.Sweeping;

public class LimitTests
{
    [LinuxFact]
    public async Task Thirty_two_cores_run_within_two_gigabytes_of_address_space()
    {
        using var cluster = new TestCluster(gated: false);
        cluster.Variables["DOTNET_PROCESSOR_COUNT"] = "32";

        await cluster.Finishes(Under(cluster, "ulimit -v 2097152", "run", "sweep.toml", "--out", "out"));
    }

    [LinuxFact]
    public async Task A_limit_that_is_too_low_is_named_at_once()
    {
        using var cluster = new TestCluster(gated: false);

        var files = await Under(cluster, "ulimit -n 128", "run", "sweep.toml").Exits(2);
        var space = await Under(
                cluster,
                "ulimit -v 2097152",
                "worker",
                "--seed",
                $"127.0.0.1:{cluster.Port}",
                "--threads",
                "500"
            )
            .Exits(2);

        Assert.Contains("ulimit -n allows 128 open files", files.Log);
        Assert.Contains("ulimit -v allows 2097152 KB; raise it to", space.Log);
    }

    [LinuxFact]
    public async Task A_limit_on_file_size_leaves_room_for_compiled_code()
    {
        using var cluster = new TestCluster(gated: false);

        await cluster.Finishes(Under(cluster, "ulimit -f 16000", "run", "sweep.toml", "--out", "out"));
    }

    [RootFact]
    public async Task The_limit_on_threads_counts_those_of_the_users_other_programs()
    {
        // Root is exempt, so this takes the id of a user who does not exist, and keeps root's access to files.
        const string asUser =
            "setpriv --reuid=54321 --inh-caps=+dac_override --ambient-caps=+dac_override prlimit --nproc=100";
        using var cluster = new TestCluster(gated: false);
        var start = cluster.OneThreadRun();
        start.Under("sh", "-c", $"exec {asUser} sh -c \"$0\" sh \"$@\"", WithSleepers(80));

        var log = (await cluster.Start(start).Exits(2)).Log;

        Assert.Matches("ulimit -u allows 100 threads, your other programs have 8[01]", log);
    }

    [Fact]
    public async Task Points_that_would_pass_the_memory_run_fewer_at_once_or_are_refused()
    {
        const string sweep =
            "[[map]]\nname='map'\nmethod='n-body'\nm0=0.6\nenergy=0\nt_max=0.01\nrealisations=1\nparticles=";
        using var cluster = new TestCluster(gated: false);
        cluster.Variables["DOTNET_GCTotalPhysicalMemory"] = $"{600_000_000:X}";
        cluster.Folder.Write("two.toml", sweep + "2e7");
        cluster.Folder.Write("none.toml", sweep + "1e8");

        var fewer = await cluster.Start("run", "two.toml", "--threads", "8").Exits(0);
        var refused = await cluster.Start("run", "none.toml").Exits(2);

        Assert.Contains("Running 2 point(s) at once in place of 8", fewer.Log);
        Assert.Contains("needs 800 MB", refused.Log);
    }

    [Fact]
    public async Task The_runtime_takes_our_bound_on_young_garbage()
    {
        using var cluster = new TestCluster(gated: false);
        cluster.Variables["PRINT_GEN0_BUDGET"] = "1";

        Assert.Equal("16777216", (await cluster.Start("init", "other.toml").Exits(0)).Output.Trim());
    }

    private static string WithSleepers(int count) =>
        $"for i in $(seq {count}); do sleep 300 >&- 2>&- & ids=\"$ids $!\"; done; "
        + "\"$@\"; code=$?; kill $ids; exit $code";

    private static RunningProgram Under(TestCluster cluster, string limit, params string[] args)
    {
        var start = Programs.StartInfo(cluster.Folder, TestCluster.Node, args);
        start.Environment.Remove(Programs.DoubleMapping);
        start.Under("sh", "-c", $"{limit}; exec \"$@\"", "sh");
        return cluster.Start(start);
    }
}
