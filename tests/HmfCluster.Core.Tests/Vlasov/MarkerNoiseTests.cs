namespace HmfCluster.Core.Tests.Vlasov;

public class MarkerNoiseTests
{
    [Theory]
    [InlineData("waterbag", 0, 0.085, 4096)]
    [InlineData("waterbag", 0.015, 0.09, 4096)]
    [InlineData("gaussian-waterbag", 0.03, 0.09, 4096)]
    [InlineData("waterbag", 0.005, 0.085, 16_384)]
    public void A_state_that_noise_tips_over_is_doubtful(string family, double m0, double energy, int markers)
    {
        var result = Method
            .Create("vlasov-markers", ("family", family), ("markers", markers))
            .Solve(new((decimal)m0, (decimal)energy));
        Assert.Equal(PointStatus.Doubtful, result.Status);
        Assert.Contains("use vlasov", result.Note);

        // The true value is 0.
        Assert.InRange(result.MQss.Value, 0.05, 3 * result.Error.Value);
    }

    [Fact]
    public void A_state_that_noise_tips_over_is_doubtful_without_an_estimate_too() =>
        Assert.StartsWith(
            "m grew from near zero",
            Method.Create("vlasov-markers", ("estimate_error", false)).Solve(new(0, 0.085m)).Note
        );

    [Fact]
    public void A_tolerance_refines_past_a_state_that_noise_tips_over() =>
        Assert.InRange(Method.Create("vlasov-markers", ("tolerance", 0.02)).MQss(0.015m, 0.09m), 0, 0.05);

    [Fact]
    public void A_true_instability_is_not_mistaken_for_it() =>
        Assert.Equal(PointStatus.Ok, Method.Create("vlasov-markers").Solve(new(0.005m, 0.04m)).Status);

    /// <summary>A narrow window makes the estimate large, with no other cause for doubt.</summary>
    [Theory]
    [InlineData("vlasov-markers", "tolerance", 1)]
    [InlineData("vlasov-markers", "markers", 4096)]
    [InlineData("vlasov-grid", "n_theta", 96)]
    public void An_estimate_above_the_phase_threshold_is_never_ok(string name, string key, double value)
    {
        (string, Setting)[] own = name == "vlasov-grid" ? [("n_p", 192), ("splitting", "force-gradient")] : [];
        (string, Setting)[] cap = key == "tolerance" ? [("max_markers", 4096)] : [];
        var method = Method.Create(
            name,
            [(key, value), ("estimate_error", true), ("average_from", 299.9), .. own, .. cap]
        );

        var uncertain = Enumerable
            .Range(0, 20)
            .Select(i => method.Solve(new(0.9m, 0.3m + 0.01m * i)))
            .Where(result => result.Error > 0.05)
            .ToList();

        Assert.Contains(uncertain, result =>
            result.Note.StartsWith("the error estimate is above", StringComparison.Ordinal)
        );
        Assert.DoesNotContain(uncertain, result => result.Status == PointStatus.Ok);
    }

    [Theory]
    [InlineData("vlasov-markers", "markers", 640)]
    [InlineData("vlasov-grid", "n_theta", 24)]
    [InlineData("vlasov-grid", "average_from", 299.9)]
    public void A_run_coarser_than_the_default_is_checked_even_without_an_estimate(
        string name,
        string key,
        double value
    )
    {
        var family = key == "average_from" ? "waterbag" : "gaussian";
        var result = Method
            .Create(name, (key, value), ("family", family), ("estimate_error", false))
            .Solve(new(0.5m, 0.4m));

        Assert.Equal(PointStatus.Doubtful, result.Status);
        Assert.StartsWith("these settings may be off by", result.Note);
        Assert.Null(result.Error);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_run_long_enough_for_the_markers_to_relax_is_doubtful(bool estimate)
    {
        var result = Method
            .Create("vlasov-markers", ("t_max", 4000), ("estimate_error", estimate))
            .Solve(new(0.8m, 0.05m));
        Assert.Equal(PointStatus.Doubtful, result.Status);
        Assert.Contains("relax like a finite system by t_max, which needs 8000: raise markers", result.Note);
    }

    [Fact]
    public void A_tolerance_adds_the_markers_that_a_long_run_needs() =>
        Assert.Equal(
            PointStatus.Ok,
            Method.Create("vlasov-markers", ("t_max", 4000), ("tolerance", 0.02)).Solve(new(0.9m, -0.3m)).Status
        );

    [Theory]
    [InlineData("gaussian", 0.8, -0.1, true)]
    [InlineData("waterbag", 0.5, 0.4, false)]
    public void The_note_says_when_the_deviation_is_mostly_noise(string family, double m0, double energy, bool isNoise)
    {
        var result = Method.Create("vlasov-markers", ("family", family)).Solve(new((decimal)m0, (decimal)energy));
        Assert.Equal(PointStatus.Ok, result.Status);
        Assert.Equal(isNoise, result.Note.Contains("m_std is within the markers' noise", StringComparison.Ordinal));
    }
}
