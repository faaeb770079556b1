using HmfCluster.Core.Tests.Reference;

namespace HmfCluster.Core.Tests.Theories;

public class EquilibriumTests
{
    [Fact]
    public void Every_row_of_the_reference_is_the_state_of_highest_entropy() =>
        Assert.All(ReferenceRow.Of("equilibria.csv"), row =>
        {
            var result = Thermal("equilibrium", row["coupling"], row["coupling_2"])
                .Solve(new(0, (decimal)row["energy"]));

            Assert.Equal(row["m"], result.MQss.Value, 0.002);
            Assert.Equal(row["m2_abs"], result.Column("m2_abs").Value, 0.002);
            Assert.Equal(row["temperature"], result.Column("temperature").Value, 0.002);
        });

    [Theory]
    [InlineData(-0.41, 0.1, 0.9, "m_qss", 0.7965)]
    [InlineData(-0.41, 0.1, 0.9, "temperature", 0.0709)]
    [InlineData(0.1, 1, -3, "m_qss", 0.4477)]
    [InlineData(0.01, -1, 0.2, "m2_abs", 0.5584)]
    [InlineData(-0.03, -10, 0.1, "m2_abs", 0.8871)]
    [InlineData(-0.03, -10, 0.1, "temperature", 0.0187)]
    public void A_weakly_bound_phase_is_found_and_the_dynamics_stays_in_it(
        double energy,
        double first,
        double second,
        string column,
        double expected
    )
    {
        var point = new GridPoint(0, (decimal)energy);

        Assert.Equal(expected, Thermal("equilibrium", first, second).Solve(point).Column(column).Value, 1e-4);
        Assert.Equal(
            expected,
            Thermal("vlasov", first, second, ("t_max", 30)).Solve(point).Column(column).Value,
            0.005
        );
    }

    [Theory]
    [InlineData(-0.0501, PointStatus.Unphysical)]
    [InlineData(-0.0499, PointStatus.Ok)]
    public void A_repulsive_model_has_a_thermal_state_down_to_its_ground_state(double energy, PointStatus status) =>
        Assert.Equal(status, Thermal("equilibrium", -10, 0.1).Solve(new(0, (decimal)energy)).Status);

    [Theory]
    [InlineData("equilibrium")]
    [InlineData("vlasov")]
    public void Only_the_rows_that_had_the_wrong_phase_are_solved_again(string name)
    {
        var method = Thermal(name, 0.1, 0.9);

        Assert.False(method.KeepsEarlierResult(new(0, -0.41m), PointResult.Ok(0)));
        Assert.True(method.KeepsEarlierResult(new(0, -0.1m), PointResult.Ok(0)));
    }

    private static Method Thermal(string name, double first, double second, params (string, Setting)[] more) =>
        Method.Create(name, [("family", "equilibrium"), ("coupling", first), ("coupling_2", second), .. more]);
}
