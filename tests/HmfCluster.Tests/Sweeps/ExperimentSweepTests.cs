using System.Globalization;
using HmfCluster.Cli.Output;
using HmfCluster.Core.Methods;
using HmfCluster.Storage;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Sweeps;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Sweeps;

/// <summary>Drives and thermal starts, through the steps that follow a first run.</summary>
public sealed class ExperimentSweepTests : IDisposable
{
    private const string Sweep = """
        [[map]]
        name = "a"
        method = "vlasov-markers"
        family = "equilibrium"
        t_max = 20
        energy = [-0.6, 0.1, 0.4]
        refine = 2
        vary.drive = [-0.1, 0, 0.1]
        vary.drive_shape = [[[0, 1]], [[1, 1], [2, 0]]]
        """;

    private readonly Workshop shop = new();

    public void Dispose() => shop.Dispose();

    [Fact]
    public void Experiments_survive_parts_a_stop_a_merge_and_the_resolved_file()
    {
        shop.Run(Sweep, "whole");

        shop.RunInStoppedParts(Sweep, "merged");

        Assert.Equal(shop.Tables("whole"), shop.Tables("merged"));
        ResultFolder.Write(shop.Folder["merged"], Maps("merged"));
        Assert.True(File.Exists(shop.Folder["merged/a--work.png"]));
    }

    [Fact]
    public void The_table_has_the_m0_of_the_thermal_state_and_the_new_columns_last()
    {
        shop.Run(Sweep, "out");

        var table = shop.Tables("out");

        Assert.EndsWith("kurtosis,m_mean,work,work_error", table[0]);
        var row = table.Select(line => line["a: ".Length..].Split(',')).First(cells => cells[1] == "0.1");
        Assert.Equal(0.48542, double.Parse(row[0], CultureInfo.InvariantCulture), 1e-5);
    }

    [Fact]
    public void A_thermal_map_refuses_an_m0_of_its_own() =>
        Assert.Contains(
            "takes no m0",
            Assert.Throws<InputException>(() => shop.Run($"{Sweep}\nm0 = 0.5", "out")).Message
        );

    private ImmutableArray<MapStack> Maps(string name) =>
        CheckpointReader.ReadMaps(shop.Folder[name], MethodCatalog.Standard);
}
