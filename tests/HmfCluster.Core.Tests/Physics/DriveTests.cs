using System.Text.Json;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Tests.Reference;

namespace HmfCluster.Core.Tests.Physics;

public class DriveTests
{
    private static readonly GridPoint Point = new(0.6m, 0.05m);

    /// <summary>No corner falls on a step's end by chance.</summary>
    private static readonly Setting.Table Awkward = new([(0.37, 0), (1.91, 1), (3.3, 1), (3.3, -0.5), (6.2, 0.3)]);

    public static TheoryData<string> Dynamics => ["vlasov", "vlasov-markers", "vlasov-grid", "n-body"];

    [Fact]
    public void The_settled_rows_of_the_reference_are_mostly_ok_and_then_right()
    {
        var rows = ReferenceRow
            .Of("drives.csv")
            .Where(row => row["spread"] <= 0.01)
            .Select(row => (Row: row, Result: MethodOf("vlasov", row).Solve(row.Point)))
            .ToList();
        var trusted = rows.FindAll(one => one.Result.Status == PointStatus.Ok);

        Assert.InRange((double)trusted.Count / rows.Count, 0.85, 1);
        Assert.All(trusted, one => Assert.Equal(one.Row["m_net"], one.Result.Column("m_net").Value, 0.015));
        Assert.All(trusted, one => Assert.Equal(one.Row["m_abs"], one.Result.Column("m_abs").Value, 0.015));
    }

    [Theory]
    [InlineData("vlasov-markers")]
    [InlineData("vlasov-grid")]
    public void The_first_swing_is_the_references(string name) =>
        Assert.All(ReferenceRow.Of("drives.csv").Where(row => row.Text("kind") is "quench" or "periodic"), row =>
            Assert.Equal(
                row["m_t5"],
                MethodOf(name, row, ("t_max", 5)).SolveWithHistory(row.Point).Magnetisation[^1],
                0.003
            )
        );

    [Theory]
    [InlineData("vlasov", 0.002)]
    [InlineData("vlasov-markers", 0.001)]
    [InlineData("vlasov-grid", 0.001)]
    [InlineData("n-body", 0.005)]
    [InlineData("pendula", 1e-7)]
    [InlineData("lynden-bell", 1e-9)]
    [InlineData("equilibrium", 1e-9)]
    public void A_quench_is_its_shifted_point_in_the_stronger_field(string name, double tolerance)
    {
        (string, Setting)[] window = Dynamics.Contains(name) ? [("t_max", 40), ("average_from", 20)] : [];

        var quenched = Method.Create(name, [("field", 0.1), ("drive", 0.3), .. window]).Solve(Point);
        var shifted = Method.Create(name, [("field", 0.4), .. window]).Solve(new(0.6m, 0.05m - 0.3m * 0.6m));

        Assert.Equal(PointStatus.Ok, quenched.Status);
        Assert.All(["m_net", "temperature", "m2_abs"], column =>
            Assert.Equal(shifted.Column(column).Value, quenched.Column(column).Value, tolerance)
        );
        Assert.Equal(shifted.MQss.Value, quenched.Column("m_mean").Value, tolerance);
        Assert.Equal(-0.3 * 0.6, quenched.Column("work").Value, tolerance);
        Assert.Null(quenched.Column("state"));
    }

    /// <summary>A drive of second order would gain a factor of 4 from half the step.</summary>
    [Theory]
    [InlineData("vlasov-markers", 0, 0.4)]
    [InlineData("vlasov-markers", 0.5, 0.4)]
    [InlineData("n-body", 0, 0.4)]
    [InlineData("n-body", 0.5, 0.2)]
    public void The_energy_less_the_work_is_kept_to_fourth_order(string name, double coupling2, double dt)
    {
        // It acts after the opening, whose short steps leave only rounding.
        var late = new Setting.Table([(20.37, 0), (21.91, 1), (23.3, 1), (23.3, -0.5), (26.2, 0.3), (33.1, 1)]);
        (string, Setting)[] keys =
        [
            ("family", "equilibrium"),
            ("coupling_2", coupling2),
            ("drive", 1.5),
            ("drive_shape", late),
            ("drive_frequency", 0.7),
            ("t_max", 60),
            ("average_from", 30),
        ];
        (string, Setting)[] one = name == "n-body" ? [("realisations", 1)] : [];
        double DriftAt(double step) =>
            Method.Create(name, [("dt", step), .. keys, .. one]).Solve(new(0, -0.3m)).EnergyDrift.Value;

        Assert.InRange(DriftAt(dt) / DriftAt(dt / 2), 8, double.PositiveInfinity);
    }

