using HmfCluster.Core.Mathematics;
using MathNet.Numerics.Integration;

namespace HmfCluster.Core.InitialConditions;

/// <summary>
/// The density of particles that sit in a well: a falling function of depth × (1 − cos θ). It reaches an m0 by the
/// depth, and not by being stretched.
/// </summary>
/// <param name="Density">From 1 at 0, down to nothing at <paramref name="Brim"/>.</param>
/// <param name="Brim">Where the density ends.</param>
internal sealed record WellLaw(Func<double, double> Density, double Brim) : IAngleLaw
{
    private static readonly GaussLegendreRule Rule = new(0, 1, 64);

    /// <summary>exp(κ cos θ), cut where it has fallen to 1e-13.</summary>
    public static WellLaw VonMises { get; } = new(height => Math.Exp(-height), Brim: 30);

    /// <summary>1 + 2 m0 cos θ.</summary>
    public static WellLaw Cosine { get; } =
        new(height => 1 - height, Brim: 1)
        {
            HighestM0 = 0.5,
            OutOfReach = "1 + 2 m0 cos(theta) is negative above m0 = 0.5; theta_shape = von-mises reaches every m0",
        };

    public string OutOfReach { get; private init; } = "";

    private double HighestM0 { get; init; } = 1;

    /// <summary>Whether the particles at each θ are as fast as they must be to reach the brim.</summary>
    private bool SetsWidth { get; init; }

    /// <summary>(r + cos θ)ⁿ, where that base is positive.</summary>
    public static WellLaw Polytrope(double index) =>
        new(height => Math.Pow(1 - height, index), Brim: 1) { SetsWidth = true };

    public Angles? At(double m0)
    {
        if (m0 > HighestM0)
            return null;

        // A delta keeps the shape of a very deep well, for the ratios of its moments.
        const double LogOfDeepest = 40;
        double Miss(double logOfDepth) => (MeanLift(Math.Exp(logOfDepth)) - (1 - m0)) / (m0 * (1 - m0));
        var depth = Math.Exp(m0 == 1 ? LogOfDeepest : Roots.Between(Miss, -LogOfDeepest, LogOfDeepest));

        var reach = Reach(depth);
        var profile = new Profile(
            TableShape.FromDensity(x => DensityAt(depth, reach * x)),
            m0 == 1 ? 0 : reach,
            Math.PI
        );
        return new(profile, SetsWidth && m0 < 1 ? theta => Math.Max(0, Brim - depth * Lift(theta)) : null);
    }

    /// <summary>1 − cos θ, which the sine keeps accurate when it is tiny.</summary>
    private static double Lift(double theta)
    {
        var sine = Math.Sin(theta / 2);
        return 2 * sine * sine;
    }

    private double DensityAt(double depth, double theta) => Density(Math.Min(Brim, depth * Lift(theta)));

    private double Reach(double depth) => 2 * Math.Asin(Math.Sqrt(Math.Min(1, Brim / (2 * depth))));

    /// <summary>The nodes crowd towards the brim, where the density may end as a root does.</summary>
    private double MeanLift(double depth)
    {
        var mass = 0.0;
        var lift = 0.0;
        var reach = Reach(depth);
        for (var node = 0; node < Rule.Order; node++)
        {
            var phase = Math.PI / 2 * Rule.GetAbscissa(node);
            var theta = reach * Math.Sin(phase);
            var weight = Rule.GetWeight(node) * Math.Cos(phase) * DensityAt(depth, theta);
            mass += weight;
            lift += weight * Lift(theta);
        }

        return lift / mass;
    }
}
