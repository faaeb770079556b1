using HmfCluster.Core.Physics;
using HmfCluster.Core.Tests.Reference;

namespace HmfCluster.Core.Tests.Physics;

public class FieldTests
{
    public static TheoryData<string> Rows => ReferenceRow.All("field.csv");

    public static IEnumerable<object[]> RowsAndSolvers =>
        from line in Rows.Cast<object[]>()
        from method in (string[])["vlasov", "vlasov-markers", "vlasov-grid"]
        select new[] { line[0], method };

    [Theory]
    [MemberData(nameof(RowsAndSolvers))]
    public void The_dynamics_matches_the_reference(string line, string name)
    {
        var row = new ReferenceRow("field.csv", line);
        (string, Setting)[] keys = [("family", row.Text("family")), ("field", row["field"])];

        var result = Method.Create(name, keys).Solve(row.Point);
        var early = Method.Create(name, [.. keys, ("t_max", 6)]).Trace(row.Point);

        Assert.Equal(PointStatus.Ok, result.Status);
        Assert.Equal(row["m_qss"], result.MQss.Value, 3 * row["spread"] + 0.01);
        Assert.Equal(row["m_t5"], early.MAt(5), 0.01);
        Assert.All(early.Column("energy"), energy => Assert.Equal(row["energy"], energy, 0.002));
    }

    [Theory]
    [MemberData(nameof(Rows))]
    public void Pendula_matches_the_reference(string line)
    {
        var row = new ReferenceRow("field.csv", line);
        var method = Method.Create("pendula", ("family", row.Text("family")), ("field", row["field"]));

        Assert.Equal(row["pendula"], method.Solve(row.Point).MQss.Value, 0.001);
    }

    [Theory]
    [MemberData(nameof(Rows))]
    public void Equilibrium_matches_the_reference(string line)
    {
        var row = new ReferenceRow("field.csv", line);

        Assert.Equal(
            row["equilibrium"],
            Method.Create("equilibrium", ("field", row["field"])).Solve(row.Point).MQss.Value,
            1e-4
        );
    }

    /// <summary>Trapping adds a share that goes as the root of the field, so the field is very weak.</summary>
    [Theory]
    [InlineData("vlasov-grid", "gaussian", 0.5, 1 / (2 * 1.0 - 1))]
    [InlineData("vlasov-grid", "waterbag", 0.25, 1 / (12 * 0.25 - 1))]
    [InlineData("pendula", "gaussian", 0.5, 1 / (2 * 1.0 - 1))]
    [InlineData("pendula", "waterbag", 0.25, 1 / (12 * 0.25 - 1))]
    public void A_homogeneous_state_has_the_linear_susceptibility(
        string name,
        string family,
        double energy,
        double expected
    )
    {
        const double Field = 2e-4;
        var m = Method.Create(name, ("family", family), ("field", Field)).MQss(0, (decimal)energy);

        Assert.Equal(expected, m / Field, 0.05 * expected);
    }

    [Fact]
    public void Lynden_Bell_has_the_waterbags_linear_susceptibility() =>
        Assert.Equal(0.5, Method.Create("lynden-bell", ("field", 1e-4)).MQss(0, 0.25m) / 1e-4, 0.005);

    [Fact]
    public void A_delta_start_mixes_to_equilibrium_in_a_field_too() =>
        Assert.Equal(
            Method.Create("equilibrium", ("field", 0.3)).MQss(1, 0.2m),
            Method.Create("lynden-bell", ("field", 0.3)).MQss(1, 0.2m),
            1e-6
        );

    [Theory]
    [InlineData("vlasov")]
    [InlineData("lynden-bell")]
    [InlineData("pendula")]
    [InlineData("equilibrium")]
    public void A_field_lowers_the_edge_of_the_unphysical_zone(string name)
    {
        var method = Method.Create(name, ("field", 0.2));

        Assert.NotNull(method.Solve(new(0.5m, -0.225m)).MQss);
        Assert.Equal(PointStatus.Unphysical, method.Solve(new(0.5m, -0.225000000001m)).Status);
    }

    [Theory]
    [InlineData("vlasov")]
    [InlineData("vlasov-grid")]
    [InlineData("lynden-bell")]
    [InlineData("nlo")]
    public void A_field_of_zero_leaves_the_definition_as_it_was(string name) =>
        Assert.Equal(Method.Create(name).Definition, Method.Create(name, ("field", 0)).Definition);

    [Theory]
    [InlineData("lo")]
    [InlineData("nlo")]
    [InlineData("moments")]
    public void The_moment_theories_refuse_a_field_and_say_why(string name) =>
        Assert.Contains(
            "symmetry",
            Assert.Throws<ArgumentException>(() => Method.Create(name, ("field", 0.1))).Message
        );

    [Fact]
    public void The_strongest_field_gives_what_independent_pendula_do()
    {
        var point = new GridPoint(0.5m, 1);
        var dynamics = Method.Create("vlasov", ("field", 10), ("family", "gaussian")).Solve(point);

        Assert.Equal(PointStatus.Ok, dynamics.Status);
        Assert.Equal(
            Method.Create("pendula", ("field", 10), ("family", "gaussian")).Solve(point).MQss.Value,
            dynamics.MQss.Value,
            0.01
        );
    }

    [Theory]
    [InlineData(-0.02, true)]
    [InlineData(-0.005, false)]
    [InlineData(0.005, false)]
    public void M_is_said_to_oppose_the_field_only_beyond_its_error(double m, bool isSaid) =>
        Assert.Equal(isSaid, new Model(0.1).ReversalRemark(m, uncertainty: 0.01) is not null);
}
