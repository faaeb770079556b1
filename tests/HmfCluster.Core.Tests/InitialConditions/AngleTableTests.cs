using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Physics;

namespace HmfCluster.Core.Tests.InitialConditions;

/// <summary>Tables with humps, gaps and cut-off tails, against a plain quadrature and a plain scan of widths.</summary>
public class AngleTableTests
{
    private static readonly (double, double)[] TwoHumps =
    [
        .. Enumerable.Range(-100, 201).Select(i => Math.PI * i / 100).Select(x => (x, 1 + 0.8 * Math.Cos(2 * x))),
    ];

    private static readonly List<Case> Cases = [.. Enumerable.Range(0, 60).Select(RandomCase)];

    [Theory]
    [InlineData("vlasov")]
    [InlineData("n-body")]
    public void Two_humps_keep_their_narrowest_width_and_magnetise(string name)
    {
        var trace = Method.Create(name, ("theta_table", TwoHumps)).Trace(new(0.02m, 0.095m));

        Assert.Equal(0.366, trace.Column("m2")[0], 0.005);
        Assert.InRange(trace.Result.Column("m_net").Value, 0.1, 1);
    }

    [Theory]
    [InlineData("vlasov", 0.004)]
    [InlineData("vlasov-grid", 0.001)]
    [InlineData("vlasov-markers", 0.001)]
    [InlineData("n-body", 0.008)]
    public void The_dynamics_starts_from_what_was_asked_for(string name, double tolerance) => Assert.All(Cases, one =>
        {
            (string, Setting)[] sample = name == "n-body" ? [("particles", 2e5), ("realisations", 1)] : [];
            var method = Method.Create(name, [("theta_table", one.Rows), ("t_max", 0.01), .. sample]);

            var result = method.Solve(one.Point);

            Assert.Equal((double)one.Point.M0, result.Column("m_net").Value, tolerance);
            Assert.Equal(Math.Abs(one.M2), result.Column("m2_abs").Value, tolerance);
            Assert.Equal(one.Temperature, result.Column("temperature").Value, tolerance);
        });

    [Fact]
    public void The_theories_start_from_the_table_that_was_asked_for() => Assert.All(Cases, one =>
        {
            var family = Family.Read(new([("theta_table", one.Rows)]));

            var start = family.At(one.Point, Model.Standard);

            Assert.Equal((double)one.Point.M0, start.Theta.Mean(Math.Cos), 1e-8);
            Assert.Equal(one.M2, start.Theta.Mean(theta => Math.Cos(2 * theta)), 0.001);
            Assert.Equal(one.Temperature, start.P.Moment(2), 1e-9);
        });

    [Theory]
    [InlineData("vlasov")]
    [InlineData("vlasov-grid")]
    [InlineData("vlasov-markers")]
    [InlineData("n-body")]
    [InlineData("pendula")]
    [InlineData("moments")]
    public void A_row_says_when_its_table_was_cut_off(string name)
    {
        (double, double)[] spike = [(-9, 1), (-1, 1), (0, 200), (1, 1), (9, 1)];
        var method = Method.Create(name, ("theta_table", spike));

        Assert.Contains("6% of it is cut off", method.Solve(new(0.85m, -0.3m)).Note);
        Assert.DoesNotContain("cut off", method.Solve(new(0.97m, -0.4m)).Note);
    }

    [Fact]
    public void Only_a_table_in_theta_has_the_corrected_numerics()
    {
        var plain = Method.Create("vlasov-markers").NumericsVersion;

        Assert.Equal(plain, Method.Create("vlasov-markers", ("p_table", TwoHumps)).NumericsVersion);
        Assert.Equal(plain + 1, Method.Create("vlasov-markers", ("theta_table", TwoHumps)).NumericsVersion);
    }

    private static Case RandomCase(int seed)
    {
        var random = new Random(seed);
        var gaps = seed % 3 == 0 ? 0.4 : 0;
        double[] half =
        [
            1,
            .. Enumerable.Range(0, random.Next(3, 12)).Select(_ => Math.Max(0, 2 * random.NextDouble() - 2 * gaps)),
        ];
        var m0 = Math.Round(0.002 + 0.8 * Math.Pow(random.NextDouble(), 3), 3);

        // The table reaches to 1, so its scale is its half width. m falls by less than 0.002 from trial to trial.
        var scale = 0.3;
        while (Mean(half, scale * 1.001, Math.Cos) > m0)
            scale *= 1.001;
        (double, double)[] rows =
        [
            .. Enumerable.Range(1 - half.Length, 2 * half.Length - 1).Select(i => ((double)i, half[Math.Abs(i)])),
        ];
        for (var step = 5e-4; step > 1e-6; step /= 2)
            scale *= Mean(half, scale * (1 + step), Math.Cos) > m0 ? 1 + step : 1;
        return new(rows, new((decimal)m0, 0.1m), Mean(half, scale, theta => Math.Cos(2 * theta)), 0.2 + m0 * m0);
    }

    private static double Mean(double[] half, double scale, Func<double, double> g)
    {
        const int Nodes = 600;
        var sum = 0.0;
        var mass = 0.0;
        for (var node = 0; node < Nodes; node++)
        {
            var theta = Math.Min(Math.PI, scale) * (node + 0.5) / Nodes;
            var place = theta / scale * (half.Length - 1);
            var density = double.Lerp(half[(int)place], half[(int)place + 1], place % 1);
            sum += density * g(theta);
            mass += density;
        }

        return sum / mass;
    }

    private sealed record Case((double, double)[] Rows, GridPoint Point, double M2, double Temperature);
}
