using HmfCluster.Cli.Output;
using HmfCluster.Core.Methods;
using HmfCluster.Reports.Figures;
using HmfCluster.Reports.Views;
using HmfCluster.Storage;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Sweeps;

/// <summary>Other couplings, and keys that vary together, through the steps that follow a first run.</summary>
public sealed class CouplingSweepTests : IDisposable
{
    private readonly Workshop shop = new();

    public void Dispose() => shop.Dispose();

    [Fact]
    public void Keys_that_vary_together_are_one_axis_and_survive_parts_a_merge_and_the_resolved_file()
    {
        var whole = Together("{ from = 1, to = 0, count = 3 }", "{ from = 0, to = 1, step = 0.5 }");
        shop.Run(whole, "whole");
        shop.Run(Together("[1, 0.5]", "[0, 0.5]"), "a1", new(1, 2));
        shop.Run(Together("[1, 0.5]", "[0, 0.5]"), "a2", new(2, 2));
        shop.Run(Together("[0, 0.5]", "{ from = 1, to = 0.5, step = -0.5 }"), "b");

        shop.Merge("a", "a1", "a2");
        shop.Run(Together("[1, 0.5]", "[0, 0.5]"), "a");
        shop.Merge("merged", "a", "b");

        Assert.Equal(shop.Tables("whole"), shop.Tables("merged"));
        Assert.Equal(
            [(0, 1), (0.5, 0.5), (1, 0)],
            Maps("merged")[0].Slices.Select(slice => (slice.Map.Model.Coupling, slice.Map.Model.Coupling2))
        );
        Assert.Empty(shop.Run(ResolvedSweep.Text(MapStack.SweepOf(Maps("merged"))), "merged"));
    }

    [Fact]
    public void Maps_whose_followers_differ_stay_apart_in_a_merge()
    {
        shop.Run(Together("[0, 0.5]", "[1, 0.5]"), "a");
        shop.Run(Together("[0.5, 1]", "[0.4, 0]"), "b");

        shop.Merge("merged", "a", "b");

        Assert.Equal(2, Maps("merged").Length);
    }

    [Theory]
    [InlineData("[0, 1]", "[1]", "needs 2 values")]
    [InlineData("[1, 1]", "[0, 1]", "may not repeat a value")]
    [InlineData("[0, 1]", "[0, 11]", "coupling_2 must be between -10 and 10")]
    public void Keys_that_do_not_line_up_are_refused(string first, string second, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => shop.Run(Together(first, second), "out")).Message);

    /// <summary>The nematic state sets in at ε = K₂/4. It has m = 0, as the paramagnetic one has.</summary>
    [Fact]
    public void Refinement_and_the_boundary_find_where_m2_sets_in()
    {
        const string Sweep = """
            [[map]]
            name = "a"
            method = "equilibrium"
            coupling = 0
            coupling_2 = 0.9
            threshold = 0
            m0 = 0
            energy = [0.2245, 0.2261]
            refine = 5
            """;
        shop.Run(Sweep, "out");

        var vertex = Assert.Single(Assert.Single(Maps("out")[0].Slices[0].Boundary));

        Assert.InRange(vertex.Energy, 0.22495m, 0.22505m);
    }

    [Fact]
    public void A_plane_has_the_linear_thresholds_and_the_standard_line_only_where_that_holds()
    {
        var linear = Together("[0.25, 1]", "[0.75, 0]").Replace("equilibrium", "linear", StringComparison.Ordinal);
        shop.Run(linear, "out");
        ResultFolder.Write(shop.Folder["out"], Maps("out"));

        var view = new View
        {
            Columns = ["growth_rate"],
            X = "coupling",
            Y = "u",
            ShowsStability = true,
        };
        var chart = view.ChartOf(Maps("out"), Assert.Fail);

        var sheets = chart.Layers.Single().Sheets;
        Assert.Equal([0.25 / 12, 0.75 / 12], sheets[0].Guides.Select(guide => guide.Points[0].Energy), (a, b) =>
            Math.Abs(a - b) < 1e-6
        );
        Assert.Contains(sheets[1].Guides, guide => guide.Text.EndsWith("1/6", StringComparison.Ordinal));
        Assert.Equal(2, new Plane(chart.Layers[0], chart.X, chart.Y, view.Look).Keys.Count());
        Assert.True(File.Exists(shop.Folder["out/a--growth_rate_2.png"]));
    }

    private static string Together(string first, string second) =>
        $"""
            [[map]]
            name = "a"
            method = "equilibrium"
            m0 = 0
            energy = [0.01, 0.1, 0.3]
            refine = 1
            vary.coupling = {first}
            vary.coupling_2 = {second}
            vary_together = true
            """;

    private ImmutableArray<MapStack> Maps(string name) =>
        CheckpointReader.ReadMaps(shop.Folder[name], MethodCatalog.Standard);
}
