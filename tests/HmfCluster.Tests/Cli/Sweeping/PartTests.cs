using HmfCluster.Core.Methods;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps.Scheduling;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Cli.Sweeping;

public sealed class PartTests : IDisposable
{
    private const string Sweep = """
        [grid]
        m0 = [0.2, 0.6, 0.9]
        energy = { from = -0.1, to = 0.3, step = 0.1 }

        [[map]]
        name = "refined"
        method = "lynden-bell"
        refine = 1

        [[map]]
        name = "bodies"
        method = "n-body"
        m0 = 0.6
        energy = 0.05
        realisations = 7
        vary.particles = [100, 1000, 4000]
        """;

    private readonly ScratchFolder folder = new();

    public PartTests() => folder.Write("sweep.toml", Sweep);

    public void Dispose() => folder.Dispose();

    [Fact]
    [Trait("Category", "Slow")]
    public async Task Four_parts_merged_and_then_refined_give_the_bytes_of_the_whole()
    {
        int[] numbers = [1, 2, 3, 4];
        async Task<Finished> Hmf(params string[] args) => (await Programs.Hmf(folder, args)).Expect(0);
        await Task.WhenAll(numbers.Select(k => Hmf("run", "sweep.toml", "--part", $"{k}/4")));
        await Hmf("run", "sweep.toml", "--out", "whole");

        var merge = await Hmf(["merge", .. numbers.Select(k => $"results/sweep-part-{k}-of-4"), "--out", "joined"]);

        Assert.DoesNotContain("conflict", merge.Log);
        Assert.Equal(File.ReadAllText(folder["whole/bodies.csv"]), File.ReadAllText(folder["joined/bodies.csv"]));
        await Hmf("run", "sweep.toml", "--out", "joined");
        Assert.Equal(File.ReadAllText(folder["whole/refined.csv"]), File.ReadAllText(folder["joined/refined.csv"]));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(50)]
    public void Parts_share_out_every_point_once_and_evenly(int count)
    {
        var roster = RosterOf(folder["sweep.toml"]);
        var whole = new Part(1, 1).ShareOf(roster);

        var shares = Enumerable.Range(1, count).Select(k => new Part(k, count).ShareOf(roster)).ToList();

        Assert.Equal(14 + 21, whole.Count);
        Assert.Equal(whole.Count, shares.Sum(share => share.Count));
        Assert.True(whole.SetEquals(shares.SelectMany(share => share)));
        var costs = shares.ConvertAll(share => share.Sum(one => roster.Methods[one.Method].RelativeCost));
        var dearest = roster.Methods.Max(method => method.RelativeCost);
        Assert.InRange(costs.Max(), 0, Math.Max(1.15 * costs.Average(), 1.01 * dearest));
    }

    [Fact]
    public void One_dear_realisation_is_weighed_against_many_cheap_ones()
    {
        var uneven = Sweep
            .Replace("realisations = 7", "realisations = 1")
            .Replace("100, 1000, 4000", "9000, 4000, 3000, 2000");
        var roster = RosterOf(folder.Write("uneven.toml", uneven));

        int Realisations(int part) =>
            new Part(part, 2).ShareOf(roster).Count(one => roster.Methods[one.Method].Name == "n-body");

        Assert.Equal([1, 3], new[] { Realisations(1), Realisations(2) }.Order());
    }

    [Theory]
    [InlineData("0/4")]
    [InlineData("5/4")]
    [InlineData("2")]
    public async Task A_part_that_does_not_exist_is_refused(string part) =>
        Assert.Contains(
            "K from 1 to N",
            (await Programs.Hmf(folder, "run", "sweep.toml", "--part", part)).Expect(2).Log
        );

    private Roster RosterOf(string path)
    {
        var sweep = SweepFile.Read(path, MethodCatalog.Standard);
        return Schedule.Start(sweep, CheckpointReader.ReadResumption(folder.Root, sweep).Known).Plan.Roster;
    }
}
