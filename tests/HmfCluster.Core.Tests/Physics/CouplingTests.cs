using HmfCluster.Core.Methods;
using HmfCluster.Core.NBody;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Tests.Reference;

namespace HmfCluster.Core.Tests.Physics;

public class CouplingTests
{
    private static readonly string[] Dynamics = ["vlasov", "vlasov-markers", "vlasov-grid", "n-body"];

    public static TheoryData<string, double> Strengths => Combined([0.01, 0.3, 10]);

    [Fact]
    public void The_settled_rows_of_the_reference_are_mostly_ok_and_then_right()
    {
        var rows = ReferenceRow
            .Of("couplings.csv")
            .Where(row => row["spread"] <= 0.01)
            .Select(row => new SolvedRow(row, MethodOf("vlasov", row).Solve(row.Point)))
            .ToList();
        double Miss(SolvedRow row) =>
            Math.Max(row.Miss("m_net"), Math.Abs(row.Result.Column("m2_net").Value - row.Reference["m2_net"]));

        Assert.InRange(rows.Share(row => row.IsOk), 0.85, 1);
        Assert.InRange(rows.Where(row => row.IsOk).Share(row => Miss(row) <= 0.01), 0.95, 1);
        Assert.InRange(rows.Where(row => row.IsOk).Max(Miss), 0, 0.03);
    }

    [Theory]
    [InlineData("vlasov-markers")]
    [InlineData("vlasov-grid")]
    public void The_first_collapse_is_the_references_in_both_harmonics(string name) =>
        Assert.All(ReferenceRow.Of("couplings.csv").Where((_, k) => k % 12 == 0), row =>
        {
            var trace = MethodOf(name, row, ("t_max", 5)).Trace(row.Point, new() { SnapshotTimes = [6] });

            Assert.Equal(row["m_t5"], trace.Column("m")[^1], 0.003);
            Assert.Equal(row["m2_t5"], trace.Column("m2")[^1], 0.003);
        });

    [Theory]
    [MemberData(nameof(Strengths))]
    public void One_coupling_is_the_standard_model_at_another_energy_and_pace(string name, double coupling)
    {
        var standard = Solved(name, new(0.6m, -0.05m), pace: 1);

        var scaled = Solved(name, new(0.6m, -0.05m * (decimal)coupling), Math.Sqrt(coupling), ("coupling", coupling));

        AssertSame(name, standard, scaled, "m_net", coupling);
        Assert.Equal((int)PointState.Magnetised, scaled.Column("state"));
    }

    /// <summary>
    /// A waterbag from −a to a is one from −2a to 2a in the angle 2θ, and its m₂ is then that one's m.
    /// </summary>
    [Theory]
    [MemberData(nameof(Strengths))]
    public void The_second_harmonic_alone_is_the_standard_model_in_twice_the_angle(string name, double coupling)
    {
        const double Edge = 0.8;
        GridPoint Waterbag(double edge, decimal energy) =>
            new(Math.Round((decimal)(Math.Sin(edge) / edge), 12), energy);
        var standard = Solved(name, Waterbag(2 * Edge, -0.05m), pace: 1);

        var doubled = Solved(
            name,
            Waterbag(Edge, -0.05m * (decimal)coupling),
            2 * Math.Sqrt(coupling),
            ("coupling", 0),
            ("coupling_2", coupling)
        );

        AssertSame(name, standard, doubled, "m2_net", coupling);
    }

    [Theory]
    [InlineData("vlasov")]
    [InlineData("vlasov-markers")]
    [InlineData("vlasov-grid")]
    [InlineData("n-body")]
    public void The_strongest_repulsion_is_the_plain_one_at_another_energy_and_pace(string name)
    {
        var plain = Solved(name, new(0.6m, 0.3m), pace: 1, ("coupling", -1), ("coupling_2", -1));

        var strong = Solved(name, new(0.6m, 3), Math.Sqrt(10), ("coupling", -10), ("coupling_2", -10));

        Assert.Equal(PointStatus.Ok, strong.Status);
        Assert.Equal(plain.Column("m_abs").Value, strong.Column("m_abs").Value, 0.005);
        Assert.Equal(plain.Column("temperature").Value, strong.Column("temperature").Value / 10, 0.003);
    }

    [Theory]
    [InlineData("vlasov")]
    [InlineData("vlasov-markers")]
    [InlineData("vlasov-grid")]
    [InlineData("n-body")]
    public void Without_any_coupling_a_waterbag_streams_freely(string name)
    {
        var result = Method.Create(name, ("coupling", 0), ("t_max", 2), ("average_from", 1.999)).Solve(new(0.9m, 0.1m));

        var reach = 2 * Math.Sqrt(6 * 0.1);
        Assert.Equal(0.9 * Math.Sin(reach) / reach, result.MQss.Value, 0.005);
    }

    /// <summary>The cosine start has no m₂ of its own.</summary>
    [Fact]
    public void A_seed_lets_the_second_harmonic_grow_into_a_nematic_state()
    {
        var method = Method.Create("vlasov", ("family", "cosine"), ("coupling", 0.1), ("coupling_2", 1));

        var trace = method.Trace(new(0, 0.1m));

        Assert.Equal(1e-4, trace.Column("m2")[0], 2e-6);
        Assert.Equal((int)PointState.Nematic, trace.Result.Column("state"));
    }

