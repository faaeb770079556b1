using HmfCluster.Core.Methods;
using HmfCluster.Core.NBody;
using HmfCluster.Core.Tracing;
using static HmfCluster.Core.Tests.NBody.Ensembles;

namespace HmfCluster.Core.Tests.Measurements;

public class ParticleMeterTests
{
    private static readonly GridPoint Point = new(0.6m, 0.05m);
    private static readonly Setting All = new Setting.Texts(["frequency", "series", "lyapunov", "diffusion"]);

    /// <summary>The expected values are from a solver in double precision.</summary>
    [Theory]
    [InlineData(100, 0, 0.170)]
    [InlineData(100, 0.2, 0.229)]
    [InlineData(100, 1.5, 0.147)]
    [InlineData(1000, -0.1, 0.126)]
    [InlineData(1000, 0.5, 0.107)]
    [InlineData(10_000, 1.5, 0.037)]
    [Trait("Category", "Slow")]
    public void The_exponent_of_a_thermal_state_is_the_known_one(int particles, double energy, double expected)
    {
        var method = Ensemble(
            ("family", "equilibrium"),
            ("particles", particles),
            ("average_from", 1000),
            ("t_max", 6000),
            ("measure", "lyapunov")
        );

        var result = method.Solve(new(0, (decimal)energy));

        var error = result.Column("lyapunov_error").Value;
        Assert.InRange(error, 1e-4, 0.005);
        Assert.Equal(expected, result.Column("lyapunov").Value, Math.Max(0.005, 3 * error));
    }

    /// <summary>The second harmonic alone is the standard model in 2θ, running twice as fast.</summary>
    [Fact]
    public void The_second_harmonic_has_twice_the_exponent()
    {
        var method = Ensemble(
            ("family", "equilibrium"),
            ("coupling", 0),
            ("coupling_2", 1),
            ("particles", 100),
            ("average_from", 500),
            ("t_max", 3000),
            ("measure", "lyapunov")
        );

        Assert.Equal(2 * 0.229, method.Solve(new(0, 0.2m)).Column("lyapunov").Value, 0.01);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(100)]
    public void Free_flight_has_the_exponent_2_and_no_chaos(double energy)
    {
        var result = Ensemble(("coupling", 0), ("measure", All)).Solve(new(0.3m, (decimal)energy));

        Assert.Equal(2, result.Column("diffusion_exponent").Value, 1e-6);
        Assert.Equal(0, result.Column("lyapunov").Value, 1e-4);
        Assert.Contains("lyapunov is too small for a run this short", result.Note);
    }

    [Theory]
    [InlineData(0, 20_000)]
    [InlineData(15_000, 20_000)]
    [InlineData(0, 300)]
    public void Two_particles_read_as_regular(double from, double to)
    {
        var method = Ensemble(("particles", 2), ("average_from", from), ("t_max", to), ("measure", "lyapunov"));

        var result = method.Solve(new(0.8m, -0.1m));

        Assert.InRange(result.Column("lyapunov").Value, 0, 2 * result.Column("lyapunov_error").Value);
        Assert.Contains("may be 0", result.Note);
        Assert.False(method.KeepsEarlierResult(Point, result));
    }

    [Theory]
    [InlineData(296)]
    [InlineData(300)]
    [InlineData(304)]
    public void A_bounded_spread_has_the_exponent_0_wherever_the_window_ends(double tMax)
    {
        var method = Ensemble(("average_from", 250), ("t_max", tMax), ("measure", "diffusion"));

        Assert.Equal(0, method.Solve(new(0.99m, -0.489m)).Column("diffusion_exponent"));
    }

    /// <summary>The short step of the second run falls on t₀, and on every row.</summary>
    [Fact]
    public void Diffusion_starts_from_the_state_at_the_start_of_the_window()
    {
        double[] theta = [.. Enumerable.Range(0, 200).Select(i => 0.5 * (i + 0.5) / 200 - 0.25)];
        var sample = new Sample();
        Array.ForEach(theta, angle => sample.Add(angle, 0));
        PointTrace Traced(params (string, Setting)[] step)
        {
            (string, Setting)[] keys = [("average_from", 20.6), ("t_max", 60), ("series_every", 0.1)];
            var (method, point) = Ensemble([("measure", "diffusion"), .. keys, .. step]).From(sample);
            return method.Trace(point);
        }

        var usual = Traced();
        var fine = Traced(("dt", 0.05));

        Assert.All(Enumerable.Range(206, 20), row =>
            Assert.Equal(fine.Column("p_correlation")[row], usual.Column("p_correlation")[row], 0.01)
        );
        Assert.Equal(0.990, usual.Column("p_correlation")[207], 0.005);
        Assert.All(usual.Column("theta_spread").Skip(206), spread => Assert.InRange(spread, 0, 0.1));
    }

