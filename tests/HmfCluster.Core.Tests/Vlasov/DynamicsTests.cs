using System.Numerics;
using MathNet.Numerics.Statistics;

namespace HmfCluster.Core.Tests.Vlasov;

public class DynamicsTests
{
    /// <summary>Enough to keep the lattice's noise below a perturbation of 1e-4.</summary>
    private static readonly (string, Setting)[] ManyMarkers = [("markers", 1 << 19), ("estimate_error", false)];

    public static TheoryData<string> Solvers => ["vlasov-grid", "vlasov-markers"];

    [Theory]
    [InlineData("waterbag", 0.05, 0.44721, 8, 14)]
    [InlineData("gaussian", 0.125, 0.30600, 10, 18)]
    [InlineData("gaussian", 0.2, 0.11617, 12, 30)]
    [InlineData("gaussian", 0.4, -0.31543, 5, 8)]
    [Trait("Category", "Slow")]
    public void A_homogeneous_start_grows_or_decays_at_its_linear_rate(
        string family,
        double energy,
        double rate,
        double from,
        double to
    )
    {
        Method[] methods =
        [
            Method.Create("vlasov-grid", ("family", family), ("t_max", 30)),
            Method.Create("vlasov-markers", [("family", family), ("t_max", 30), .. ManyMarkers]),
        ];
        foreach (var trace in methods.Select(method => method.Trace(new(rate < 0 ? 0.005m : 0, (decimal)energy))))
            Assert.Equal(rate, Math.Log(trace.MAt(to) / trace.MAt(from)) / (to - from), 0.003);
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void A_stable_waterbag_rings_at_its_linear_frequency(string name)
    {
        // Free streaming adds a tail that fades as 1/t, so the line needs a long, tapered run; trapping shifts it
        // unless m is tiny.
        var trace = Method
            .Create(name, [("t_max", 75), .. name == "vlasov-markers" ? ManyMarkers : []])
            .Trace(new(0, 0.25m));
        double Line(double omega) =>
            trace
                .Column("t")
                .Zip(trace.Column("m"), (t, m) => (T: t, M: m * t * (75 - t)))
                .Aggregate(Complex.Zero, (sum, sample) =>
                    sum + Complex.FromPolarCoordinates(sample.M, omega * sample.T)
                )
                .Magnitude;
        Assert.Equal(Math.Sqrt(6 * 0.25 - 0.5), Enumerable.Range(500, 1000).Select(i => i * 0.001).MaxBy(Line), 0.003);
    }

    [Fact]
    public void The_grid_converges_faster_than_fourth_order_in_space_on_a_smooth_start()
    {
        static double At(int n) =>
            Method
                .Create("vlasov-grid", ("family", "gaussian"), ("n_theta", n), ("n_p", n), ("p_max", 4), ("t_max", 4))
                .Trace(new(0.8m, -0.1m))
                .MAt(4);
        var exact = At(512);
        Assert.True(Math.Abs(At(24) - exact) > 16 * Math.Abs(At(48) - exact), $"{At(24) - exact} {At(48) - exact}");
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void The_mean_and_deviation_are_those_of_the_series_in_the_window(string name)
    {
        var trace = Method.Create(name, ("t_max", 60), ("average_from", 20), ("dt", 0.3)).Trace(new(0.6m, 0.05m));
        var m = trace.Column("m").Skip(40).ToArray();
        double Mean(Func<double, double> g) => (m.Sum(g) - (g(m[0]) + g(m[^1])) / 2) / 80;
        Assert.Equal(81, m.Length);
        Assert.Equal(Mean(x => x), trace.Result.MQss.Value, 1e-4);
        Assert.Equal(Math.Sqrt(Mean(x => x * x) - Math.Pow(Mean(x => x), 2)), trace.Result.MStd.Value, 3e-4);
    }

    [Theory]
    [InlineData(0.75, -0.125)]
    [InlineData(0.98, -0.45)]
    public void A_small_deviation_is_that_of_the_series_too(double m0, double energy)
    {
        var trace = Method.Create("vlasov-markers").Trace(new((decimal)m0, (decimal)energy));
        var ofSeries = trace.Column("m").Skip(500).PopulationStandardDeviation();
        Assert.Equal(ofSeries, trace.Result.MStd.Value, 0.05 * ofSeries);
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void A_snapshot_has_the_mass_and_moments_of_its_flow(string name)
    {
        var trace = Method.Create(name, ("t_max", 12)).Trace(new(0.7m, -0.15m));
        Assert.Equal([0, 2, 10, 12], trace.Snapshots.Select(snapshot => snapshot.Time));
        foreach (var s in trace.Snapshots)
        {
            static double Mean(Core.Tracing.Histogram h, Func<double, double> g) =>
                h.Centres.Zip(h.Density).Sum(bin => g(bin.First) * bin.Second) * (h.Centres[1] - h.Centres[0]);
            var m = trace.MAt(s.Time);
            Assert.Equal(
                1,
                s.Density.Sum() * (s.Theta.Centres[1] - s.Theta.Centres[0]) * (s.P.Centres[1] - s.P.Centres[0]),
                1e-5
            );
            Assert.Equal(m, Mean(s.Theta, Math.Cos), 3e-3);
            Assert.Equal(-0.3 + m * m, Mean(s.P, p => p * p), 3e-3);
            Assert.Equal(-0.15 - m * m / 2, Mean(s.Energy, e => e), 3e-3);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.6)]
    public void The_density_of_e_is_smooth_for_a_smooth_start(double m0)
    {
        var start = Method
            .Create("vlasov", ("family", "gaussian"), ("t_max", 1))
            .Trace(new((decimal)m0, 0.4m))
            .Snapshots[0];

        // Past the separatrix it falls almost exponentially, so each bin is near the geometric mean of its neighbours.
        var tail = start.Energy.Density[20..60];
        Assert.All(Enumerable.Range(1, tail.Length - 2), bin =>
            Assert.Equal(1, tail[bin] / Math.Sqrt(tail[bin - 1] * tail[bin + 1]), 0.04)
        );
    }
}