    /// <summary>The series' own m and field give the work a second time.</summary>
    [Theory]
    [MemberData(nameof(Dynamics))]
    public void The_work_is_what_the_energy_gains(string name)
    {
        var ramp = new Setting.Table([(2, 0), (30, 1)]);
        var trace = Method.Create(name, ("drive", 0.5), ("drive_shape", ramp), ("t_max", 40)).Trace(Point);
        var m = trace.Column("m");
        var field = trace.Column("field");

        var work = Enumerable.Range(1, m.Length - 1).Sum(k => -(m[k] + m[k - 1]) / 2 * (field[k] - field[k - 1]));

        var result = trace.Result;
        var meanSquareM = Math.Pow(result.MQss.Value, 2) + Math.Pow(result.MStd.Value, 2);
        var energy = (result.Column("temperature").Value - meanSquareM) / 2 - 0.5 * result.Column("m_mean").Value;
        Assert.Equal(work, result.Column("work").Value, 0.003);
        Assert.Equal(0.05 + result.Column("work").Value, energy, 3e-4);
        Assert.InRange(result.EnergyDrift.Value, 0, 1e-4);
    }

    [Theory]
    [MemberData(nameof(Dynamics))]
    public void The_fastest_drive_is_followed_and_barely_moves_the_state(string name)
    {
        (string, Setting)[] keys = [("t_max", 5), ("average_from", 3)];

        var shaken = Method.Create(name, [("drive", 1), ("drive_frequency", 100), .. keys]).Solve(Point);

        Assert.Equal(PointStatus.Ok, shaken.Status);
        Assert.Equal(Method.Create(name, keys).Solve(Point).MQss.Value, shaken.MQss.Value, 0.003);
    }

    [Fact]
    public void A_resonant_drive_that_leaves_the_momentum_box_is_doubtful()
    {
        var method = Method.Create("vlasov-grid", ("drive", 2), ("drive_frequency", 2.5), ("p_max", 3), ("t_max", 30));

        Assert.Equal(PointStatus.Doubtful, method.Solve(Point).Status);
    }

    [Fact]
    public void The_small_work_of_a_weak_periodic_drive_is_refined_for()
    {
        var method = Method.Create("vlasov", ("family", "equilibrium"), ("drive", 0.01), ("drive_frequency", 1.2));

        var result = method.Solve(new(0, 0));

        Assert.InRange(result.Column("work_error").Value, 1e-4, 1e-3);
        Assert.Equal(0.0040, result.Column("work").Value, 5e-4);
    }

    [Fact]
    public void A_pulse_that_is_over_leaves_a_state() =>
        Assert.Equal(
            2,
            Method
                .Create("vlasov", ("drive", 0.1), ("drive_shape", new Setting.Table([(5, 1), (6, 0)])))
                .Solve(Point)
                .Column("state")
        );

    [Fact]
    public void A_driven_run_goes_on_from_every_save_with_the_same_bits()
    {
        var method = Driven("n-body", ("particles", 200_000), ("realisation", 1));

        var (result, turns) = NBody.Ensembles.SavedAtEveryTurn(method, Point);

        Assert.InRange(turns, 5, int.MaxValue);
        Assert.Equal(method.Solve(Point), result);
    }

    [Theory]
    [InlineData("pendula", "drive_frequency", 1, "only a constant drive")]
    [InlineData("pendula", "drive", -1, "at least 0")]
    [InlineData("lo", "drive", 0.1, "drive")]
    [InlineData("vlasov", "drive_frequency", 101, "between 0 and 100")]
    public void A_drive_that_a_method_cannot_follow_is_refused(string name, string key, double value, string message) =>
        Assert.Contains(message, Assert.Single(MethodCatalog.Standard.Build(name, [(key, value)]).Errors).Message);

    [Fact]
    public void The_keys_at_their_defaults_are_no_part_of_the_definition() =>
        Assert.Equal(
            Method.Create("vlasov").Definition,
            Method
                .Create("vlasov", ("drive", 0), ("drive_frequency", 0), ("drive_shape", new Setting.Table([(0, 1)])))
                .Definition
        );

    private static Method Driven(string name, params (string, Setting)[] more) =>
        Method.Create(
            name,
            [("drive", 0.4), ("drive_shape", Awkward), ("drive_frequency", 0.7), ("t_max", 8), .. more]
        );

    internal static Method MethodOf(string name, ReferenceRow row, params (string, Setting)[] more)
    {
        var corners = JsonSerializer.Deserialize<double[][]>(row.Text("drive_shape"));
        return Method.Create(
            name,
            [
                ("family", row.Text("family")),
                ("drive", row["drive"]),
                ("drive_shape", new Setting.Table([.. corners.Select(corner => (corner[0], corner[1]))])),
                ("drive_frequency", row["drive_frequency"]),
                .. more,
            ]
        );
    }
}
