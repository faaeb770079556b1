using HmfCluster.Core;
using HmfCluster.Storage;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Sweeps.Scheduling;
using HmfCluster.Tests.Harness;
using static System.FormattableString;

namespace HmfCluster.Tests.Storage.Merging;

/// <summary>What growing, splitting, stopping and merging do to finished work.</summary>
public sealed class SecondStepTests : IDisposable
{
    private const string Bodies =
        "[[map]]\nname = 'a'\nmethod = 'n-body'\nm0 = 0.6\nenergy = 0\nrealisations = 6\nt_max = 5\n";

    private readonly Workshop shop = new();

    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(1, 12)];

    public void Dispose() => shop.Dispose();

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Any_steps_end_in_the_tables_of_one_run_and_solve_nothing_twice(int seed)
    {
        var random = new Random(seed);
        var sweep = new GrowingSweep();
        var count = random.Next(2, 5);
        var parts = Enumerable.Range(1, count).Select(number => new Part(number, count)).ToList();
        HashSet<string> started = [];
        HashSet<(string, string, GridPoint)> solved = [];

        // The parts count as one folder, as none may repeat another's work either.
        void Run(Part part, int batches)
        {
            var name = part is null ? "out" : $"part{part.Number}";
            foreach (var (definition, point) in shop.Run(sweep.Text, name, part, batches))
                Assert.True(solved.Add((part is null ? "out" : "parts", definition, point)), $"{point} twice");
            started.UnionWith(part is null ? [] : [name]);
        }

        for (var step = 0; step < 10; step++)
        {
            var batches = random.Next(2) == 0 ? random.Next(6) : int.MaxValue;
            var choice = random.Next(5);
            if (choice < 2)
                sweep = sweep.Grown(random);
            else if (choice == 2)
                Run(part: null, batches);
            else if (choice == 3 || started.Count == 0)
                parts.FindAll(_ => random.Next(4) > 0).ForEach(part => Run(part, batches));
            else
                shop.Merge("out", started.OrderBy(_ => random.Next()).ToList());
        }

        parts.ForEach(part => Run(part, int.MaxValue));
        shop.Merge("out", started);
        shop.Merge("out", started);
        shop.Run(sweep.Text, "plain");
        if (sweep.Refine > 0)
            Run(part: null, int.MaxValue);

        Assert.Equal(shop.Tables("plain"), shop.Tables("out"));
        Assert.True(CheckpointReader.ReadStatus(shop.Folder["out"]).Progress.IsFinished);
    }

    [Fact]
    public void Every_solved_point_of_every_input_is_in_the_table_and_stays_there()
    {
        string[] names = ["low", "high", "cut"];
        string[] axes = ["{ from = 0, to = 0.5, step = 0.1 }", "{ from = 0.6, to = 1, step = 0.1 }", "0.33"];
        foreach (var (name, m0) in names.Zip(axes))
            shop.Run(Lo(m0, "{ from = 0, to = 0.3, step = 0.1 }", refine: 3), name);
        var ofInputs = names.SelectMany(shop.Tables).ToHashSet();

        shop.Merge("halves", "low", "high");
        shop.Merge("out", "halves", "cut");
        Assert.Subset(shop.Tables("out").ToHashSet(), ofInputs);

        shop.Run(
            Lo("[0, 0.1, 0.2, 0.3, 0.33, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]", "[0, 0.1, 0.2, 0.3]", refine: 3),
            "out"
        );
        Assert.Subset(shop.Tables("out").ToHashSet(), ofInputs);
        Assert.DoesNotContain(shop.Tables("out"), line => line.Contains("unfinished"));
    }

    [Fact]
    public void Maps_that_cannot_be_refined_together_stay_apart()
    {
        shop.Run(Lo("0.5", "[0, 0.3]", refine: 1), "a");
        shop.Run(Lo("0.5", "[0.000000000001]", refine: 0), "b");

        shop.Merge("out", "a", "b");

        Assert.Contains("too close together for refine = 1; the second is now 'lo (2)'", Assert.Single(shop.Warnings));
    }

    [Fact]
    public void More_maps_than_a_sweep_may_have_are_refused_before_anything_is_written()
    {
        foreach (var name in (string[])["a", "b"])
            shop.Run(string.Concat(Enumerable.Range(0, 33).Select(i => Lo("0.5", "0", 0, $"{name}{i}"))), name);

        var refusal = Assert.Throws<InputException>(() => shop.Merge("out", "a", "b"));

        Assert.Contains("66 maps, over the limit of 64", refusal.Message);
        Assert.False(Directory.Exists(shop.Folder["out"]));
    }

    [Fact]
    public void A_missing_or_repeated_part_is_named_and_the_others_are_counted()
    {
        var sweep = $"{Bodies}vary.particles = [50, 60, 70]";
        shop.Run(sweep, "one", new(1, 3));
        shop.Run(sweep, "again", new(1, 3));
        shop.Run(sweep, "three", new(3, 3));

        shop.Merge("out", "one", "again", "three");

        var progress = CheckpointReader.ReadStatus(shop.Folder["out"]).Progress;
        Assert.Equal((12, 18), (progress.Done, progress.Total));
        Assert.Collection(
            shop.Warnings,
            repeated => Assert.StartsWith("Part 1/3 is given more than once", repeated),
            missing => Assert.Equal("Missing from the merge: part 2/3", missing)
        );
    }

    [Fact]
    public void A_part_with_points_left_is_named_though_it_is_given()
    {
        shop.Run(Bodies, "one", new(1, 2));
        shop.Run(Bodies, "two", new(2, 2), batches: 1);

        shop.Merge("out", "one", "two");

        Assert.StartsWith("Not finished: part 2/2", Assert.Single(shop.Warnings));
    }

    [Fact]
    public void A_part_that_was_not_run_again_is_named_with_the_setting()
    {
        shop.Run($"{Bodies}particles = 50", "one", new(1, 2));
        shop.Run($"{Bodies}particles = 60", "two", new(2, 2));

        shop.Merge("out", "one", "two");

        Assert.Matches("^Part 1/2 in .* ran an earlier form .*particles from 50 to 60", Assert.Single(shop.Warnings));
        Assert.All(shop.Tables("out"), line => Assert.StartsWith("a: ", line));
    }

    private static string Lo(string m0, string energy, int refine, string name = "lo") =>
        $"[[map]]\nname = '{name}'\nmethod = 'lo'\nm0 = {m0}\nenergy = {energy}\nrefine = {refine}\n";

    private sealed record GrowingSweep
    {
        public int Refine { get; private init; }

        public string Text =>
            Lo(
                $"[{string.Join(", ", M0s.Select(m0 => Invariant($"{m0}")))}]",
                "{ from = -0.1, to = 0.3, count = 4 }",
                Refine
            )
            + "[[map]]\nname = 'bodies'\nmethod = 'n-body'\nm0 = [0.3, 0.8]\nenergy = 0.1\nt_max = 5\n"
            + $"realisations = {Realisations}\nvary.particles = [{string.Join(", ", Particles)}]";

        private ImmutableArray<double> M0s { get; init; } = [0.2, 0.9];

        private ImmutableArray<int> Particles { get; init; } = [40];

        private int Realisations { get; init; } = 2;

        public GrowingSweep Grown(Random random) =>
            random.Next(4) switch
            {
                0 => this with { M0s = M0s.Add(random.Next(101) / 100.0) },
                1 => this with { Particles = Particles.Add(random.Next(10, 80)) },
                2 => this with { Realisations = Realisations + 1 },
                _ => this with { Refine = Math.Min(Refine + 1, 3) },
            };
    }
}
