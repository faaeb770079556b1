using HmfCluster.Core;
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
    public void Parts_share_out_every_point_once(int count)
    {
        var whole = ShareOf(Sweep, new(1, 1));
        var shares = Enumerable.Range(1, count).SelectMany(k => ShareOf(Sweep, new(k, count))).ToList();

        Assert.Equal(14 + 21, whole.Count);
        Assert.Equal(whole.Count, shares.Count);
        Assert.True(whole.ToHashSet().SetEquals(shares));
    }

    [Theory]
    [InlineData("m0 = 0.6\nenergy = 0.05\nrealisations = 7\nvary.particles = [100, 1000, 4000]", 4, 1.15)]
    [InlineData(
        "m0 = 0.5\nenergy = 0.1\nrealisations = 1\nvary_together = true\n"
            + "vary.coupling = { from = 0, to = 1, step = 0.025 }\n"
            + "vary.coupling_2 = { from = 1, to = 0, step = -0.025 }",
        4,
        1.2
    )]
    [InlineData("m0 = 0.6\nenergy = 0.05\nrealisations = 48\nvary.particles = [250, 1000, 8000]", 8, 1)]
    [InlineData("m0 = 0.6\nenergy = { from = 0, to = 0.39, step = 0.01 }\nrealisations = 1", 4, 1.2)]
    [InlineData("m0 = 0.6\nenergy = 0\nrealisations = 1\nvary.field = { from = 0, to = 1, step = 0.01 }", 5, 1.15)]
    [InlineData(
        "m0 = { from = 0, to = 1, step = 0.025 }\nenergy = { from = -0.5, to = 0.5, step = 0.025 }\nrealisations = 1",
        8,
        1.05
    )]
    public void Parts_are_about_equally_dear(string keys, int count, double most)
    {
        var sweep = $"[[map]]\nname = 'a'\nmethod = 'n-body'\n{keys}";

        var costs = Enumerable
            .Range(1, count)
            .Select(k => ShareOf(sweep, new(k, count)).Sum(unit => unit.Cost))
            .ToList();

        Assert.InRange(costs.Max() / costs.Average(), 1, most);
    }

    [Fact]
    public void Every_range_that_people_type_is_dealt_evenly()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 300; trial++)
        {
            var (key, unit) = random.GetItems<(string, decimal)>(
                [
                    ("particles", 10),
                    ("particles", 1000),
                    ("particles", 10_000),
                    ("t_max", 1),
                    ("t_max", 100),
                    ("field", 1e-5m),
                    ("field", 1e-3m),
                    ("field", 0.01m),
                    ("drive", -1e-4m),
                    ("coupling", -0.01m),
                ],
                1
            )[0];
            var step = unit * random.GetItems<decimal>([1, 2, 2.5m, 4, 5], 1)[0];
            var values = random.Next(12, 80);
            var count = random.Next(2, 9);
            var from = step * random.Next(2, 20);
            var inStep = FormattableString.Invariant(
                $"vary.coupling_2 = {{ from = 1, to = {1 - 0.01m * (values - 1)}, step = -0.01 }}\nvary_together = true"
            );
            var sweep =
                "[[map]]\nname = 'a'\nmethod = 'n-body'\nm0 = 0.5\nenergy = 5\nrealisations = 1\n"
                + FormattableString.Invariant(
                    $"vary.{key} = {{ from = {from}, to = {from + step * (values - 1)}, step = {step} }}\n"
                )
                + (random.Next(2) == 0 ? inStep : "");

            var shares = Enumerable.Range(1, count).Select(k => ShareOf(sweep, new(k, count)).Count).ToList();

            Assert.Equal(values, shares.Sum());
            Assert.True(shares.Max() <= 1.1 * values / count + 2.5, $"{string.Join(' ', shares)} of {sweep}");
        }
    }

    [Fact]
    public void A_map_that_varies_no_number_is_dealt_as_release_1_3_did()
    {
        const string Plain =
            "[[map]]\nname = 'a'\nmethod = 'n-body'\nm0 = 0.6\nrealisations = 1\nfield = 0.1\n"
            + "energy = { from = 0, to = 0.11, step = 0.01 }";

        Assert.Equal([0.01m, 0.06m, 0.09m, 0.11m], ShareOf(Plain, new(1, 3)).Select(one => one.Point.Energy));
    }

    [Theory]
    [InlineData("realisations = 7", "realisations = 7\nvary.threshold = [0.05, 0.1]")]
    [InlineData("refine = 1", "refine = 1\nvary.threshold = [0, 0.1]")]
    [InlineData("100, 1000", "50, 100, 400, 1000")]
    [InlineData("realisations = 7", "realisations = 12")]
    [InlineData("[0.2, 0.6, 0.9]", "[0.1, 0.2, 0.3, 0.6, 0.9]")]
    [InlineData("step = 0.1", "step = 0.05")]
    public void Work_keeps_its_part_when_the_sweep_grows(string before, string after)
    {
        foreach (var part in Enumerable.Range(1, 5).Select(k => new Part(k, 5)))
            Assert.Subset(ShareOf(Sweep.Replace(before, after), part).ToHashSet(), ShareOf(Sweep, part).ToHashSet());
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task Rerun_parts_replace_their_earlier_merge_and_say_what_they_are()
    {
        const string Bodies = "[[map]]\nname = 'a'\nmethod = 'n-body'\nm0 = 0.6\nenergy = 0\nrealisations = 6\n";
        async Task<Finished> Hmf(string command) => (await Programs.Hmf(folder, command.Split(' '))).Expect(0);
        async Task<string> PartsAndMerge(int particles)
        {
            folder.Write("s.toml", $"{Bodies}particles = {particles}");
            await Task.WhenAll(Hmf("run s.toml --part 1/2"), Hmf("run s.toml --part 2/2"));
            await Hmf("merge res*/s-part-?-of-2 --out results/s");
            return File.ReadAllText(folder["results/s/a.csv"]);
        }

        var earlier = await PartsAndMerge(100);
        var later = await PartsAndMerge(200);
        await Hmf("run s.toml --out whole");

        Assert.Equal(File.ReadAllText(folder["whole/a.csv"]), later);
        Assert.Equal(earlier, File.ReadAllText(folder["results/s/superseded/1/a.csv"]));
        Assert.False(File.Exists(folder["results/s/a (2).csv"]));
        Assert.Contains("only part 2/2", (await Hmf("status results/s-part-2-of-2")).Output);
        Assert.Contains("3 result(s) here belong to other parts", (await Hmf("run s.toml --part 1/2 --out whole")).Log);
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

    private static List<(string Definition, GridPoint Point, double Cost)> ShareOf(string text, Part part)
    {
        var (_, needed) = Plan.Start(SweepFile.Parse(text, "", MethodCatalog.Standard), Resumption.Fresh.Known, part);
        return
        [
            .. from batch in needed
            from point in batch.Points.ToArray()
            select (batch.Method.Definition, point, batch.Method.RelativeCost),
        ];
    }
}
