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

    [Fact]
    public async Task The_runtime_takes_our_bound_on_young_garbage()
    {
        using var cluster = new TestCluster(gated: false);
        cluster.Variables["PRINT_GEN0_BUDGET"] = "1";

        Assert.Equal("16777216", (await cluster.Start("init", "other.toml").Exits(0)).Output.Trim());
    }

    private static RunningProgram Under(TestCluster cluster, string limit, params string[] args)
    {
        var start = Programs.StartInfo(cluster.Folder, TestCluster.Node, args);
        start.Environment.Remove(Programs.DoubleMapping);
        start.Under("sh", "-c", $"{limit}; exec \"$@\"", "sh");
        return cluster.Start(start);
    }
}
