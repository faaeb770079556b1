using System.Globalization;
using HmfCluster.Core.Methods;
using HmfCluster.Storage;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Transitions;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests.Sweeps.Transitions;

public sealed class LocateTests : IDisposable
{
    private const string Map = "[[map]]\nname = 'a'\n";
    private const string Energies = "energy = { from = 0, to = 0.5, step = 0.025 }\n";
    private const string Gas = Map + "method = 'lynden-bell'\nthreshold = 0\n";

    private readonly Workshop shop = new();

    public static TheoryData<string> Reference { get; } =
    [
        .. File.ReadLines(
                Path.Combine(
                    Programs.Repository,
                    "tests",
                    "HmfCluster.Tests",
                    "Sweeps",
                    "Transitions",
                    "transitions.csv"
                )
            )
            .Skip(1),
    ];

    public void Dispose() => shop.Dispose();

    [Theory]
    [MemberData(nameof(Reference))]
    public void Each_transition_of_the_reference_is_bracketed_with_its_kind(string line)
    {
        var cells = line.Split(',');
        var keys = cells[1] == "" ? $"m0 = 0\ncoupling = {cells[2]}\ncoupling_2 = {cells[3]}" : $"m0 = {cells[1]}";
        var energy = decimal.Parse(cells[4], CultureInfo.InvariantCulture);

        var found = Search(
            $"{Map}method = '{cells[0]}'\n{keys}\nthreshold = 0\nenergy = {{ from = -0.1, to = 0.3, step = 0.03 }}\n"
                + "locate = 'energy'\nlocate_within = 1e-4"
        )[0];

        Assert.Equal((cells[6], ""), (found.Kind.Word(), found.Note));
        Assert.All([found.Low.X, found.High.X], end => Assert.InRange(end, energy - 2e-4m, energy + 2e-4m));
    }

    [Fact]
    public void Lynden_Bells_tricritical_point_is_named()
    {
        shop.Run(
            $"{Gas}{Energies}m0 = [0.1, 0.15, 0.18, 0.3, 0.75, 0.925]\nlocate = 'energy'\nlocate_within = 1e-5",
            "out"
        );

        Assert.Equal(
            "between m0 = 0.15 and 0.18, the transition turns from a jump into a continuous one: "
                + "that interval holds a tricritical point",
            Assert.Single(KindChange.Sentences(Stack("out")))
        );
    }

    [Theory]
    [InlineData("1e-3")]
    [InlineData("3e-4")]
    [InlineData("1e-4")]
    [InlineData("3e-5")]
    public void The_small_jumps_beside_the_tricritical_point_are_never_called_continuous(string within)
    {
        var found = Search(
            $"{Gas}{Energies}m0 = [0.13, 0.135, 0.14, 0.145, 0.15]\nlocate = 'energy'\nlocate_within = {within}"
        );

        Assert.Equal(5, found.Count(one => one.Kind != TransitionKind.Continuous));
    }

