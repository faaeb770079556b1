using HmfCluster.Core.Methods;

namespace HmfCluster.Core.Tests.InitialConditions;

public class ThermalStartTests
{
    [Theory]
    [InlineData("vlasov", -0.49, 0, 1, 0)]
    [InlineData("vlasov", 0.2, 0, 1, 0)]
    [InlineData("vlasov", 100, 0, 1, 0)]
    [InlineData("vlasov-grid", 0.1, 0.5, 1, 0)]
    [InlineData("vlasov-markers", 0, 0, 0.5, 0.5)]
    [InlineData("vlasov", 0.1, 0, 0.2, 0.8)]
    [InlineData("vlasov", 0, 0, 1, -0.5)]
    [InlineData("vlasov", 0.3, 0.5, -1, 0)]
    [InlineData("n-body", 0, 0, 0.5, 0.5)]
    [InlineData("n-body", -0.1, 0, 1, 0)]
    public void A_thermal_start_stays_in_the_equilibrium_of_its_model(
        string name,
        double energy,
        double field,
        double first,
        double second
    )
    {
        (string, Setting)[] keys =
        [
            ("family", "equilibrium"),
            ("field", field),
            ("coupling", first),
            ("coupling_2", second),
        ];
        var point = new GridPoint(0, (decimal)energy);
        var expected = Method.Create("equilibrium", keys).Solve(point);

        // The m of a finite system fluctuates in equilibrium, so it takes many to find its mean.
        (string, Setting)[] ensemble = name == "n-body" ? [("realisations", 64)] : [];
        var result = Method.Create(name, [("t_max", 30), ("average_from", 5), .. keys, .. ensemble]).Solve(point);

        Assert.Equal(PointStatus.Ok, result.Status);
        Assert.Equal(expected.MQss.Value, result.Column("m_net").Value, 0.003);
        Assert.Equal(expected.Column("m2_abs").Value, result.Column("m2_abs").Value, 0.01);
        Assert.Equal(1, result.Column("temperature").Value / expected.Column("temperature").Value, 0.01);
        Assert.Equal(3, result.Column("kurtosis").Value, 0.05);
    }

    [Theory]
    [InlineData("n-body")]
    [InlineData("pendula")]
    [InlineData("moments")]
    public void The_m0_of_the_point_is_ignored(string name)
    {
        var method = Method.Create(name, ("family", "equilibrium"));

        Assert.Equal(method.Solve(new(0, -0.2m)), method.Solve(new(0.3m, -0.2m)));
        Assert.Equal(0.81, method.MQss(0, -0.2m), 0.03);
    }

    [Fact]
    public void A_thermal_start_below_the_ground_state_is_unphysical() =>
        Assert.Equal(
            PointStatus.Unphysical,
            Method.Create("vlasov", ("family", "equilibrium")).Solve(new(0, -0.51m)).Status
        );

    [Fact]
    public void A_thermal_start_takes_no_shape_of_its_own() =>
        Assert.Contains(
            "the model fixes",
            Assert
                .Single(
                    MethodCatalog.Standard.Build("vlasov", [("family", "equilibrium"), ("p_shape", "uniform")]).Errors
                )
                .Message
        );
}
