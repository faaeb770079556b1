using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace HmfCluster.Core.InitialConditions;

/// <summary>A symmetric distribution at unit scale, described by that of |x|.</summary>
internal abstract class Shape : IAngleLaw
{
    private static readonly GaussLegendreRule Wide = new(0, 1, 16);
    private static readonly GaussLegendreRule Narrow = new(0, 1, 4);

    /// <summary>Ascending edges, from 0 to where the mass ends, of pieces on which the density is smooth.</summary>
    public abstract ImmutableArray<double> Edges { get; }

    public double Reach => Edges[^1];

    /// <summary>As a shape in θ, it is stretched to give m0.</summary>
    public Angles? At(double m0) => Profile.ForAngle(this, m0) is { } profile ? new(profile) : null;

    /// <summary>The probability that |x| is below <paramref name="x"/>.</summary>
    public abstract double Mass(double x);

    /// <summary>The inverse of <see cref="Mass"/>.</summary>
    public abstract double Quantile(double mass);

    /// <summary>The quantiles at (i + ½) · <paramref name="spacing"/>, from i = <paramref name="first"/> on.</summary>
    public virtual void MidpointQuantiles(int first, double spacing, Span<double> quantiles)
    {
        for (var i = 0; i < quantiles.Length; i++)
            quantiles[i] = Quantile((first + i + 0.5) * spacing);
    }

    /// <summary>The mean of g(|x|) over |x| ≤ <paramref name="limit"/>; NaN if there is no mass there.</summary>
    public double Mean(Func<double, double> g, double limit = double.PositiveInfinity)
    {
        var sum = 0.0;
        var mass = 0.0;
        var end = Math.Min(limit, Reach);
        for (var piece = 0; Edges[piece] < end; piece++)
        {
            var width = Math.Min(Edges[piece + 1], end) - Edges[piece];
            var rule = width > end / 64 ? Wide : Narrow;
            for (var node = 0; node < rule.Order; node++)
            {
                var x = Edges[piece] + width * rule.GetAbscissa(node);
                var weight = width * rule.GetWeight(node) * Density(x);
                sum += weight * g(x);
                mass += weight;
            }
        }

        return sum / mass;
    }

    protected abstract double Density(double x);

    /// <summary>Flat on [−1, 1].</summary>
    public sealed class Uniform : Shape
    {
        public override ImmutableArray<double> Edges { get; } = [0, 1];

        public override double Mass(double x) => Math.Min(x, 1);

        public override double Quantile(double mass) => mass;

        /// <summary>Saves a virtual call for each marker.</summary>
        public override void MidpointQuantiles(int first, double spacing, Span<double> quantiles)
        {
            for (var i = 0; i < quantiles.Length; i++)
                quantiles[i] = (first + i + 0.5) * spacing;
        }

        protected override double Density(double x) => 1;
    }

    /// <summary>Proportional to exp(−x²/2).</summary>
    public sealed class Gaussian : Shape
    {
        public override ImmutableArray<double> Edges { get; } = [0, 3, 6, 9, 12];

        public override double Mass(double x) => SpecialFunctions.Erf(x / Constants.Sqrt2);

        public override double Quantile(double mass) => Constants.Sqrt2 * SpecialFunctions.ErfInv(mass);

        /// <summary>
        /// The inverse error function is slow, so a narrow span takes a Taylor series about its middle, good to 2e-8.
        /// </summary>
        public override void MidpointQuantiles(int first, double spacing, Span<double> quantiles)
        {
            var half = quantiles.Length / 2.0;
            var x = Quantile((first + half) * spacing);
            var slope = spacing * Constants.Sqrt2Pi / 2 / Density(x);
            if (half * slope * (1 + x) > 0.03)
            {
                base.MidpointQuantiles(first, spacing, quantiles);
                return;
            }

            var second = x / 2;
            var third = (1 + 2 * x * x) / 6;
            var fourth = x * (7 + 6 * x * x) / 24;
            for (var i = 0; i < quantiles.Length; i++)
            {
                var s = (i + 0.5 - half) * slope;
                quantiles[i] = x + s * (1 + s * (second + s * (third + s * fourth)));
            }
        }

        protected override double Density(double x) => Math.Exp(-x * x / 2);
    }

    /// <summary>Proportional to x² exp(−|x|).</summary>
    public sealed class Bimodal : Shape
    {
        public override ImmutableArray<double> Edges { get; } = [0, 5, 10, 20, 30, 45, 60, 80];

        public override double Mass(double x)
        {
            // The closed form cancels at small x.
            if (x < 0.1)
                return SpecialFunctions.GammaLowerRegularized(3, x);
            return x < Reach ? 1 - Math.Exp(-x) * (1 + x + x * x / 2) : 1;
        }

        /// <summary>
        /// Halley's method, which triples the digits each time. <c>n-body</c> calls this for every particle.
        /// </summary>
        public override double Quantile(double mass)
        {
            if (mass is <= 0 or >= 1)
                return mass <= 0 ? 0 : Reach;

            // The guess is right for small x, where the mass is x³/6, and within 3% elsewhere.
            var root = Math.Cbrt(6 * Math.Max(mass, -Math.Log(1 - mass)));
            var x = root * (1 + root * (0.25 + 0.16 * root * root / (1.2 + root)));
            for (var turn = 0; turn < 30; turn++)
            {
                var decay = Math.Exp(-x);
                var excess = x < 0.1 ? Mass(x) - mass : 1 - mass - decay * (1 + x + x * x / 2);
                var newton = excess / (x * x * decay / 2);
                x -= newton / Math.Max(0.5, 1 - newton * (1 / x - 0.5));
                if (!(Math.Abs(newton) > 1e-4 * x))
                    break;
            }
            return x;
        }

        protected override double Density(double x) => x * x * Math.Exp(-x);
    }
}
