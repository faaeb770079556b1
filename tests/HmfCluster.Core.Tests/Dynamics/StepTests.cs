using HmfCluster.Core.Dynamics;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using HmfCluster.Core.Vlasov.CrossChecked;

namespace HmfCluster.Core.Tests.Dynamics;

public class StepTests
{
    [Theory]
    [InlineData(0.5, 0.3, 0, true)]
    [InlineData(0.5, 0.3, 0.01, true)]
    [InlineData(0.5, 0.3, 0.2, false)]
    [InlineData(0.94, 0.3, 0, false)]
    [InlineData(0.5, -0.125, 0, false)]
    public void Only_a_wide_start_in_a_weak_field_takes_bold_steps(
        double m0,
        double energy,
        double field,
        bool takesBoldSteps
    )
    {
        var family = new Family(new Shape.Uniform(), new Shape.Uniform());
        var choice = StepChoice.For(family.At(new((decimal)m0, (decimal)energy), new(field)));
        var keys = new Timing(Dt: 2, AverageFrom: 250, TMax: 300);

        Assert.Equal(takesBoldSteps, choice.ForOneSolver(keys).MiddleDt > choice.Longest);
        Assert.Equal(
            takesBoldSteps,
            choice.ForMarkers(keys, 0.3, 1, takesBoldSteps: true)
                != choice.ForMarkers(keys, 0.3, 1, takesBoldSteps: false)
        );
        Assert.Equal(0.2, choice.ForOneSolver(keys with { Dt = 0.2 }).LongestDt);
    }

    private static readonly Start Narrow = Family.Read(new SettingReader([])).At(new(0.99m, 0.135m), Model.Standard);

    /// <summary>The values are of 147,456 markers at a step of 0.125.</summary>
    [Theory]
    [InlineData(0.99, 0.135, 0.418)]
    [InlineData(0.99, 0.12, 0.326)]
    [InlineData(0.957, 0.125, 0.397)]
    [InlineData(1, 0.14, 0.29)]
    public void A_narrow_waterbag_has_the_value_of_short_steps(double m0, double energy, double expected)
    {
        var result = Method.Create("vlasov").Solve(new((decimal)m0, (decimal)energy));

        Assert.Equal(expected, result.MQss.Value, result.Status == PointStatus.Ok ? 0.02 : 2 * result.Error.Value);
        Assert.InRange(result.Error.Value, 0, 0.05);
    }

    [Fact]
    public void Markers_alone_give_a_narrow_waterbag_the_value_of_short_steps() =>
        Assert.Equal(0.418, Method.Create("vlasov-markers", ("markers", 147_456)).MQss(0.99m, 0.135m), 0.015);

    [Theory]
    [InlineData(2)]
    [InlineData(0.3)]
    [InlineData(0.05)]
    public void At_no_level_do_the_solvers_share_a_step_or_pass_dt(double dt) => Assert.All(Level.All, level =>
        {
            var (markers, check) = level.StepsFor(Narrow, new(dt, 250, 300));

            Assert.InRange(check.Dt / markers.Dt, 1.2, 2);
            Assert.InRange(check.OpeningDt / markers.OpeningDt, 1.2, 2);
            Assert.InRange(check.BeforeWindow().Concat(check.InWindow()).Max(step => step.Length), 0, dt + 1e-9);
        });

    [Fact]
    public void The_key_dt_reaches_the_solvers_and_is_otherwise_no_part_of_the_definition()
    {
        var point = new GridPoint(0.9m, -0.2m);
        var capped = Method.Create("vlasov", ("dt", 0.2)).Solve(point);

        Assert.NotEqual(Method.Create("vlasov").Solve(point).MQss, capped.MQss);
        Assert.DoesNotContain("dt", Method.Create("vlasov").Definition);
    }

    [Theory]
    [InlineData("vlasov", "max_level", 2)]
    [InlineData("vlasov-markers", "markers", 65_536)]
    [InlineData("vlasov-grid", "n_theta", 32)]
    public void The_shortest_dt_keeps_the_force(string name, string key, double value)
    {
        (string, Setting)[] keys = [(key, value), ("t_max", 30)];
        var point = new GridPoint(0.001m, 0.05m);

        var shortest = Method.Create(name, [.. keys, ("dt", 1e-5)]).Solve(point);

        Assert.Equal(Method.Create(name, [.. keys, ("dt", 0.1)]).Solve(point).MQss.Value, shortest.MQss.Value, 0.002);
        Assert.Contains("dt was raised to", shortest.Note);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 0.3)]
    [InlineData(4, 0.8)]
    [InlineData(60, 1)]
    [InlineData(60, 0.01)]
    public void The_windows_mean_of_a_straight_line_is_exact(long steps, double shareOfFirst)
    {
        var samples = new WindowSamples(steps, shareOfFirst);
        var weights = Enumerable.Range(0, (int)steps + 1).Select(sample => samples.WeightOf(sample)).ToList();

        Assert.Equal(1, weights.Sum(), 1e-12);
        Assert.Equal((1 - shareOfFirst + steps) / 2, weights.Select((weight, time) => weight * time).Sum(), 1e-12);
    }
}
