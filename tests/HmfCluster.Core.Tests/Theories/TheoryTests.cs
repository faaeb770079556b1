using HmfCluster.Core.Theories.Pendula;

namespace HmfCluster.Core.Tests.Theories;

public class TheoryTests
{
    private static readonly Method Equilibrium = Method.Create("equilibrium");

    [Theory]
    [InlineData(0.19, 0.30880)]
    [InlineData(0.25, 0)]
    [InlineData(100, 0)]
    [InlineData(-0.5, 1)]
    public void Equilibrium_has_the_known_values(double energy, double expected) =>
        Assert.Equal(expected, Equilibrium.MQss(1, (decimal)energy), 1e-5);

    [Fact]
    public void Equilibrium_is_magnetised_just_below_its_critical_energy() =>
        Assert.Equal(Math.Sqrt(1.6e-6), Equilibrium.MQss(1, 0.249999m), 1e-6);

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.5)]
    [InlineData(0.95)]
    [InlineData(1.05)]
    [InlineData(30)]
    public void An_orbits_mean_cosine_is_its_time_average(double kSquared)
    {
        // The pendulum spends a time dθ/p at each angle. A swinging one is followed by sin(θ/2) = k sin φ.
        var phases = Enumerable.Range(0, 2000).Select(i => Math.Sin((i + 0.5) * Math.PI / 4000)).ToList();
        var sineSquares = phases.ConvertAll(sine => Math.Min(kSquared, 1) * sine * sine);
        var times = phases.ConvertAll(sine => 1 / Math.Sqrt(1 - Math.Min(kSquared, 1 / kSquared) * sine * sine));

        var average = sineSquares.Zip(times, (sineSquared, time) => (1 - 2 * sineSquared) * time).Sum() / times.Sum();

        Assert.Equal(average, Orbit.MeanCosine(kSquared), 1e-9);
    }

    [Fact]
    public void Pendula_is_far_closer_than_nlo_in_the_hot_region_of_the_gaussian_family()
    {
        var random = new Random(5);
        var points = Enumerable
            .Range(0, 40)
            .Select(_ => new GridPoint(random.Next(101) / 100m, random.Next(17, 51) / 100m))
            .ToList();
        var dynamics = Method.Create("vlasov-markers", ("family", "gaussian"));
        double Distance(Method theory) =>
            points.Average(point => Math.Abs(theory.Solve(point).MQss.Value - dynamics.Solve(point).MQss.Value));

        Assert.InRange(
            Distance(Method.Create("nlo")) / Distance(Method.Create("pendula", ("family", "gaussian"))),
            8,
            100
        );
    }

    [Fact]
    public void Pendula_takes_a_table_for_the_shape_that_it_spells_out() =>
        Assert.Equal(
            Method.Create("pendula").MQss(0.6m, 0),
            Method.Create("pendula", ("p_table", new[] { (-1.0, 1.0), (1, 1) })).MQss(0.6m, 0),
            1e-9
        );
}
