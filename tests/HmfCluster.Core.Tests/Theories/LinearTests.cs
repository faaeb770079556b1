using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Theories.Linear;

namespace HmfCluster.Core.Tests.Theories;

public class LinearTests
{
    private static readonly (double, double)[] TwoHumps = Table(1.7, 340, p =>
        Math.Exp(0.15 * p * p - 2.25 * Math.Pow(p, 4))
    );

    [Theory]
    [InlineData("gaussian-bimodal", 0.05, 0.46848, 0, 0.56015, 0.21210)]
    [InlineData("gaussian-bimodal", 0.1, 0.31554, 0.22787, 0.48048, 0.52676)]
    [InlineData("waterbag", 0.07, 0.28284, 0, 0, 0.52915)]
    [InlineData("gaussian", 0, 0.70711, 0, 1.18322, 0)]
    public void Both_modes_have_the_known_roots(
        string family,
        double energy,
        double rate,
        double frequency,
        double rate2,
        double frequency2
    )
    {
        double[] roots = [rate, frequency, rate2, frequency2];
        var result = Method.Create("linear", ("family", family), ("coupling_2", 0.7)).Solve(new(0, (decimal)energy));

        string[] columns = ["growth_rate", "frequency", "growth_rate_2", "frequency_2"];
        Assert.All(columns.Zip(roots), one => Assert.Equal(one.Second, result.Column(one.First).Value, 1e-5));
        Assert.Equal((PointStatus.Ok, null), (result.Status, result.MQss));
    }

    /// <summary>Langmuir waves at k λ = 0.5, the textbook's case of Landau damping: ω = 1.41566 − 0.15336i.</summary>
    [Fact]
    public void A_repulsive_gaussian_has_landaus_damping()
    {
        var result = Method.Create("linear", ("family", "gaussian"), ("coupling", -2)).Solve(new(0, 0.125m));

        Assert.Equal(-0.15336, result.Column("growth_rate").Value, 1e-5);
        Assert.Equal(1.41566, result.Column("frequency").Value, 1e-5);
    }

    [Theory]
    [InlineData("gaussian", 0.1, 1, 0)]
    [InlineData("waterbag", 0.06, 1, 0)]
    [InlineData("gaussian-bimodal", 0.05, 1, 0, 6.4)]
    [InlineData("gaussian", 0.2, 0.2, 1)]
    [InlineData("waterbag", 0.07, 0.2, 1)]
    public void The_grid_grows_at_that_rate_from_a_faint_start(
        string family,
        double energy,
        double first,
        double second,
        double from = 3.5
    )
    {
        (string, Setting)[] keys =
        [
            ("family", family),
            ("theta_shape", "cosine"),
            ("coupling", first),
            ("coupling_2", second),
        ];
        var point = new GridPoint(0, (decimal)energy);
        var rate = Method
            .Create("linear", keys)
            .Solve(point)
            .Column(second == 0 ? "growth_rate" : "growth_rate_2")
            .Value;
        double SizeAt(double time) =>
            Method
                .Create("vlasov-grid", [.. keys, ("average_from", time - 0.1), ("t_max", time)])
                .Solve(point)
                .Column(second == 0 ? "m_net" : "m2_net")
                .Value;

        // Over one e-folding, once the free streaming of the start has faded beside the mode.
        var grown = Math.Log(SizeAt((from + 1) / rate) / SizeAt(from / rate));

        Assert.Equal(1, grown, 0.01);
    }

    [Theory]
    [InlineData(1.0, 0.0130, 0.146)]
    [InlineData(1.06, 0.0272, 0.090)]
    public void A_table_has_its_weak_oscillating_root(double coupling, double rate, double frequency)
    {
        var result = Method.Create("linear", ("p_table", TwoHumps), ("coupling", coupling)).Solve(new(0, 0.11732m));

        Assert.Equal(rate, result.Column("growth_rate").Value, 1e-4);
        Assert.Equal(frequency, result.Column("frequency").Value, 1e-3);
    }

    [Fact]
    public void A_stable_table_has_no_damped_root_and_says_so()
    {
        var result = Method.Create("linear", ("p_table", TwoHumps), ("coupling", 0.94)).Solve(new(0, 0.11732m));

        Assert.Equal((0, null), (result.MQss, result.Column("growth_rate")));
        Assert.Contains("no damped roots", result.Note);
    }

