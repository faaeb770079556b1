using HmfCluster.Core;
using HmfCluster.Sweeps.Transitions;
using MathNet.Numerics.Distributions;

namespace HmfCluster.Tests.Sweeps.Transitions;

/// <summary>The search on made-up curves, whose truth is known.</summary>
public class LineSearchTests
{
    private const int Trials = 300;

    public static TheoryData<double> Noises { get; } = [0, 0.001, 0.005];

    [Theory]
    [MemberData(nameof(Noises))]
    public void A_jump_is_bracketed_and_is_never_called_continuous(double noise) =>
        Each(random =>
        {
            var (at, size, slope) = (Between(random, 0.3, 0.7), Between(random, 0.12, 0.5), Between(random, 0, 0.7));
            var sign = random.Next(2) * 2 - 1;

            var found = Assert.Single(
                Search(random, x => sign * (at - x) > 0 ? size + slope * sign * (at - x) : 0, noise)
            );

            Assert.InRange((decimal)at, found.Low.X, found.High.X);
            Assert.True(
                found.Kind == TransitionKind.Jump || (noise > 0.001 && found.Kind == TransitionKind.Unresolved)
            );
        });

    [Theory]
    [MemberData(nameof(Noises))]
    public void A_power_from_a_half_to_two_is_never_called_a_jump(double noise) =>
        Each(random =>
        {
            var (at, power) = (Between(random, 0.5, 0.8), random.Next(3) == 0 ? 0.5 : Between(random, 0.5, 2));
            var threshold = noise == 0 && random.Next(2) == 0 ? 0 : 0.05;

            var found = Search(random, x => x < at ? 0.9 * Math.Pow(1 - x / at, power) : 0, noise, threshold);

            Assert.Single(found, one => one.ChangesPhase);
            Assert.All(found, one =>
                Assert.True(
                    one.Kind == TransitionKind.Continuous || (noise > 0 && one.Kind == TransitionKind.Unresolved)
                )
            );
        });

    [Theory]
    [MemberData(nameof(Noises))]
    public void A_smooth_step_that_is_wider_than_the_bracket_is_never_called_a_jump(double noise) =>
        Each(random =>
        {
            var (at, size, width) = (
                Between(random, 0.3, 0.7),
                Between(random, 0.15, 0.6),
                0.05 / 64 * Between(random, 1, 30)
            );

            var found = Search(random, x => size * (1 - Math.Tanh((x - at) / width)) / 2, noise);

            Assert.Contains(found, one => one.ChangesPhase);
            Assert.DoesNotContain(found, one => one.Kind == TransitionKind.Jump);
        });

    [Theory]
    [MemberData(nameof(Noises))]
    public void Each_edge_of_each_fringe_is_a_jump(double noise) =>
        Each(random =>
        {
            var (period, shift) = (Between(random, 0.15, 0.3), random.NextDouble());
            double Curve(double x) => Math.Sin(Math.Tau * (x / period + shift)) > 0 ? 0.4 : 0;

            var found = Search(random, Curve, noise).Where(one => one.Low.X > 0.01m && one.High.X < 0.99m).ToList();

            var edges = Enumerable.Range(100, 9800).Count(i => Curve(i / 1e4) != Curve((i + 1) / 1e4));
            Assert.InRange(found.Count, edges - 1, edges);
            Assert.All(found, one =>
                Assert.Equal(
                    (TransitionKind.Jump, true),
                    (one.Kind, Curve((double)one.Low.X) != Curve((double)one.High.X))
                )
            );
        });

    [Fact]
    public void A_jump_above_the_threshold_is_found_beside_the_contour() =>
        Each(random =>
        {
            var at = Between(random, 0.3, 0.5);

            var found = Search(random, x => x < at ? 0.42 + (at - x) / 2 : 0.08 * Math.Exp(5 * (at - x)), noise: 0);

            Assert.Equal([TransitionKind.Jump, TransitionKind.Continuous], found.Select(one => one.Kind));
            Assert.InRange((decimal)at, found[0].Low.X, found[0].High.X);
        });

    [Fact]
    public void A_chaotic_zone_is_one_unresolved_row_at_nearly_every_trial()
    {
        const int Zones = 40;
        var outcomes = Enumerable
            .Range(0, Zones)
            .Select(seed =>
            {
                var random = new Random(seed);
                return Search(
                    random,
                    x =>
                        x < 0.41 ? 0.4
                        : x > 0.59 ? 0
                        : random.Next(2) * Between(random, 0.1, 0.4),
                    noise: 0
                );
            });

        var others = outcomes.Where(found => found is not [{ Kind: TransitionKind.Unresolved }]).ToList();
        Assert.True(
            others.Count <= Zones / 10,
            string.Join(
                '\n',
                others.Select(found =>
                    string.Join(' ', found.Select(one => $"{one.Kind} {one.Low.X:F4}-{one.High.X:F4}"))
                )
            )
        );
    }

    [Fact]
    public void A_bracket_ends_where_the_values_can_be_trusted()
    {
        Probe Read(decimal x) =>
            new(x, [x < 0.512m ? 0.4 : 0], 0.002, x < 0.512m ? PointState.Magnetised : PointState.Homogeneous)
            {
                IsDoubtful = x is > 0.508m and < 0.52m,
            };

        var found = Assert.Single(new LineSearch(Knots, Within: null, MostAdded: 500).Run(Read).Transitions);

        Assert.Equal(TransitionKind.Jump, found.Kind);
        Assert.InRange(found.Low.X, 0.506m, 0.508m);
        Assert.InRange(found.High.X, 0.52m, 0.522m);
    }

    [Fact]
    public void A_search_stops_at_its_limit_of_points()
    {
        var random = new Random(1);

        var found = new LineSearch(Knots, Within: 1e-9m, MostAdded: 100).Run(x => new(x, [random.NextDouble()]));

        Assert.True(found.IsCutShort);
        Assert.InRange(found.Added.Length, 10, 100);
    }

    private static ImmutableArray<decimal> Knots => [.. Enumerable.Range(0, 21).Select(i => i * 0.05m)];

    private static void Each(Action<Random> trial) => Assert.All(Enumerable.Range(0, Trials), seed => trial(new(seed)));

    private static double Between(Random random, double low, double high) => low + (high - low) * random.NextDouble();

    private static ImmutableArray<Bracket> Search(
        Random random,
        Func<double, double> curve,
        double noise,
        double threshold = 0.05
    ) =>
        new LineSearch(Knots, Within: null, Locate.MostAddedToLine)
            .Run(x =>
            {
                var m = Math.Abs(curve((double)x) + noise * Normal.Sample(random, 0, 1));
                return new(x, [m], noise, m > threshold ? PointState.Magnetised : PointState.Homogeneous)
                {
                    IsUndecided = Math.Abs(m - threshold) < 2 * noise,
                };
            })
            .Transitions;
}
