using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using HmfCluster.Core.Vlasov;

namespace HmfCluster.Core.Tests.States;

public class StateTests
{
    [Theory]
    [InlineData(0.6, 0.05, PointState.Magnetised)]
    [InlineData(0.9, 0.4, PointState.Oscillating)]
    [InlineData(0.1, 0.3, PointState.Homogeneous)]
    internal void A_million_particles_agree_with_vlasov_in_every_column(double m0, double energy, PointState state)
    {
        var point = new GridPoint((decimal)m0, (decimal)energy);
        var vlasov = Method.Create("vlasov").Solve(point);
        var finite = Method.Create("n-body", ("particles", 1e6), ("realisations", 1)).Solve(point);

        Assert.All([vlasov, finite], result => Assert.Equal((int)state, result.Column("state")));
        foreach (var column in (string[])["m_net", "m_abs", "m2_abs", "temperature"])
            Assert.Equal(vlasov.Column(column).Value, finite.Column(column).Value, 0.01);
        Assert.Equal(vlasov.Column("m_abs").Value, finite.MQss.Value, 0.01);
        Assert.Equal(1, finite.Column("kurtosis").Value / vlasov.Column("kurtosis").Value, 0.02);
    }

    [Theory]
    [InlineData("vlasov-markers")]
    [InlineData("vlasov-grid")]
    public void Each_single_solver_sees_two_clusters_pass_through_each_other(string name)
    {
        var result = Method.Create(name).Solve(new(0.9m, 0.4m));

        Assert.Equal((int)PointState.Oscillating, result.Column("state"));
        Assert.Equal(result.MQss, result.Column("m_net"));
        Assert.Equal(0.121, result.Column("m_abs").Value, 0.015);
    }

    [Fact]
    public void The_noise_of_a_small_system_is_no_state()
    {
        var result = Method.Create("n-body", ("particles", 250)).Solve(new(0, 0.19m));

        Assert.InRange(result.Column("m_abs").Value, 2 * Model.DefaultThreshold, 0.2);
        Assert.Equal((int)PointState.Homogeneous, result.Column("state"));
    }

    [Theory]
    [InlineData(0.6, 0.05, 100, 1e5)]
    [InlineData(1, 0.19, 1000, 2000)]
    public void A_cluster_that_wanders_is_magnetised_in_every_column(double m0, double energy, int n, double tMax)
    {
        var method = Method.Create("n-body", ("particles", n), ("realisations", 1), ("t_max", tMax));

        var result = method.Solve(new((decimal)m0, (decimal)energy));

        Assert.True((Phases.PhaseOf(result) == PointState.Magnetised));
        Assert.InRange(result.Column("m_net").Value, double.Hypot(0.05, 3 / Math.Sqrt(n)), result.MQss.Value);
        Assert.Equal(result.Column("m_net"), Phases.NetM(result));
    }

    [Fact]
    public void Only_a_window_in_which_a_cluster_can_wander_has_the_corrected_numerics()
    {
        Assert.Equal(3, Method.Create("n-body", ("t_max", 590)).NumericsVersion);
        Assert.Equal(4, Method.Create("n-body", ("t_max", 600)).NumericsVersion);
    }

    [Theory]
    [InlineData(0.3, 0.3, "magnetised", "")]
    [InlineData(0.055, 0.2, "magnetised", "oscillating")]
    [InlineData(0.01, 0.2, "oscillating", "")]
    [InlineData(0.01, 0.045, "homogeneous", "oscillating")]
    [InlineData(0.01, 0.041, "homogeneous", "")]
    public void A_state_within_twice_its_error_of_another_says_so(double net, double size, string state, string rival)
    {
        var result = PointResult.Ok(net).WithState(Model.Standard, [new(new(net, 0.004), new(size, 0.004))]);

        Assert.Equal(state, ((PointState)result.Column("state")).Word());
        Assert.Equal(rival == "" ? "" : $"the state is undecided: it may be {rival}", result.Note);
        Assert.Equal(state == "magnetised" && rival != "", Phases.IsUndecided(result));
    }

    [Fact]
    public void A_field_leaves_the_state_empty_and_the_other_columns_filled()
    {
        var result = Method.Create("vlasov", ("field", 0.1)).Solve(new(0.5m, 0.1m));

        Assert.Null(result.Column("state"));
        Assert.NotNull(result.Column("kurtosis"));
    }

    [Fact]
    public void Above_the_transition_the_kurtosis_tells_the_lifetime()
    {
        var result = Method
            .Create("n-body", ("particles", 100), ("realisations", 96), ("follow_until", 1e5), ("relax_by", "kurtosis"))
            .Solve(new(0, 0.35m));

        // The reference median has as many realisations, and so as large an error.
        Assert.Equal(3800, result.Column("lifetime").Value, 2 * Math.Sqrt(2) * result.Column("lifetime_error").Value);
        Assert.InRange(result.Column("lifetime_error").Value, 50, 400);
    }

    [Fact]
    public void A_state_that_only_may_oscillate_has_a_decided_phase()
    {
        var result = PointResult.Ok(0).WithState(Model.Standard, [new(new(0, 0.004), new(0.048, 0.004))]);

        Assert.True(Phases.IsStateUndecided(result));
        Assert.False(Phases.IsUndecided(result));
    }

    [Theory]
    [InlineData(0.001, 0.002)]
    [InlineData(0.03, 0.03)]
    public void The_error_of_m_abs_is_the_larger_of_its_own_and_that_of_m_qss(double own, double expected)
    {
        var result = FlowRun.WithState(PointResult.Ok(0, error: 0.002), Model.Standard, ColumnValues.None, [own]);

        Assert.Equal(expected, result.Column("m_abs_error"));
    }

    [Fact]
    public void A_tight_cluster_of_a_few_particles_is_more_than_noise() =>
        Assert.Equal(
            (int)PointState.Magnetised,
            Method.Create("n-body", ("particles", 8)).Solve(new(0.98m, -0.46m)).Column("state")
        );

    [Fact]
    public void Rounding_gives_a_frozen_state_no_kurtosis() =>
        Assert.Null(
            PointResult.Ok(1).Predicting(Model.Standard, temperature: 1e-16, meanFourthP: 1e-20).Column("kurtosis")
        );
}
