using HmfCluster.Core.Dynamics;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Simd;
using HmfCluster.Core.Vlasov;
using HmfCluster.Core.Vlasov.Grid;

namespace HmfCluster.Core.Tests.Vlasov;

public class GridStatusTests
{
    [Theory]
    [InlineData("waterbag")]
    [InlineData("gaussian-waterbag")]
    [InlineData("gaussian")]
    [InlineData("gaussian-bimodal")]
    public void The_discrete_start_has_the_points_m0_and_energy(string family)
    {
        var method = Method.Create("vlasov-grid", ("family", family), ("t_max", 0.01));
        var starts = Family.Read(new([("family", family)]));
        var random = new Random(3);
        foreach (
            var point in Enumerable
                .Range(0, 25)
                .Select(_ => new GridPoint(random.Next(1, 980) / 1000m, random.Next(-300, 500) / 1000m))
                .Concat([new(0.005m, 0.5m), new(0.979m, -0.469m)])
                .Where(point => Model.Standard.MeanSquareP(point) > 0.02m)
        )
        {
            var start = starts.At(point, Model.Standard);
            var fastest = start.P.Quantile(1 - GridStart.NegligibleMass);
            var mesh = new Mesh(256, 512, Mesh.BoxFor(Model.Standard, start.SpeedOf(fastest)));
            using var flow = new GridFlow(mesh, GridStart.On(mesh, start, fastest), 0.1, 0.1, Lanes.Fastest);
            var seen = new Stepper(flow, Model.Standard, Splitting.Strang).Observe();

            Assert.Equal(PointStatus.Ok, method.Solve(point).Status);
            Assert.Equal((double)point.M0, seen.M.X, 1e-6);
            Assert.Equal((double)point.Energy, Model.Standard.Energy(seen), 1e-6);
        }
    }

    [Fact]
    public void Mass_and_energy_hold_over_a_whole_run()
    {
        var trace = Method
            .Create("vlasov-grid", ("family", "gaussian-bimodal"), ("n_theta", 100), ("n_p", 250))
            .Trace(new(0.8m, 0.3m));
        Assert.All(trace.Column("mass"), mass => Assert.Equal(1, mass, 1e-5));
        Assert.All(trace.Column("energy"), energy => Assert.Equal(0.3, energy, 1e-3));
    }

    [Theory]
    [InlineData("waterbag", 0.3, -0.02, 1.2, "mass left the box")]
    [InlineData("gaussian-bimodal", 0.5, 0.3, 2.5, "cuts off the start's tail")]
    [InlineData("waterbag", 0.999, 0, 3, "under-resolved start")]
    [InlineData("waterbag", 0.5, -0.1249, 3, "under-resolved start")]
    public void A_lost_tail_or_an_unresolved_start_is_doubtful(
        string family,
        double m0,
        double energy,
        double pMax,
        string cause
    )
    {
        var result = Method
            .Create("vlasov-grid", ("family", family), ("p_max", pMax), ("t_max", 20))
            .Solve(new((decimal)m0, (decimal)energy));
        Assert.Equal(PointStatus.Doubtful, result.Status);
        Assert.Contains(cause, result.Note);
    }

    [Fact]
    public void A_step_too_long_for_the_dynamics_is_shortened() =>
        Assert.Equal(0.7175, Method.Create("vlasov-grid", ("dt", 2)).MQss(0.95m, -0.1m), 0.005);

    [Fact]
    public void A_grid_too_coarse_to_keep_the_energy_is_doubtful() =>
        Assert.Contains(
            "energy drifted",
            Method.Create("vlasov-grid", ("n_theta", 16), ("n_p", 16)).Solve(new(0.7m, -0.15m)).Note
        );

    [Fact]
    public void The_error_estimate_is_an_option_that_leaves_the_value_alone()
    {
        var plain = Method.Create("vlasov-grid").Solve(new(0.95m, -0.1m));
        var estimated = Method.Create("vlasov-grid", ("estimate_error", true)).Solve(new(0.95m, -0.1m));
        Assert.Null(plain.Error);
        Assert.Equal(plain.MQss, estimated.MQss);
        Assert.InRange(estimated.Error.Value, Math.Abs(estimated.MQss.Value - 0.7175) / 2, 0.01);
    }

    [Theory]
    [InlineData("strang", 512)]
    [InlineData("force-gradient", 512)]
    [InlineData("force-gradient", 128)]
    public void A_damped_start_does_not_come_back_at_the_recurrence_time(string splitting, int nP)
    {
        var trace = Method
            .Create("vlasov-grid", ("family", "gaussian"), ("splitting", splitting), ("n_p", nP))
            .Trace(new(0.1m, 0.5m));
        Assert.All(trace.Column("m").Skip(100), m => Assert.Equal(0, m, 1e-4));
    }

    [Fact]
    public void Two_thin_beams_are_unresolved_however_far_apart()
    {
        (double, double)[] beams = [(-1.01, 0), (-1, 1), (-0.99, 0), (0.99, 0), (1, 1), (1.01, 0)];
        var result = Method.Create("vlasov-grid", ("p_table", beams), ("t_max", 1)).Solve(new(0.5m, 0.1m));
        Assert.StartsWith("under-resolved start", result.Note);
    }

    [Fact]
    public void Naming_the_default_splitting_keeps_the_definition() =>
        Assert.Equal(
            Method.Create("vlasov-grid").Definition,
            Method.Create("vlasov-grid", ("splitting", "Strang")).Definition
        );
}
