using System.Numerics;
using HmfCluster.Core.Mathematics;
using HmfCluster.Core.Tests.Reference;

namespace HmfCluster.Core.Tests.Measurements;

public class FrequencyTests
{
    private static readonly GridPoint Oscillating = new(0.717m, 0.272m);

    [Fact]
    public void Most_rows_of_the_reference_get_their_frequency()
    {
        var rows = ReferenceRow
            .Of("frequencies.csv")
            .Select(row => (Row: row, Result: Measuring("vlasov", ("family", row.Text("family"))).Solve(row.Point)))
            .ToList();
        var found = rows.FindAll(one => one.Result.Column("frequency") is not null);

        Assert.InRange((double)found.Count / rows.Count, 0.85, 1);
        Assert.All(found, one => Assert.Equal(one.Row["frequency"], one.Result.Column("frequency").Value, 0.02));
        Assert.All(found, one => Assert.Equal(1, one.Result.Column("amplitude").Value / one.Row["amplitude"], 0.2));
    }

    [Theory]
    [InlineData(0.3, 0)]
    [InlineData(1.234, 0.7)]
    [InlineData(3.9, 2)]
    public void A_pure_line_along_any_direction_is_found_between_the_bins(double frequency, double direction)
    {
        var along = Complex.FromPolarCoordinates(1, direction);
        Complex[] samples =
        [
            .. Enumerable.Range(0, 150).Select(i => 0.4 + 0.1 * Math.Cos(frequency * i * 0.7) * along),
        ];

        var line = Spectrum.From(samples, step: 0.7).Strongest();

        Assert.Equal(frequency, line.Frequency, 2e-4);
        Assert.Equal(0.1, line.Amplitude, 1e-4);
        Assert.Equal(1, line.Share, 0.01);
    }

    /// <summary>The last window is too long for one spectrum.</summary>
    [Theory]
    [InlineData("vlasov", 300)]
    [InlineData("vlasov-markers", 300)]
    [InlineData("vlasov-grid", 300)]
    [InlineData("n-body", 300)]
    [InlineData("n-body", 4000)]
    [Trait("Category", "Slow")]
    public void Free_particles_that_are_shaken_follow_the_drive(string name, double tMax)
    {
        (string, Setting)[] keys = name == "n-body" ? [("realisations", 1), ("average_from", 100)] : [];
        var shaken = Measuring(name, [("coupling", 0), ("drive", 3), ("drive_frequency", 4), ("t_max", tMax), .. keys]);

        var result = shaken.Solve(new(0, 0.05m));

        Assert.Equal(4, result.Column("frequency").Value, 0.005);
    }

    [Fact]
    public void A_faint_wave_on_a_waterbag_has_the_frequency_of_linear_theory()
    {
        var method = Measuring("vlasov-grid", ("theta_shape", "cosine"), ("t_max", 60), ("average_from", 20));

        var result = method.Solve(new(0.002m, 0.2m));

        Assert.Equal(Math.Sqrt(6 * 0.2 - 0.5), result.Column("frequency").Value, 0.005);
        Assert.Null(result.Column("frequency_error"));
    }

    [Theory]
    [InlineData("vlasov")]
    [InlineData("vlasov-markers")]
    [InlineData("vlasov-grid")]
    [InlineData("n-body")]
    public void The_noise_of_a_homogeneous_state_gets_none(string name) => Assert.All([0.12m, 0.15m, 0.4m], energy =>
        {
            var result = Measuring(name).Solve(new(0, energy));
            Assert.Null(result.Column("frequency"));
            Assert.Null(result.Column("amplitude"));
            Assert.Contains("no line of m(t) stands above the noise", result.Note);
        });

    [Fact]
    public void A_driven_line_below_the_noise_of_a_random_sample_is_found()
    {
        (string, Setting)[] model = [("family", "thermal"), ("coupling", 0.8), ("coupling_2", 0.2), ("drive", 0.05)];
        var method = Measuring("vlasov", [.. model, ("drive_frequency", 0.3), ("average_from", 100), ("t_max", 200)]);

        var result = method.Solve(new(0.6m, 0.1m));

        Assert.Equal(0.3, result.Column("frequency").Value, 0.002);
        Assert.Equal(0.031, result.Column("amplitude").Value, 0.002);
    }

    [Theory]
    [InlineData("vlasov", 0.005)]
    [InlineData("vlasov-markers", 0.005)]
    [InlineData("n-body", 0.05)]
    public void A_weak_drive_gives_its_line_though_the_cluster_wanders(string name, double drive)
    {
        var method = Measuring(
            name,
            ("family", "equilibrium"),
            ("drive", drive),
            ("drive_frequency", 0.5),
            ("average_from", 100)
        );

        Assert.Equal(0.5, method.Solve(new(0, 0.1m)).Column("frequency").Value, 0.003);
    }

    [Theory]
    [InlineData("vlasov", "max_level", 4)]
    [InlineData("vlasov-markers", "markers", 65_536)]
    [InlineData("n-body", "particles", 100_000)]
    public void No_step_aliases_the_line_of_two_thin_fast_beams(string name, string key, double value)
    {
        (double, double)[] half = [(1, 0), (7.95, 0), (8, 0.4), (8.05, 0)];
        (double, double)[] beams = [.. half.Select(row => (-row.Item1, row.Item2)).Order(), (0, 1), .. half];
        var method = Measuring(name, ("p_table", beams), ("average_from", 5), ("t_max", 30), (key, value));

        Assert.Equal(8.015, method.Solve(new(0.5m, 1.2m)).Column("frequency").Value, name == "n-body" ? 0.05 : 0.01);
    }

    [Fact]
    public void A_cluster_that_only_wanders_has_no_line()
    {
        var method = Measuring(
            "n-body",
            ("particles", 1000),
            ("realisations", 1),
            ("average_from", 100),
            ("t_max", 5000)
        );

        Assert.Null(method.Solve(new(1, 0.1m)).Column("frequency"));
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(-5)]
    public void A_common_speed_leaves_the_line_as_it_is(double speed)
    {
        double[] theta = [.. Enumerable.Range(0, 20_000).Select(i => (i + 0.5) / 20_000 - 0.5)];
        var method = Measuring("n-body", ("average_from", 0), ("t_max", 40));
        PointResult At(double p) => method.SolveFrom(theta, Array.ConvertAll(theta, _ => p));

        Assert.All(["frequency", "amplitude"], name =>
            Assert.Equal(At(0).Column(name).Value, At(speed).Column(name).Value, 0.005)
        );
    }

    [Fact]
    public void A_window_of_under_two_periods_gets_none() =>
        Assert.Contains("under two periods", Measuring("vlasov", ("average_from", 285)).Solve(Oscillating).Note);

    [Fact]
    public void Solvers_that_may_not_refine_until_they_agree_give_none() =>
        Assert.Contains(
            "the solvers find different lines",
            Measuring("vlasov", ("max_level", 1)).Solve(new(0.822m, 0.319m)).Note
        );

    private static Method Measuring(string name, params (string, Setting)[] keys) =>
        Method.Create(name, [("measure", "frequency"), .. keys]);
}