    [Theory]
    [InlineData("waterbag", 0, "jump", 0.082, 0.084)]
    [InlineData("waterbag", 0.05, "jump", 0.090, 0.094)]
    [InlineData("waterbag", 0.2, "jump unresolved", 0.114, 0.118)]
    [InlineData("gaussian-waterbag", 0.05, "jump", 0.088, 0.094)]
    [InlineData("gaussian-waterbag", 0.2, "continuous unresolved", 0.147, 0.149)]
    [InlineData("gaussian", 0.05, "continuous", 0.244, 0.246)]
    public void The_dynamics_has_its_known_transitions(string family, double m0, string kinds, double from, double to)
    {
        var found = Assert.Single(
            Search(
                FormattableString.Invariant(
                    $"{Map}method = 'vlasov'\nfamily = '{family}'\nm0 = {m0}\n{Energies}locate = 'energy'"
                )
            )
        );

        Assert.Contains(found.Kind.Word(), kinds);
        Assert.True((double)found.Low.X < to && (double)found.High.X > from && found.High.X - found.Low.X < 0.025m);
        Assert.Equal(
            found.Kind == TransitionKind.Continuous,
            found.Note.StartsWith("only the contour", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_search_along_a_key_interpolates_the_keys_in_step_and_lists_its_slices_in_order()
    {
        // With K₂ under half of K₁, the gas magnetises below ε = K₁/4.
        var found = Assert.Single(
            Search(
                $"{Map}method = 'equilibrium'\nm0 = 0\nenergy = 0.21\nthreshold = 0\nvary_together = true\n"
                    + "vary.coupling_2 = [0, 0.1, 0.3]\nvary.coupling = [1, 0.9, 0.7]\nlocate = 'coupling'"
            )
        );

        Assert.InRange(0.84m, found.Low.X, found.High.X);
        var slices = Stack("out")
            .TableSlices.Select(slice => (K1: slice.Map.Model.Coupling, K2: slice.Map.Model.Coupling2))
            .ToList();
        Assert.InRange(slices.Count, 9, 20);
        Assert.Equal(slices.OrderBy(slice => slice.K2), slices);
        Assert.All(slices, slice => Assert.Equal(1, slice.K1 + slice.K2, 1e-12));
        Assert.Equal(
            "m0,energy,along,low,high,kind,m_low,m_high,state_low,state_high,note,coupling_2,coupling,m2_low,m2_high",
            string.Join(',', TransitionTable.From(Stack("out"), new("coupling")).Header)
        );
    }

    [Fact]
    public void In_a_field_only_a_jump_remains()
    {
        var found = Search($"{Gas}{Energies}m0 = [0.03, 0.4]\nfield = 0.0005\nlocate = 'energy'");

        Assert.Equal((0.03m, TransitionKind.Jump), (Assert.Single(found).Low.Site.Point.M0, found[0].Kind));
    }

    [Theory]
    [InlineData(Gas + Energies + "m0 = [0.03, 0.4]\nrefine = 2\nlocate = 'energy'")]
    [InlineData(Gas + "energy = [0.1, 0.19]\nm0 = [0, 0.3, 0.6, 1]\nvary.field = [0, 0.001]\nlocate = 'm0'")]
    [InlineData(
        Map + "method = 'equilibrium'\nm0 = 0\nenergy = [0.1, 0.2]\nvary.coupling = [-1, 0.1, 2]\nlocate = 'coupling'"
    )]
    [InlineData(
        Map
            + "method = 'n-body'\nm0 = 0.9\nenergy = 0.3\nt_max = 20\nparticles = 3000\nrealisations = 3\n"
            + "vary.coupling = [0.5, 2, 4]\nlocate = 'coupling'"
    )]
    public void A_search_survives_parts_a_stop_and_a_merge_and_a_narrower_one_solves_only_what_is_new(string sweep)
    {
        var first = shop.Run(sweep, "whole");
        shop.RunInStoppedParts(sweep, "joined");
        var stopped = shop.Run(sweep, "stopped", batches: 20);

        Assert.Equal(first.Count, stopped.Count + shop.Run(sweep, "stopped").Count);
        Assert.NotEmpty(Stack("whole").Search.Added);
        Assert.All(["joined", "stopped"], name => Assert.Equal(shop.Tables("whole"), shop.Tables(name)));
        Assert.Equal(Rows("whole"), Rows("joined"));
        Assert.DoesNotContain(shop.Tables("whole"), line => line.Contains("unfinished"));
        Assert.Empty(shop.Run(sweep + "\nlocate_within = 1e-5", "whole").Intersect(first));
    }

    [Theory]
    [InlineData("m0 = 0.5\nlocate = 'm0'", "needs at least two values of m0")]
    [InlineData("m0 = 0.5\nlocate = 'field'", "must be one of energy, m0, in quotes")]
    [InlineData("m0 = 0.5\nlocate_within = 0.1", "has no effect without locate")]
    [InlineData("m0 = 0.5\nlocate = 'energy'\nlocate_within = 0", "must be a width")]
    [InlineData("m0 = 0.5\nvary.family = ['waterbag', 'gaussian']\nlocate = 'family'", "needs numbers")]
    public void A_search_that_cannot_be_is_refused_with_its_cause(string keys, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<InputException>(() =>
                    SweepFile.Parse($"{Map}method = 'vlasov'\n{Energies}{keys}", "", MethodCatalog.Standard)
                )
                .Message
        );

    [Fact]
    [Trait("Category", "Slow")]
    public async Task A_run_writes_the_table_and_the_figure_names_the_change_of_kind_and_plot_draws_the_lines()
    {
        shop.Folder.Write("s.toml", $"{Gas}{Energies}m0 = [0.05, 0.1, 0.3, 0.4]\nlocate = 'energy'");

        var log = (await Programs.Hmf(shop.Folder, "run", "s.toml", "--out", "out")).Expect(0).Log;
        (await Programs.Hmf(shop.Folder, "plot", "out", "--boundary", "a", "--out", "over.svg")).Expect(0);

        const string Change = "between m0 = 0.1 and 0.3, the transition turns";
        Assert.Contains(Change, log);
        Assert.Contains(Change, File.ReadAllText(shop.Folder["out/report.html"]));
        Assert.Equal(5, File.ReadLines(shop.Folder["out/transitions/a.csv"]).Count());
        Assert.All(["out/transitions/a.svg", "over.svg"], name =>
            Assert.Contains("#0072B2", File.ReadAllText(shop.Folder[name]))
        );
    }

    private IEnumerable<string> Rows(string name) =>
        TransitionTable.From(Stack(name), Stack(name).Map.Locate).Rows.Select(cells => string.Join(',', cells));

    private MapStack Stack(string name) => CheckpointReader.ReadMaps(shop.Folder[name], MethodCatalog.Standard)[0];

    private List<Transition> Search(string sweep)
    {
        shop.Run(sweep, "out");
        return [.. Stack("out").Search.Transitions];
    }
}
