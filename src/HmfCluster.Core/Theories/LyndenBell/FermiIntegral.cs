namespace HmfCluster.Core.Theories.LyndenBell;

/// <summary>
/// L(x) = ∫ ln(1 + exp(x − q²)) dq over all q, its integral over x and its first two derivatives: the momentum
/// integrals of a Fermi gas.
/// </summary>
internal static class FermiIntegral
{
    private const double Low = -24;
    private const double High = 48;
    private const double Spacing = 1.0 / 16;

    /// <summary>The integral of L, then L and three derivatives, at each node.</summary>
    private static readonly ImmutableArray<ImmutableArray<double>> Nodes =
    [
        .. Enumerable.Range(0, (int)((High - Low) / Spacing) + 1).Select(node => Integrate(Low + node * Spacing)),
    ];

    public static (double Integral, double Value, double Slope, double Curvature) At(double x)
    {
        if (!(x > Low))
        {
            var dilute = Math.Sqrt(Math.PI) * Math.Exp(x);
            return (dilute, dilute, dilute, dilute);
        }

        if (x >= High)
        {
            // Sommerfeld's expansion.
            var root = Math.Sqrt(x);
            var u = Math.PI * Math.PI / (x * x);
            return (
                8 * x * x * root / 15 * (1 + 5 * u / 8 - 7 * u * u / 384),
                4 * x * root / 3 * (1 + u / 8 + 7 * u * u / 640),
                2 * root * (1 - u / 24 - 7 * u * u / 384),
                (1 + u / 8 + 49 * u * u / 384) / root
            );
        }

        var index = Math.Min((int)((x - Low) / Spacing), Nodes.Length - 2);
        var left = Nodes[index];
        var right = Nodes[index + 1];
        var t = (x - Low) / Spacing - index;
        double Hermite(int d) =>
            left[d]
            + t * t * (3 - 2 * t) * (right[d] - left[d])
            + Spacing * t * (1 - t) * ((1 - t) * left[d + 1] - t * right[d + 1]);
        return (Hermite(0), Hermite(1), Hermite(2), Hermite(3));
    }

    /// <summary>The integrands are analytic, so the trapezoid rule converges exponentially.</summary>
    private static ImmutableArray<double> Integrate(double x)
    {
        const double Step = 0.05;
        var integral = 0.0;
        var value = 0.0;
        var first = 0.0;
        var second = 0.0;
        var third = 0.0;
        for (var q = Step / 2; q * q < Math.Max(x, 0) + 36; q += Step)
        {
            var odds = Math.Exp(x - q * q);
            var full = odds / (1 + odds);
            var empty = 1 / (1 + odds);
            var logarithm = MathNet.Numerics.SpecialFunctions.Log1p(odds);
            integral += 2 * q * q * logarithm;
            value += logarithm;
            first += full;
            second += full * empty;
            third += full * empty * (empty - full);
        }

        return [2 * Step * integral, 2 * Step * value, 2 * Step * first, 2 * Step * second, 2 * Step * third];
    }
}
