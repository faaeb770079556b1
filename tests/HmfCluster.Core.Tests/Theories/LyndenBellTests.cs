using MathNet.Numerics;

namespace HmfCluster.Core.Tests.Theories;

public class LyndenBellTests
{
    private static readonly Method LyndenBell = Method.Create("lynden-bell");

    [Theory]
    [InlineData(0.9, -0.3, 0.8887)]
    [InlineData(0.7, -0.15, 0.7814)]
    [InlineData(0.5, -0.05, 0.6827)]
    [InlineData(0.6, 0.05, 0.5395)]
    [InlineData(0.8, 0.1, 0.4128)]
    [InlineData(0.05, 0.08, 0.4564)]
    [InlineData(0.05, 0.1, 0)]
    [InlineData(0.92, 0.19, 0.1283)]
    public void Lynden_bell_matches_an_independent_solver(double m0, double energy, double expected) =>
        Assert.Equal(expected, LyndenBell.MQss((decimal)m0, (decimal)energy), 1e-4);

    [Fact]
    public void At_energy_0_19_the_transition_is_at_the_published_m0_of_0_897()
    {
        Assert.Equal(0, LyndenBell.MQss(0.896m, 0.19m));
        Assert.InRange(LyndenBell.MQss(0.898m, 0.19m), 0.005, 0.1);
    }

    /// <summary>
    /// Staniscia, Chavanis and De Ninno: a transition exists from f₀ = 0.10947, and is of first order from 0.109497.
    /// </summary>
    [Fact]
    public void Below_the_published_level_there_is_no_transition() => Assert.Empty(JumpsAlong(0.10946));

    [Fact]
    public void Just_above_it_the_transitions_are_continuous() =>
        Assert.Equal([false, false], JumpsAlong(0.10949).Select(jump => jump > 0.01));

    [Fact]
    public void Above_the_published_tricritical_level_one_of_them_is_a_jump() =>
        Assert.Single(JumpsAlong(0.109505), jump => jump > 0.01);

    [Theory]
    [InlineData(1, 0.2)]
    [InlineData(0.2, -0.02)]
    [InlineData(0.8, -0.32)]
    public void A_delta_start_relaxes_to_thermal_equilibrium(double m0, double energy)
    {
        var m = LyndenBell.MQss((decimal)m0, (decimal)energy);
        var x = m / (2 * energy + m * m);
        Assert.True(m > 0.1);
        Assert.Equal(SpecialFunctions.BesselI1(x) / SpecialFunctions.BesselI0(x), m, 1e-6);
    }

    [Fact]
    public void Every_point_converges_and_a_cold_one_has_the_magnetisation_its_energy_needs()
    {
        var random = new Random(2);
        foreach (
            var point in Enumerable
                .Range(0, 600)
                .Select(_ => new GridPoint(random.Next(201) / 200m, random.Next(-100, 60) / 200m))
                .Concat([new(0, 0), new(0, 0.085m), new(1, -0.5m), new(0.999999m, -0.499998m), new(1, 100)])
                .Where(point => point.IsPhysical)
        )
        {
            var result = LyndenBell.Solve(point);
            Assert.Equal(PointStatus.Ok, result.Status);
            Assert.InRange(result.MQss.Value, Math.Sqrt(Math.Max(0, -2 * (double)point.Energy)) - 1e-8, 1);
        }
    }

    /// <summary>
    /// The jump of m at each transition along the waterbags of one height f₀ = 1 / (4 Δθ Δp), from m0 = 0.27 to 0.14.
    /// </summary>
    private static List<double> JumpsAlong(double peak)
    {
        double At(double halfWidth)
        {
            var m0 = Math.Sin(halfWidth) / halfWidth;
            var halfHeight = 1 / (4 * peak * halfWidth);
            var energy = halfHeight * halfHeight / 6 - m0 * m0 / 2;
            return LyndenBell.MQss(decimal.Round((decimal)m0, 12), decimal.Round((decimal)energy, 12));
        }

        double JumpBetween(double first, double second)
        {
            if (Math.Abs(first - second) < 1e-8)
                return Math.Abs(At(first) - At(second));
            var middle = (first + second) / 2;
            return Differ(first, middle) ? JumpBetween(first, middle) : JumpBetween(middle, second);
        }

        bool Differ(double first, double second) => (At(first) > 0) != (At(second) > 0);

        var widths = Generate.LinearSpaced(60, 2.43, 2.75);
        return
        [
            .. widths
                .Zip(widths.Skip(1))
                .Where(pair => Differ(pair.First, pair.Second))
                .Select(pair => JumpBetween(pair.First, pair.Second)),
        ];
    }
}
