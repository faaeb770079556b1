using HmfCluster.Core.Methods;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps.Grids;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests;

public class ExampleTests
{
    private static readonly string Config = Path.Combine(Programs.Repository, "config");

    public static TheoryData<string> Examples => [.. Directory.GetFiles(Config, "*.toml").Select(Path.GetFileName)];

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task Every_example_runs_on_a_coarse_grid(string file)
    {
        using var folder = new ScratchFolder();
        var sweep = SweepFile.Read(Path.Combine(Config, file), MethodCatalog.Standard);
        ResolvedSweep.Write(
            new([.. sweep.Maps.Select(map => map with { M0 = Axis.Of(0.5m, 0.7m), Energy = Axis.Of(-0.15m, 0.3m) })]), folder.Root);

        (await Programs.Hmf(folder, "run", Directory.GetFiles(folder.Root, "*.toml").Single(), "--out", "out")).Expect(0);

        foreach (var map in sweep.Maps)
        {
            var rows = File.ReadLines(folder[$"out/{map.Name}.csv"]).Skip(1).Select(line => line.Split(',')).ToList();
            Assert.Equal(map.Refine > 0, rows.Count > 4);
            Assert.Equal("unphysical", rows[0][6]);
            Assert.Matches(@"^0\.7[6-9]\d*$", rows.Single(row => row is ["0.7", "-0.15", ..])[2]);
            Assert.True(File.Exists(folder[$"out/{map.Name}.png"]));
            Assert.All(map.Method.Tables, shape => Assert.True(File.Exists(folder[$"out/shapes/{map.Name}--{shape.Key}.png"])));
        }
    }
}
