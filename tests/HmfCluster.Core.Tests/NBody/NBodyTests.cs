using HmfCluster.Core.NBody;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;
using static HmfCluster.Core.Tests.NBody.Ensembles;

namespace HmfCluster.Core.Tests.NBody;

public class NBodyTests
{
    [Theory]
    [InlineData("waterbag", 0.6, 0.05, 0)]
    [InlineData("gaussian", 0.8, 0.4, 0)]
    [InlineData("gaussian-bimodal", 0.4, 0, 0.3)]
    public void Many_particles_approach_the_vlasov_equation(string family, double m0, double energy, double field)
    {
        var point = new GridPoint((decimal)m0, (decimal)energy);
        var finite = Ensemble(("family", family), ("field", field), ("particles", 100_000)).Solve(point);
        var vlasov = Method.Create("vlasov", ("family", family), ("field", field), ("tolerance", 0.002)).Solve(point);

        Assert.Equal(PointStatus.Ok, finite.Status);
        Assert.InRange(finite.Error.Value, 1e-5, 0.002);
        Assert.Equal(vlasov.MQss.Value, finite.MQss.Value, 3 * finite.Error.Value + 2 * vlasov.Error.Value);
    }

    [Fact]
    public void Many_particles_approach_the_vlasov_equation_where_m_swings_about_zero()
    {
        var point = new GridPoint(0.9m, 0.4m);
        var finite = Ensemble(("particles", 100_000)).Solve(point);
        var series = Method.Create("vlasov-markers", ("markers", 100_000)).Trace(point).Column("m");

        Assert.Equal(series.Skip(500).Average(Math.Abs), finite.MQss.Value, 3 * finite.Error.Value + 0.005);
    }

    [Theory]
    [InlineData("dt", 5e-4, "dt", 0.3)]
    [InlineData("average_from", 29.98, "average_from", 29.96)]
    [InlineData("average_from", 29.999999999, "average_from", 29.99)]
    public void A_short_step_or_window_keeps_the_force(string key, double value, string usualKey, double usual)
    {
        double At(string name, double setting) =>
            Ensemble(("particles", 100_000), ("realisations", 2), ("t_max", 30), (name, setting)).MQss(0, 0.05m);

        Assert.InRange(At(key, value), 0.3, 0.6);
        Assert.Equal(At(usualKey, usual), At(key, value), 0.002);
    }

    [Theory]
    [InlineData("gaussian-bimodal", "realisations", true)]
    [InlineData("gaussian-bimodal", "realisation", true)]
    [InlineData("gaussian", "realisations", false)]
    public void The_note_says_when_m_opposes_the_field(string family, string key, bool opposes) =>
        Assert.Equal(
            opposes,
            Ensemble(("family", family), ("field", 0.1), ("particles", 50_000), (key, 4))
                .Solve(new(0, 0.5m))
                .Note.Contains("m points against the field")
        );

    [Theory]
    [InlineData(0.4)]
    [InlineData(1)]
    public void A_homogeneous_gaussian_has_the_fluctuations_of_the_closed_form(double energy)
    {
        const int Count = 2000;
        var result = Ensemble(
                ("family", "gaussian"),
                ("particles", Count),
                ("realisations", 32),
                ("t_max", 4000),
                ("average_from", 100)
            )
            .Solve(new(0, (decimal)energy));
        var temperature = 2 * energy;
        var expected = 2 * temperature / (2 * temperature - 1);

        Assert.Equal(expected, Count * (result.MQss * result.MQss + result.MStd * result.MStd).Value, 0.04 * expected);
    }

    /// <summary>The reference's error of a median follows from its quartiles.</summary>
    [Theory]
    [InlineData(250, 64, 0.121, 0.003, 1900, 2600 - 1400)]
    [InlineData(1000, 48, 0.063, 0.002, 14_000, 16_700 - 12_000)]
    public void Lifetimes_match_the_reference(
        int count,
        int size,
        double mQss,
        double error,
        double median,
        double quartileRange
    )
    {
        var result = Ensemble(("particles", count), ("realisations", size), ("follow_until", 1e6)).Solve(Homogeneous);
        var errorOfMedian = 0.93 * quartileRange / Math.Sqrt(size);

        Assert.Equal(mQss, result.MQss.Value, 3 * double.Hypot(error, result.Error.Value));
        Assert.Equal(
            median,
            result.Column("lifetime").Value,
            3 * double.Hypot(errorOfMedian, result.Column("lifetime_error").Value)
        );
        Assert.InRange(result.Column("lifetime_error").Value / errorOfMedian, 0.5, 2);
    }

    [Fact]
    public void Realisations_that_have_not_relaxed_count_as_later()
    {
        PointResult Until(double time) =>
            Ensemble(("particles", 250), ("realisations", 41), ("follow_until", time)).Solve(Homogeneous);
        var whole = Until(1e6);

        var cutShort = Until(whole.Column("lifetime").Value + 300);

        Assert.Equal(whole.Column("lifetime"), cutShort.Column("lifetime"));
        Assert.Contains("the rest count as later", cutShort.Note);
    }

