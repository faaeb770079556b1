using System.Globalization;
using System.Text.RegularExpressions;

namespace HmfCluster.Core.Tests.Vlasov;

public class CrossCheckedTests
{
    private static readonly Method Vlasov = Method.Create("vlasov");

    [Theory]
    [InlineData(0, 0.085, 4)]
    [InlineData(0.015, 0.09, 5)]
    public void A_barely_stable_waterbag_stays_homogeneous(double m0, double energy, int maxLevel)
    {
        var result = Method.Create("vlasov", ("max_level", maxLevel)).Solve(new((decimal)m0, (decimal)energy));
        Assert.Equal(PointStatus.Ok, result.Status);
        Assert.InRange(result.MQss.Value, 0, 0.01);
    }

    [Fact]
    public void A_barely_unstable_waterbag_magnetises() => Assert.Equal(0.46, Vlasov.MQss(0, 0.08m), 0.02);

    [Fact]
    public void A_chaotic_point_is_doubtful_with_the_range_that_the_solvers_span()
    {
        var result = Method.Create("vlasov", ("max_level", 2)).Solve(new(0.97m, 0.19m));
        var range = Regex.Match(
            result.Note,
            @"^not converged: the solvers and their errors span (\S+) to (\S+); raise max_level;"
        );
        var ends = range
            .Groups.Values.Skip(1)
            .Select(end => double.Parse(end.Value, CultureInfo.InvariantCulture))
            .ToList();

        Assert.Equal(PointStatus.Doubtful, result.Status);
        Assert.InRange(result.MQss.Value, ends[0], ends[1]);
        Assert.Equal(result.MQss.Value + 2 * result.Error.Value, ends[1], 0.001);
    }

    [Fact]
    public void A_capped_level_meets_the_same_rules_as_any_other()
    {
        // Both solvers end near 0 by chance, and the value is 0.057.
        var byChance = Method
            .Create("vlasov", ("family", "gaussian-bimodal"), ("max_level", 1))
            .Solve(new(0.72m, 0.394m));
        var withoutGrid = Method.Create("vlasov", ("max_level", 1)).Solve(new(1, -0.2m));

        Assert.Equal(PointStatus.Doubtful, byChance.Status);
        Assert.Equal(0.057, byChance.MQss.Value, 2 * byChance.Error.Value);
        Assert.StartsWith("no grid holds this start", withoutGrid.Note);
    }

    [Fact]
    public void A_smaller_tolerance_is_met()
    {
        var point = new GridPoint(0.95m, -0.1m);
        var result = Method.Create("vlasov", ("tolerance", 0.001)).Solve(point);
        Assert.True(Vlasov.Solve(point).Error > 0.001);
        Assert.Equal(PointStatus.Ok, result.Status);
        Assert.InRange(result.Error.Value, 0, 0.001);
        Assert.Equal(0.7175, result.MQss.Value, 0.001);
    }

    [Fact]
    public void No_tolerance_makes_a_large_estimate_ok()
    {
        var result = Method.Create("vlasov", ("tolerance", 1), ("max_level", 1)).Solve(new(0, 0.085m));
        Assert.True(result.Error > 0.05);
        Assert.Equal(PointStatus.Doubtful, result.Status);
    }

    [Theory]
    [InlineData(1, -0.2)]
    [InlineData(0.5, -0.125)]
    public void A_start_that_no_grid_holds_is_checked_by_a_second_lattice(double m0, double energy)
    {
        var point = new GridPoint((decimal)m0, (decimal)energy);
        var trace = Vlasov.Trace(point);
        Assert.Equal(PointStatus.Unsupported, Method.Create("vlasov-grid").Solve(point).Status);
        Assert.Equal(PointStatus.Ok, trace.Result.Status);
        Assert.NotEqual(trace.Column("m")[^1], trace.Column("m_markers")[^1]);
        Assert.Equal(
            Method.Create("vlasov-markers", ("markers", 200_000)).Solve(point).MQss.Value,
            trace.Result.MQss.Value,
            0.003
        );
    }

    [Fact]
    public void The_result_is_the_mean_of_the_two_traced_runs()
    {
        var trace = Vlasov.Trace(new(0.6m, 0.05m));
        double Mean(string column) => trace.Column(column).Skip(500).Average();
        Assert.Equal((Mean("m") + Mean("m_markers")) / 2, trace.Result.MQss.Value, 2e-4);
        Assert.Equal(5, trace.Snapshots.Length);
    }

    [Fact]
    public void The_deviation_has_no_lattice_noise()
    {
        // Small oscillations, which the markers' noise would double.
        GridPoint[] points = [new(0.5m, -0.05m), new(0.7m, -0.15m), new(0.05m, 0.3m), new(0.1m, 0.4m)];
        double Deviation(string name) =>
            points.Sum(point => Method.Create(name, ("family", "gaussian-waterbag")).Solve(point).MStd.Value);
        var ofFineGrid = Deviation("vlasov-grid");

        Assert.InRange(Deviation("vlasov-markers") / ofFineGrid, 1.5, 3);
        Assert.InRange(Deviation("vlasov") / ofFineGrid, 0.7, 1.3);
    }

    [Fact]
    public void The_deviation_keeps_an_oscillation_that_a_coarse_grid_damps()
    {
        var point = new GridPoint(0.6m, 0.05m);
        var fine = Method.Create("vlasov-grid", ("splitting", "force-gradient")).Solve(point).MStd.Value;
        var coarse = Method
            .Create("vlasov-grid", ("splitting", "force-gradient"), ("n_theta", 48), ("n_p", 96))
            .Solve(point)
            .MStd.Value;
        Assert.InRange(coarse, 0, fine / 4);
        Assert.InRange(Vlasov.Solve(point).MStd.Value, fine / 2, 3 * fine / 2);
    }

    [Fact]
    public void A_long_run_keeps_a_state_that_a_few_thousand_markers_lose() =>
        Assert.InRange(Method.Create("vlasov", ("t_max", 6000)).MQss(0.3m, 0.15m), 0, 0.01);

    [Fact]
    public void A_run_too_long_for_the_highest_level_is_doubtful()
    {
        var result = Method.Create("vlasov", ("t_max", 5000), ("max_level", 1)).Solve(new(0.9m, -0.3m));
        Assert.Equal(PointStatus.Doubtful, result.Status);
        Assert.Contains("raise max_level", result.Note);
    }

    [Fact]
    public void The_definition_names_the_versions_of_both_solvers() =>
        Assert.Matches(
            """^{"method": "vlasov", "numerics": \d+,"""
                + """ "parts": {"vlasov-grid": \d+, "vlasov-markers": \d+}, "settings": """,
            Vlasov.Definition
        );

    [Fact]
    public void A_narrow_start_on_which_the_solvers_agree_by_chance_is_doubtful() =>
        Assert.Equal(
            PointStatus.Doubtful,
            Method.Create("vlasov", ("family", "gaussian-waterbag")).Solve(new(0.941m, 0.169m)).Status
        );

    [Fact]
    public void An_oscillation_that_only_one_solver_has_stays_out_of_the_deviation()
    {
        // The coarse grid makes it at the careful steps of a tolerance below the default.
        var careful = Method.Create("vlasov", ("tolerance", 0.0099)).Solve(new(0.05m, 0.106m));

        Assert.InRange(Vlasov.Solve(new(0.05m, 0.106m)).MStd.Value, 0.013, 0.015);
        Assert.InRange(careful.MStd.Value, 0.013, 0.015);
        Assert.Contains("m_std is rough", careful.Note);
    }
}