    [Fact]
    public void A_wandering_pair_of_clusters_is_still_nematic_and_keeps_its_momentum()
    {
        (string, Setting)[] keys =
        [
            ("coupling", 0),
            ("coupling_2", 1),
            ("particles", 1000),
            ("t_max", 20_000),
            ("average_from", 100),
        ];

        var result = Method.Create("n-body", keys).Solve(new(0, 0.05m));

        Assert.Equal(PointStatus.Ok, result.Status);
        Assert.Equal((int)PointState.Nematic, result.Column("state"));
        Assert.Equal(result.Column("m2_abs").Value, result.Column("m2_net").Value, 0.03);
    }

    /// <summary>A waterbag of m0 = 2/π has m₂ = 0, and one of m0 = 1 has m₂ = 1.</summary>
    [Theory]
    [InlineData(0.63662, -0.2, true)]
    [InlineData(0.63662, -0.21, false)]
    [InlineData(1, -1, true)]
    [InlineData(1, -1.001, false)]
    public void Whether_a_point_is_physical_depends_on_the_m2_of_its_start(double m0, double energy, bool isPhysical) =>
        Assert.Equal(
            isPhysical,
            Method.Create("vlasov", ("coupling_2", 1)).IsPhysical(new((decimal)m0, (decimal)energy))
        );

    [Fact]
    public void A_drift_that_would_pass_elsewhere_is_doubtful_in_a_cold_repulsion()
    {
        var drift = new Drift(Energy: 1e-6, Momentum: 0);

        Assert.Null(drift.Doubt(Model.Standard.EnergyScale(0.0002)));
        Assert.NotNull(drift.Doubt(new Model(0, Coupling: -1).EnergyScale(0.0002)));
    }

    [Theory]
    [InlineData(0, 0.5, 0.5, 0.59457, 0.46223, 0.28358)]
    [InlineData(0.12, 0.5, 0.5, 0.22716, 0.16661, 0.27968)]
    [InlineData(0.1, 0.2, 0.8, 0, 0.44389, 0.35763)]
    [InlineData(0, 1, -0.5, 0.60149, 0.14965, 0.35060)]
    public void Equilibrium_is_the_state_of_highest_entropy(
        double energy,
        double first,
        double second,
        double m,
        double m2,
        double temperature
    )
    {
        var result = Method
            .Create("equilibrium", ("coupling", first), ("coupling_2", second))
            .Solve(new(0.5m, (decimal)energy));

        Assert.Equal(m, result.MQss.Value, 1e-5);
        Assert.Equal(m2, result.Column("m2_net").Value, 1e-5);
        Assert.Equal(temperature, result.Column("temperature").Value, 1e-5);
    }

    [Theory]
    [InlineData(-0.4999, 0)]
    [InlineData(0.249, 0)]
    [InlineData(0.26, 0)]
    [InlineData(0.4, 0.1)]
    public void Equilibrium_with_one_coupling_is_that_of_the_bessel_functions(double energy, double field) =>
        Assert.Equal(
            Method.Create("equilibrium", ("field", field)).MQss(1, (decimal)energy),
            Method.Create("equilibrium", ("coupling", 10), ("field", 10 * field)).MQss(1, 10 * (decimal)energy),
            1e-7
        );

    [Theory]
    [InlineData("lo")]
    [InlineData("nlo")]
    [InlineData("moments")]
    [InlineData("pendula")]
    [InlineData("lynden-bell")]
    public void Another_theory_refuses_couplings_and_names_a_method_that_takes_them(string name)
    {
        var errors = MethodCatalog.Standard.Build(name, [("coupling", 2), ("coupling_2", 1)]).Errors;

        Assert.Equal(2, errors.Count(error => error.Message.Contains("vlasov", StringComparison.Ordinal)));
        Assert.Equal(
            Method.Create(name).Definition,
            Method.Create(name, ("coupling", 1), ("coupling_2", 0)).Definition
        );
    }

    private static TheoryData<string, double> Combined(double[] couplings)
    {
        var data = new TheoryData<string, double>();
        foreach (var name in Dynamics)
            Array.ForEach(couplings, coupling => data.Add(name, coupling));
        return data;
    }

    private static Method MethodOf(string name, ReferenceRow row, params (string, Setting)[] more) =>
        Method.Create(
            name,
            [("family", row.Text("family")), ("coupling", row["coupling"]), ("coupling_2", row["coupling_2"]), .. more]
        );

    private static PointResult Solved(string name, GridPoint point, double pace, params (string, Setting)[] couplings)
    {
        (string, Setting)[] quick = name == "vlasov-grid" ? [("splitting", "force-gradient")] : [];
        return Method
            .Create(name, [("t_max", 40 / pace), ("average_from", 20 / pace), .. quick, .. couplings])
            .Solve(point);
    }

    private static void AssertSame(
        string name,
        PointResult standard,
        PointResult other,
        string column,
        double energyScale
    )
    {
        // Particles have a sample of their own at each point.
        var tolerance = name == "n-body" ? 0.005 : 0.002;
        Assert.Equal(PointStatus.Ok, other.Status);
        Assert.Equal(standard.Column("m_net").Value, other.Column(column).Value, tolerance);
        Assert.Equal(
            standard.Column("temperature").Value,
            other.Column("temperature").Value / energyScale,
            2 * tolerance
        );
    }
}
