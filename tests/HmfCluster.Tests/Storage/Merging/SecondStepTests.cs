using HmfCluster.Core;
using HmfCluster.Core.Methods;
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
        void Run(Part part, int batches, GrowingSweep form = null)
        {
            var name = part is null ? "out" : $"part{part.Number}";
            foreach (var (definition, point) in shop.Run((form ?? sweep).Text, name, part, batches))
                Assert.True(solved.Add((part is null ? "out" : "parts", definition, point)), $"{point} twice");
            started.UnionWith(part is null ? [] : [name]);
        }

        List<Part> InAnyOrder() => [.. parts.OrderBy(_ => random.Next())];

        for (var step = 0; step < 14; step++)
        {
            var batches = random.Next(2) == 0 ? random.Next(6) : int.MaxValue;
            var choice = random.Next(5);
            if (choice < 2)
                sweep = sweep.Grown(random);
            else if (choice == 2)
                Run(part: null, batches);
            else if (choice == 3 || started.Count == 0)
                InAnyOrder().FindAll(_ => random.Next(4) > 0).ForEach(part => Run(part, batches));
            else
                shop.Merge("out", started.OrderBy(_ => random.Next()).ToList());
        }

        // One part still has the file from before the last edit, and finishes last.
        var earlier = sweep;
        shop.Edit(earlier.Text);
        sweep = sweep with { Comment = "# edited" };
        sweep = sweep.Grown(random);
        var order = InAnyOrder();
        order[1..].ForEach(part => Run(part, int.MaxValue));
        Run(order[0], int.MaxValue, earlier);
        shop.Warnings.Clear();
        shop.Merge("out", started);
        Assert.All(shop.Warnings.Where(line => line.StartsWith("Part", StringComparison.Ordinal)), line =>
            Assert.StartsWith($"Part {order[0]} ", line)
        );

        Run(order[0], int.MaxValue);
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

    [Theory]
    [InlineData("[0.1, 0.2]", "[0.1, 0.2, 0.3, 0.4]", 4)]
    [InlineData("[0.1, 0.2, 0.3, 0.4]", "[0.1, 0.2]", 2)]
    [Trait("Category", "Slow")]
    public async Task The_sweep_file_that_was_changed_last_counts_whichever_part_ends_last(
        string before,
        string after,
        int rows
    )
    {
        File.SetLastWriteTime(shop.Folder.Write("old.toml", Lo(before, "0", 0)), DateTime.Now.AddHours(-1));
        shop.Folder.Write("new.toml", Lo(after, "0", 0));
        (await Programs.Hmf(shop.Folder, "run", "new.toml", "--part", "1/2", "--out", "one")).Expect(0);
        (await Programs.Hmf(shop.Folder, "run", "old.toml", "--part", "2/2", "--out", "two")).Expect(0);

        shop.Merge("out", "one", "two");

        Assert.Matches("^Part 2/2 in .* ran an earlier form", Assert.Single(shop.Warnings));
        Assert.Equal(1 + rows, shop.Tables("out").Count);
    }

    [Fact]
    public void A_map_of_another_sweep_stays_in_a_merge_and_a_removed_one_is_named()
    {
        shop.Run(Lo("0.5", "0", 0, "a") + Lo("0.6", "0", 0, "gone") + "threshold = 0.1", "a1", new(1, 1));
        shop.Run(Bodies.Replace("'a'", "'b'"), "b1", new(1, 1));
        shop.Merge("all", "a1", "b1");
        shop.Run(Lo("0.5", "0", 0, "a"), "a1", new(1, 1));
        shop.Warnings.Clear();

        shop.Merge("all", "a1");

        Assert.Equal(["a", "b"], shop.Tables("all").Select(line => line.Split(':')[0]).Distinct());
        Assert.StartsWith("Map gone is no longer", Assert.Single(shop.Warnings));
    }

    [Fact]
    public void The_tables_of_two_merged_sweeps_get_labels_of_their_own()
    {
        shop.Run(Bodies + "drive = 0.1\nvary.drive_shape = [[[0, 0], [1, 1]], [[0, 0], [2, 1]]]", "one");
        shop.Run(Bodies + "drive = 0.1\nvary.drive_shape = [[[0, 0], [3, 1]], [[0, 0], [4, 1]]]", "two");

        shop.Merge("out", "one", "two");

        var merged = CheckpointReader.ReadMaps(shop.Folder["out"], MethodCatalog.Standard)[0].Variation;
        Assert.Equal(["table 1", "table 2", "table 3", "table 4"], merged.Keys[0].Values.Select(value => value.Label));
    }

    [Theory]
    [InlineData("[0.7, 0.8]", true)]
    [InlineData("[0.1, 0.2, 0.3]", false)]
    [Trait("Category", "Slow")]
    public async Task A_stopped_sweep_whose_grid_moves_first_gets_its_tables(string m0, bool hasMoved)
    {
        shop.Run(Lo("[0.1, 0.2]", "[0, 0.1]", 0), "out", batches: 1);
        var stopped = shop.Tables("out");
        File.Delete(shop.Folder["out/lo.csv"]);
        shop.Folder.Write("s.toml", Lo(m0, "[0, 0.1]", 0));

        (await Programs.Hmf(shop.Folder, "run", "s.toml", "--out", "out")).Expect(0);

        var table = shop.Folder["out/superseded/1/lo.csv"];
        Assert.Equal(
            hasMoved ? stopped : null,
            File.Exists(table) ? File.ReadLines(table).Select(line => $"lo: {line}") : null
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

        public string Comment { get; init; } = "";

        public string Text =>
            Lo(
                $"[{string.Join(", ", M0s.Select(m0 => Invariant($"{m0}")))}]",
                "{ from = -0.1, to = 0.3, count = 4 }",
                Refine
            )
            + Invariant($"threshold = {Threshold}\n")
            + "[[map]]\nname = 'shapes'\nmethod = 'vlasov-markers'\n"
            + "markers = 64\nm0 = 0.5\nenergy = [0, 0.1]\nt_max = 5\n"
            + Invariant($"vary.threshold = [0.01, {Threshold}]\ndrive = 0.1\n")
            + $"vary.drive_shape = [{string.Join(", ", Pulses.Select(end => $"[[0, 1], [{end}, 1], [{end}, 0]]"))}]\n"
            + "[[map]]\nname = 'bodies'\nmethod = 'n-body'\nm0 = [0.3, 0.8]\nenergy = 0.1\nt_max = 5\n"
            + Invariant($"threshold = {Threshold}\n{Comment}\n")
            + $"realisations = {Realisations}\nvary.particles = [{string.Join(", ", Particles)}]";

        private ImmutableArray<double> M0s { get; init; } = [0.2, 0.9];

        private ImmutableArray<int> Particles { get; init; } = [40];

        private double Threshold { get; init; } = 0.05;

        private ImmutableArray<int> Pulses { get; init; } = [1];

        private int Realisations { get; init; } = 2;

        public GrowingSweep Grown(Random random) =>
            random.Next(7) switch
            {
                0 => this with { M0s = M0s.Add(random.Next(101) / 100.0) },
                1 => this with { Particles = Particles.Add(random.Next(10, 80)) },
                2 => this with { Realisations = Realisations + 1 },
                3 => this with { Threshold = random.Next(2, 90) / 100.0 },
                4 => this with { M0s = [.. M0s.Skip(1), random.Next(101) / 100.0] },
                5 => this with { Pulses = [.. Pulses.TakeLast(2), Pulses[^1] + 1] },
                _ => this with { Refine = Math.Min(Refine + 1, 3) },
            };
    }
}
