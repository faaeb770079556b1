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

        var line = Spectrum.Of(samples, step: 0.7).Strongest();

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
