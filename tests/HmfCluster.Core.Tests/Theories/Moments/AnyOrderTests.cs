using HmfCluster.Core.Tests.Reference;
using HmfCluster.Core.Theories.Moments;

namespace HmfCluster.Core.Tests.Theories.Moments;

public class AnyOrderTests
{
    [Fact]
    public void With_the_papers_settings_orders_2_and_4_are_lo_and_nlo()
    {
        foreach (
            var point in ReferenceRow
                .All("moments.csv")
                .Select<string, GridPoint>(line => new ReferenceRow("moments.csv", line).Point)
        )
        {
            Assert.Equal(Method.Create("lo").Solve(point), Method.Create("moments", ("order", 2)).Solve(point));
            Assert.Equal(
                Method.Create("nlo").Solve(point),
                Method.Create("moments", ("order", 4), ("kurtosis_theta", 1), ("kurtosis_p", 3)).Solve(point)
            );
        }
    }

    [Theory]
    [InlineData(0.7, -0.15, 0.7822, 0.7819, 0.7817)]
    [InlineData(0.95, -0.1, 0.7403, 0.7363, 0.7348)]
    [InlineData(0.6, 0.05, 0.5625, 0.5531, 0.5470)]
    [InlineData(0.8, 0.1, 0.4578, 0.3841, 0.0)]
    public void Orders_4_6_and_8_match_an_independent_solver(double m0, double energy, params double[] expected)
    {
        for (var i = 0; i < expected.Length; i++)
            Assert.Equal(
                expected[i],
                Method.Create("moments", ("order", 4 + 2 * i), ("damping", 1)).MQss((decimal)m0, (decimal)energy),
                1e-4
            );
    }

    [Fact]
    public void Undamped_orders_approach_the_vlasov_dynamics_at_early_times()
    {
        var point = new GridPoint(0.7m, -0.15m);
        var exact = Method.Create("vlasov-markers", ("markers", 65536), ("dt", 0.25), ("t_max", 1)).Trace(point).MAt(1);
        var errors = new[] { 2, 6, 12 }
            .Select(order =>
                Math.Abs(Method.Create("moments", ("order", order), ("damping", 0)).Trace(point).MAt(1) - exact)
            )
            .ToArray();
        Assert.True(errors[1] < errors[0] / 10 && errors[2] < errors[1] / 10, string.Join(' ', errors));
    }

    [Theory]
    [InlineData(6)]
    [InlineData(8)]
    [InlineData(12)]
    public void A_blow_up_under_weak_damping_is_never_an_ok_zero(int order)
    {
        var method = Method.Create("moments", ("order", order), ("damping", 0.05));
        var results = (
            from i in Enumerable.Range(0, 6)
            from j in Enumerable.Range(-4, 8)
            select method.Solve(new(i / 5m, j / 20m))
        ).ToList();
        Assert.Contains(results, result => result.Status == PointStatus.Diverged);
        Assert.DoesNotContain(results, result => result is { Status: PointStatus.Ok, MQss: < 0.3 });
    }

    [Fact]
    public void The_moment_theory_tells_the_families_apart() =>
        Assert.NotEqual(
            Method.Create("moments", ("family", "gaussian")).MQss(0.7m, 0),
            Method.Create("moments", ("family", "waterbag")).MQss(0.7m, 0),
            0.002
        );

    [Fact]
    public void A_dip_through_the_wall_between_two_samples_is_found()
    {
        // (t − 0.3)² − 1e-6 is positive at every quarter of the step.
        Assert.Equal(0.299, Wall.FirstHit([0.09 - 1e-6, -0.6, 1], 1).Value, 1e-12);
        Assert.Null(Wall.FirstHit([0.09 + 1e-6, -0.6, 1], 1));
    }

    [Fact]
    public void A_bounce_is_not_found_twice() => Assert.Equal(0.01, Wall.FirstHit([-1e-17, 0.01, -1], 1).Value, 1e-12);
}
