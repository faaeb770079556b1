using MathNet.Numerics.Statistics;
using static HmfCluster.Core.Tests.NBody.Ensembles;

namespace HmfCluster.Core.Tests.NBody;

public class EnsembleColumnTests
{
    [Theory]
    [InlineData("m_net")]
    [InlineData("m_mean")]
    [InlineData("work")]
    public void The_error_of_a_column_is_its_own_standard_error(string name)
    {
        var method = Ensemble(("particles", 100), ("drive", -0.05), ("drive_frequency", 0.1));
        var point = new GridPoint(0.6m, 0.1m);
        var values = method.Members().Select(member => member.Solve(point).Column(name).Value).ToList();

        var error = method.Layout.NumberColumns.Single(column => column.Name == name).ErrorIn(method.Solve(point));

        Assert.Equal(values.StandardDeviation() / Math.Sqrt(values.Count), error.Value, 1e-12);
    }

    [Fact]
    public void One_realisation_says_that_it_has_no_error() =>
        Assert.Contains(
            "no error estimate",
            Ensemble(("particles", 100), ("realisations", 1)).Solve(new(0.5m, 0)).Note
        );

    [Theory]
    [InlineData(50, 0.1)]
    [InlineData(200, 0.2)]
    public void A_small_wandering_cluster_is_magnetised(int particles, double energy)
    {
        var method = Ensemble(
            ("family", "equilibrium"),
            ("particles", particles),
            ("average_from", 1000),
            ("t_max", 4000)
        );

        Assert.Equal(2, method.Solve(new(0, (decimal)energy)).Column("state"));
    }
}
