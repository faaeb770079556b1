using System.Numerics;
using HmfCluster.Core.InitialConditions;
using MathNet.Numerics.Integration;

namespace HmfCluster.Core.Theories.Linear;

/// <summary>
/// W(v) = ∫ g′(x) / (x − v) dx on Landau's contour, for a shape g in p whose variance is 1.
/// </summary>
/// <param name="At">For Re v ≥ 0. NaN where it has no continuation below the real axis.</param>
/// <param name="HasDampedRoots">Whether it has one at all.</param>
/// <param name="Marks">Speeds near which it may change quickly, ascending.</param>
internal sealed record Response(Func<Complex, Complex> At, bool HasDampedRoots, ImmutableArray<double> Marks)
{
    private const int Quantiles = 96;

    private static readonly GaussLegendreRule Rule = new(0, 1, 16);

    /// <param name="shape">In p.</param>
    /// <param name="isBlurred">Whether a table is read less sharply, to see if its rows decide the answer.</param>
    public static Response ForShape(Shape shape, bool isBlurred = false)
    {
        var profile = Profile.ForMomentum(shape, 1);
        ImmutableArray<double> marks =
        [
            .. Enumerable.Range(0, Quantiles).Select(i => profile.Quantile((i + 0.5) / Quantiles)),
            profile.Scale * shape.Reach,
        ];
        var scale = profile.Scale;
        Func<Complex, Complex> Scaled(Func<Complex, Complex> unscaled) => v => unscaled(v / scale) / (scale * scale);
        return shape switch
        {
            Shape.Gaussian => new(OfGaussian, HasDampedRoots: true, marks),
            Shape.Bimodal => new(Scaled(OfBimodal), HasDampedRoots: true, marks),
            TableShape table => new(Scaled(new TableResponse(table, isBlurred).At), HasDampedRoots: false, marks),
            _ => new(v => 1 / (v * v - 3), HasDampedRoots: false, marks),
        };
    }

    /// <summary>−∫ t exp(ivt − t²/2) dt over t &gt; 0, which holds on both sides of the axis.</summary>
    private static Complex OfGaussian(Complex v)
    {
        const int Pieces = 16;
        const double Deepest = -6;
        if (v.Imaginary < Deepest)
            return Complex.NaN;

        // Far out, the series in 1/v² is good to 1e-14, and only Landau's term is left beside it.
        if (v.Magnitude > 9)
        {
            Complex term = 1,
                sum = 0;
            for (var n = 1; n <= 30; n++)
                sum += term *= (2 * n - 1) / (v * v);
            var ofPole =
                v.Imaginary < 1 ? Complex.ImaginaryOne * Math.Sqrt(Math.PI / 2) * v * Complex.Exp(-v * v / 2) : 0;
            return sum - (v.Imaginary < -1 ? 2 : 1) * ofPole;
        }

        var total = Complex.Zero;
        for (var piece = 0; piece < Pieces; piece++)
        {
            for (var node = 0; node < Rule.Order; node++)
            {
                var t = piece + Rule.GetAbscissa(node);
                total += Rule.GetWeight(node) * t * Complex.Exp(Complex.ImaginaryOne * v * t - t * t / 2);
            }
        }

        return -total;
    }

    /// <summary>
    /// For g = x² exp(−|x|)/4. Its right half is analytic, so the contour can be a ray that is turned away from the
    /// pole. The nodes are even in ln x.
    /// </summary>
    private static Complex OfBimodal(Complex v)
    {
        const double Clearance = 0.6;
        const double Spacing = 0.1;

        // Below the axis, Landau's contour adds the pole's residue.
        if (v.Imaginary < 0)
            return Complex.Conjugate(OfBimodal(Complex.Conjugate(v)))
                + new Complex(0, Math.PI / 2) * v * (2 - v) * Complex.Exp(-v);

        var turn = Math.Max(0, Clearance - v.Phase);
        var total = Complex.Zero;
        for (var node = -250; node <= 55; node++)
        {
            var x = Complex.FromPolarCoordinates(Math.Exp(node * Spacing), -turn);
            total += x * (2 - x) * Complex.Exp(-x) * x * x / (x * x - v * v);
        }

        return total * Spacing / 2;
    }
}