    /// <summary>Nyquist's count and the search for a root are two ways, which must agree.</summary>
    [Fact]
    public void Every_instability_of_a_random_table_gets_its_root()
    {
        var random = new Random(7);
        var unstable = 0;
        for (var trial = 0; trial < 150; trial++)
        {
            double[] heights = [.. Enumerable.Range(0, 8).Select(_ => Math.Max(0, random.NextDouble() - 0.3)), 0.5];
            var table = Table(8, 16, p => heights[(int)Math.Round(Math.Abs(p))]);
            var method = Method.Create("linear", ("p_table", table), ("coupling", 4 * random.NextDouble() - 2));

            var result = method.Solve(new(0, random.Next(1, 400) / 1000m));

            Assert.Equal(result.MQss is null, result.Column("growth_rate") > 0);
            unstable += result.MQss is null ? 1 : 0;
        }

        Assert.InRange(unstable, 50, 150);
    }

    [Theory]
    [InlineData(0.8, 1e-7)]
    [InlineData(0, 0.4)]
    public void The_bimodal_response_is_its_tables_and_has_no_jump_at_the_axis(double x, double y)
    {
        var exact = Response.ForShape(new Shape.Bimodal());
        var table = Response.ForShape(new TableShape([.. Table(30, 4000, p => p * p * Math.Exp(-Math.Abs(p)))]));

        Assert.InRange((exact.At(new(x, y + 0.05)) - table.At(new(x, y + 0.05))).Magnitude, 0, 1e-3);
        Assert.InRange((exact.At(new(x + y, 1e-9)) - exact.At(new(x + y, -1e-9))).Magnitude, 0, 1e-6);
    }

    [Fact]
    public void A_stable_start_responds_to_a_field_and_a_clustered_one_is_unsupported()
    {
        var method = Method.Create("linear", ("family", "gaussian"), ("field", 0.001));

        Assert.Equal(0.001 / (4 * 0.5 - 1), method.MQss(0, 0.5m), 1e-9);
        Assert.Equal(PointStatus.Unsupported, method.Solve(new(0.011m, 0.5m)).Status);
    }

    [Fact]
    public void The_thresholds_are_those_of_the_closed_forms()
    {
        Assert.Equal(0.7 / 12, LinearSolver.ThresholdsOf(new Shape.Uniform())(new(0, 0.3, 0.7), 2).Value, 1e-6);
        Assert.Equal(0.3 / 4, LinearSolver.ThresholdsOf(new Shape.Gaussian())(new(0, 0.3, 0.7), 1).Value, 1e-5);
        Assert.Null(LinearSolver.ThresholdsOf(new Shape.Gaussian())(new(0, -1), 1));
    }

    /// <summary>The parabola 1 − p² is stable from ε = 0.15 up.</summary>
    [Theory]
    [InlineData(200)]
    [InlineData(201)]
    [InlineData(2000)]
    public void A_fine_table_has_the_threshold_of_its_curve(int pieces)
    {
        var method = Method.Create("linear", ("p_table", Table(1, pieces, p => 1 - p * p)));

        var (below, above) = (method.Solve(new(0, 0.147m)), method.Solve(new(0, 0.153m)));

        Assert.Equal((PointStatus.Ok, null), (below.Status, below.MQss));
        Assert.Equal((PointStatus.Ok, 0), (above.Status, above.MQss));
    }

    [Fact]
    public void A_coarse_table_is_doubtful_where_its_corners_decide()
    {
        var result = Method.Create("linear", ("p_table", Table(1, 10, p => 1 - p * p))).Solve(new(0, 0.17m));

        Assert.Equal(PointStatus.Doubtful, result.Status);
        Assert.Contains("corners", result.Note);
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(2, 0)]
    [InlineData(3, 0)]
    public void A_start_of_several_clusters_is_unsupported(int clusters, double second)
    {
        var table = Table(Math.PI, 240, theta => Math.Exp(3 * Math.Cos(clusters * theta)));

        var result = Method.Create("linear", ("theta_table", table), ("coupling_2", second)).Solve(new(0.01m, 0.5m));

        Assert.Equal(PointStatus.Unsupported, result.Status);
        Assert.Contains($"m{clusters} is", result.Note);
    }

    [Fact]
    public void The_waterbag_is_marginal_on_its_threshold()
    {
        var result = Method.Create("linear").Solve(new(0, 0.083333333333m));

        Assert.Equal((0, 0, ""), (result.Column("growth_rate"), result.Column("frequency"), result.Note));
    }

    private static (double, double)[] Table(double reach, int pieces, Func<double, double> density) =>
        [
            .. Enumerable
                .Range(0, pieces + 1)
                .Select(row => reach * (2 * row - pieces) / pieces)
                .Select(p => (p, density(p))),
        ];
}
