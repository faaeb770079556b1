using static HmfCluster.Core.Tests.NBody.Ensembles;

namespace HmfCluster.Core.Tests.NBody;

[Trait("Category", "Slow")]
public class LongRunTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    public void A_long_run_ends_at_equilibrium(double field)
    {
        var finite = Ensemble(("field", field), ("particles", 250), ("t_max", 1_500_000), ("average_from", 100_000))
            .Solve(Homogeneous);

        // The finite size shifts m by about 1/N.
        Assert.Equal(
            Method.Create("equilibrium", ("field", field)).Solve(Homogeneous).MQss.Value,
            finite.MQss.Value,
            3 * finite.Error.Value + 1.0 / 250
        );
        Assert.InRange(finite.Error.Value, 0, 0.003);
    }

    [Fact]
    public void The_energy_holds_for_ten_million_time_units()
    {
        var result = Ensemble(("particles", 64), ("realisations", 1), ("t_max", 1e7)).Solve(Homogeneous);

        Assert.Equal(PointStatus.Ok, result.Status);
        Assert.InRange(result.EnergyDrift.Value, 0, 1e-4);
    }
}
