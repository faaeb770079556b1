using HmfCluster.Core.Theories;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Tests.States;

/// <summary>Each check integrates the f that a user gets, and so shares nothing with the columns' own sums.</summary>
public class DistributionTests
{
    public static IEnumerable<object[]> Cases =>
        from name in (string[])["lynden-bell", "pendula", "equilibrium", "vlasov", "vlasov-markers", "n-body"]
        from one in new[] { (0.7, -0.15, 0.0), (0.6, 0.05, 0), (0.1, 0.3, 0), (0.3, 0.2, 0.3) }
        select new object[] { name, one.Item1, one.Item2, one.Item3 };

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_state_has_mass_one_and_the_numbers_of_its_columns(string name, double m0, double energy, double field)
    {
        var method = Method.Create(name, ("field", field));
        var point = new GridPoint((decimal)m0, (decimal)energy);
        var trace = method.Trace(point);
        double Mean(Func<double, double, double> g) => MeanOf(trace.State, g);
        var m = Mean((theta, _) => Math.Cos(theta));
        var temperature = Mean((_, p) => p * p);

        Assert.Equal(method.Solve(point), trace.Result);
        Assert.Equal(1, Mean((_, _) => 1), 1e-4);
        Assert.Equal(trace.Result.Column("m_net").Value, Math.Abs(m), 0.01);
        Assert.Equal(trace.Result.Column("temperature").Value, temperature, 0.004);
        Assert.Equal(
            1,
            Mean((_, p) => Math.Pow(p, 4)) / (temperature * temperature) / trace.Result.Column("kurtosis").Value,
            0.02
        );
        Assert.All([trace.State.Theta, trace.State.P, trace.State.Energy], one =>
            Assert.Equal(1, one.Density.Sum() * Width(one), 1e-4)
        );
        if (name is "lynden-bell" or "equilibrium")
            Assert.Equal(energy, (temperature - m * m) / 2 - field * m, 0.001);
    }

    [Fact]
    public void Beta_and_alpha_give_the_fermi_function()
    {
        var trace = Method.Create("lynden-bell").Trace(new(0.6m, 0.05m));
        var (beta, alpha, m) = (
            trace.Result.Column("beta").Value,
            trace.Result.Column("alpha").Value,
            trace.Result.MQss.Value
        );
        double Occupation(double theta, double p) =>
            1 / (1 + Math.Exp(beta * (p * p / 2 - m * Math.Cos(theta)) - alpha));
        var cells = trace.State.P.Centres.SelectMany(
            _ => trace.State.Theta.Centres,
            (p, theta) => Occupation(theta, p)
        );

        var level = trace.State.Density.Max() / cells.Max();
        Assert.All(cells.Zip(trace.State.Density), pair =>
            Assert.Equal(level * pair.First, pair.Second, 0.003 * level)
        );
    }

    [Theory]
    [InlineData("waterbag", 0, "lynden-bell pendula equilibrium")]
    [InlineData("waterbag", 0.1, "pendula equilibrium")]
    [InlineData("thermal", 0, "pendula equilibrium")]
    public void Only_the_theories_that_take_a_start_are_laid_over_it(string family, double covariance, string theories)
    {
        var method = Method.Create("vlasov", ("family", family), ("covariance", covariance));

        Assert.Equal(theories, string.Join(' ', Predictions.For(method, new(0.6m, 0.05m)).Select(one => one.Method)));
    }

    [Theory]
    [InlineData("vlasov")]
    [InlineData("n-body")]
    public void Snapshots_are_taken_at_the_times_asked_for(string name)
    {
        var point = new GridPoint(0.9m, 0.1m);
        var trace = Method.Create(name, ("t_max", 10)).Trace(point, new() { SnapshotTimes = [3.5, 0, 1] });
        var course = Method.Create("vlasov-markers", ("t_max", 10)).Trace(point);

        Assert.Equal([0, 1, 3.5], trace.Snapshots.Select(snapshot => snapshot.Time));
        Assert.All(trace.Snapshots, snapshot => Assert.Equal(course.MAt(snapshot.Time), snapshot.M, 0.025));
    }

    [Fact]
    public void The_f_of_a_thermal_state_falls_with_the_energy_as_boltzmanns()
    {
        var trace = Method.Create("equilibrium").Trace(new(1, 0));
        var (m, temperature) = (trace.Result.MQss.Value, trace.Result.Column("temperature").Value);
        var total =
            Math.Tau * MathNet.Numerics.SpecialFunctions.BesselI0(m / temperature) * Math.Sqrt(Math.Tau * temperature);

        Assert.All(trace.State.Energy.Centres.Zip(trace.State.FOfEnergy).Take(50), bin =>
            Assert.Equal(1, bin.Second * total / Math.Exp(-bin.First / temperature), 0.02)
        );
    }

    [Fact]
    public void The_core_of_a_relaxed_waterbag_keeps_the_f_of_its_start()
    {
        var trace = Method.Create("vlasov-grid", ("t_max", 30)).Trace(new(0.8m, -0.05m));
        var start = trace.Snapshots[0].Density;

        Assert.All(trace.State.FOfEnergy.Take(10), f =>
            Assert.Equal(1, f / start.Where(at => at > 0.1).Order().ElementAt(5000), 0.01)
        );
    }

    private static double Width(Histogram histogram) => histogram.Centres[1] - histogram.Centres[0];

    private static double MeanOf(Snapshot state, Func<double, double, double> g) =>
        state
            .P.Centres.SelectMany(_ => state.Theta.Centres, (p, theta) => g(theta, p))
            .Zip(state.Density, (a, f) => a * f)
            .Sum()
        * Width(state.Theta)
        * Width(state.P);
}