    [Fact]
    public void A_small_system_diffuses_in_the_long_run()
    {
        var method = Ensemble(("particles", 50), ("average_from", 1000), ("t_max", 1e5), ("measure", "diffusion"));

        Assert.Equal(1, method.Solve(new(0.5m, 0.1m)).Column("diffusion_exponent").Value, 0.15);
    }

    [Fact]
    public void The_spreads_second_derivative_is_twice_the_autocorrelation()
    {
        const double Spacing = 0.25;
        var method = Ensemble(
            ("family", "equilibrium"),
            ("particles", 100_000),
            ("average_from", 15),
            ("t_max", 40),
            ("series_every", Spacing),
            ("measure", "diffusion")
        );

        var trace = method.Trace(new(0, 0.1m));

        var spread = trace.Column("theta_spread");
        var correlation = trace.Column("p_correlation");
        Assert.Equal((double.NaN, 0, 1), (spread[59], spread[60], correlation[60]));
        Assert.All(Enumerable.Range(61, 60), row =>
            Assert.Equal(
                2 * correlation[row] * trace.Column("temperature")[60],
                (spread[row - 1] - 2 * spread[row] + spread[row + 1]) / (Spacing * Spacing),
                0.02
            )
        );
    }

    [Theory]
    [InlineData(20_000, 40, 0)]
    [InlineData(20_000, 40, 0.4)]
    [InlineData(20, 15_000, 0)]
    public void A_measured_run_moves_no_bit_and_goes_on_from_every_save(int particles, double tMax, double coupling2)
    {
        (string, Setting)[] keys =
        [
            ("particles", particles),
            ("realisation", 1),
            ("coupling_2", coupling2),
            ("drive", 0.2),
            ("drive_shape", new Setting.Table([(3.3, 0), (12.1, 1)])),
            ("average_from", 10),
            ("t_max", tMax),
        ];
        var method = Ensemble([("measure", All), .. keys]);

        var (result, turns) = SavedAtEveryTurn(method, Point);

        Assert.InRange(turns, 5, int.MaxValue);
        Assert.Equal(method.Solve(Point), result);
        var plain = Ensemble(keys).Solve(Point);
        Assert.Equal((plain.MQss, plain.EnergyDrift), (result.MQss, result.EnergyDrift));
        Assert.NotNull(result.Column("lyapunov"));
    }

    [Fact]
    public void Threads_move_no_bit()
    {
        var method = Ensemble(("particles", 600_000), ("realisation", 1), ("t_max", 5), ("measure", All));

        var backwards = method.SolveOn((count, work) => Parallel.For(0, count, i => work(count - 1 - i)), Point);

        Assert.Equal(method.Solve(Point), backwards);
    }

    [Fact]
    public void A_lifetime_leaves_the_windows_measurements_as_they_are()
    {
        (string, Setting)[] keys = [("particles", 200), ("realisation", 1), ("t_max", 1200), ("measure", All)];

        var followed = Ensemble([("follow_until", 3000), .. keys]).Trace(Point).Result;

        var plain = Ensemble(keys).Solve(Point);
        Assert.All(["lyapunov", "diffusion_exponent"], name => Assert.Equal(plain.Column(name), followed.Column(name)));
        Assert.Equal(plain.FurtherColumns.Series.ToArray(), followed.FurtherColumns.Series);
    }

    [Fact]
    public void Own_particles_are_measured_too()
    {
        var result = Ensemble(("coupling", 0), ("measure", All)).SolveFrom([0, 1, 2], [0.5, -1, 2]);

        Assert.Equal(2, result.Column("diffusion_exponent").Value, 1e-6);
    }

    [Fact]
    public void The_memory_and_the_save_count_the_arrays()
    {
        var plain = Ensemble(("particles", 1e7), ("realisation", 1));
        var measured = Ensemble(("particles", 1e7), ("realisation", 1), ("measure", All));

        Assert.Equal(32, (measured.ScratchBytes - plain.ScratchBytes) / 1e7, 0.1);
        Assert.Contains(
            "at most about",
            Assert.Single(MethodCatalog.Standard.Build("n-body", [("particles", 1e8), ("measure", All)]).Errors).Message
        );
    }
}
