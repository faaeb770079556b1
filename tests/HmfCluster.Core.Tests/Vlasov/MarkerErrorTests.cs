namespace HmfCluster.Core.Tests.Vlasov;

public class MarkerErrorTests
{
    [Fact]
    public void A_tolerance_refines_until_it_is_met()
    {
        var point = new GridPoint(0.95m, -0.1m);
        var refined = Method.Create("vlasov-markers", ("markers", 1000), ("tolerance", 1e-3)).Solve(point);
        Assert.True(Method.Create("vlasov-markers", ("markers", 1000)).Solve(point).Error > 1e-3);
        Assert.Equal(PointStatus.Ok, refined.Status);
        Assert.InRange(refined.Error.Value, 0, 1e-3);
        Assert.Equal(0.7175, refined.MQss.Value, 2e-3);
    }

    [Fact]
    public void A_tolerance_out_of_reach_is_doubtful()
    {
        var result = Method
            .Create("vlasov-markers", ("markers", 4096), ("tolerance", 1e-5), ("max_markers", 20_000))
            .Solve(new(0.8m, 0.1m));
        Assert.Equal(PointStatus.Doubtful, result.Status);
        Assert.Matches("not converged: .* 16384 markers", result.Note);
    }

    [Fact]
    public void The_estimate_leaves_the_value_alone() =>
        Assert.Equal(
            Method.Create("vlasov-markers").MQss(0.8m, 0.1m),
            Method.Create("vlasov-markers", ("estimate_error", false)).MQss(0.8m, 0.1m)
        );

    [Fact]
    public void The_ground_state_stays_put()
    {
        var result = Method.Create("vlasov-markers").Solve(new(1, -0.5m));
        Assert.Equal(1, result.MQss.Value, 1e-6);
        Assert.Equal(0, result.MStd.Value, 1e-6);
    }
}