    [Fact]
    public void Unfinished_realisations_never_shrink_the_error_and_a_lower_bound_says_so()
    {
        PointResult Until(double time) =>
            Ensemble(("particles", 250), ("realisations", 12), ("follow_until", time)).Solve(Homogeneous);
        var whole = Until(1e6);

        var cutShort = Enumerable.Range(3, 25).Select(blocks => Until(300 + 200 * blocks)).ToList();

        var withLifetime = cutShort.FindAll(result => result.Column("lifetime") is not null);
        var exact = withLifetime.FindAll(result => result.Status == PointStatus.Ok);
        Assert.Contains(exact, result => result.Note.Contains("for lifetime_error, raise follow_until"));
        Assert.All(exact, result => Assert.Equal(whole.Column("lifetime"), result.Column("lifetime")));
        Assert.All(withLifetime.Except(exact), result => Assert.Contains("only a lower bound", result.Note));
        Assert.DoesNotContain(cutShort, result => result.Column("lifetime_error") < whole.Column("lifetime_error"));
    }

    [Theory]
    [InlineData(0.19, 1000, "no lifetime: only 0 of 8 realisations relaxed")]
    [InlineData(0.4, 20_000, "no lifetime: too near equilibrium")]
    public void Without_a_lifetime_the_note_says_why(double energy, double until, string note)
    {
        var result = Ensemble(("particles", 1000), ("follow_until", until)).Solve(new(0, (decimal)energy));

        Assert.Null(result.Column("lifetime"));
        Assert.StartsWith(note, result.Note);
    }

    [Fact]
    public void A_step_that_is_too_long_makes_the_result_doubtful()
    {
        var result = Ensemble(("particles", 16), ("dt", 2)).Solve(new(0.9m, 0.1m));

        Assert.Equal(PointStatus.Doubtful, result.Status);
        Assert.Contains("shorten dt", result.Note);
    }

    [Fact]
    public void An_ensemble_is_the_mean_of_its_realisations_with_their_standard_error()
    {
        var values = Enumerable
            .Range(1, 2)
            .Select(number => Ensemble(("particles", 100), ("realisation", number)).MQss(0.6m, 0))
            .ToList();

        var ensemble = Ensemble(("particles", 100), ("realisations", 2)).Solve(new(0.6m, 0));

        Assert.Equal(values.Average(), ensemble.MQss.Value, 1e-15);
        Assert.Equal(Math.Abs(values[0] - values[1]) / 2, ensemble.Error.Value, 1e-15);
    }

    [Fact]
    public void Realisations_too_far_apart_to_tell_the_phase_are_doubtful()
    {
        var solver = new NBodySolver(NBodySettings.Read(new([])), size: 2);

        var result = solver.Gather(Homogeneous, [PointResult.Ok(0.01), PointResult.Ok(0.4)]);

        Assert.Equal(PointStatus.Doubtful, result.Status);
        Assert.EndsWith("raise realisations", result.Note);
    }

    [Fact]
    public void Another_seed_gives_another_ensemble() =>
        Assert.NotEqual(
            Ensemble(("particles", 100)).MQss(0.6m, 0),
            Ensemble(("particles", 100), ("random_seed", 2)).MQss(0.6m, 0)
        );

    [Theory]
    [InlineData(1)]
    [InlineData(100_000_001)]
    public void A_count_outside_the_limits_is_refused(int count) =>
        Assert.Contains(
            "particles must be between 2 and 100000000",
            Assert.Throws<ArgumentException>(() => Ensemble(("particles", count))).Message
        );

    [Fact]
    public void A_long_trace_has_few_rows_and_both_limits()
    {
        var trace = Ensemble(("particles", 100), ("realisations", 2), ("t_max", 1e5)).Trace(Homogeneous);

        Assert.InRange(trace.Column(Column.Spread).Length, 100, 300);
        Assert.Equal(0.3088, trace.Limits.Equilibrium, 1e-4);
        Assert.Equal(0, trace.Limits.Vlasov.MQss.Value, 0.01);
        Assert.Equal(0.3088, trace.Column("m")[^10..].Average(), 0.02);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(0.1, false)]
    public void A_drift_of_the_momentum_is_a_doubt_unless_a_field_pushes(double field, bool isDoubtful)
    {
        var model = new Model(field);
        var moving = new Observation(Mass: 1, MeanP: -2e-4, MeanSquareP: 1, MeanFourthP: 3, Cos2Theta: 0, Sin2Theta: 0);

        var drift = default(Drift).After(moving, model, initialEnergy: model.Energy(moving));

        Assert.Equal(
            isDoubtful,
            drift.Doubt(energyScale: 1)?.StartsWith("the momentum drifted", StringComparison.Ordinal) == true
        );
    }
}
