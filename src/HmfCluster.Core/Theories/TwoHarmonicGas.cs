using HmfCluster.Core.Physics;

namespace HmfCluster.Core.Theories;

/// <summary>
/// The thermal state of highest entropy with any couplings. Its density in θ goes as exp(x cos θ + y cos 2θ), and its
/// temperature is what the energy leaves. Newton's method climbs the entropy from a start near each phase.
/// </summary>
internal sealed class TwoHarmonicGas(Model model, double energy)
{
    private const int MostSteps = 300;

    /// <summary>What each floor on the temperature is divided by, for the next.</summary>
    private const double Cooling = 4;

    /// <summary>In order of simplicity, so that a tie goes to the phase with more symmetry.</summary>
    private static readonly ImmutableArray<(double X, double Y)> Starts =
    [
        (0, 0),
        (0, 2),
        (0, -2),
        (2, 0),
        (6, 3),
        (6, -2),
    ];

    public (double M, double M2, double Temperature) Solve()
    {
        var best = ByCoolingAgain(ByCooling(Warmest));
        return (best.M, best.M2, Math.Max(0, TemperatureOf(best)));
    }

    /// <summary>Whether only a cold search finds the state. Release 1.3 made none, and so gave another.</summary>
    public bool NeedsColdSearch()
    {
        var first = ByCooling(Warmest);
        return ByCoolingAgain(first) != first;
    }

    private double Warmest => 0.1 * model.StrongestForce;

    /// <summary>Below this temperature a state counts as frozen.</summary>
    private double Coldest => 1e-6 * model.StrongestForce;

    private double TemperatureOf(Density density) => model.MeanSquareP(energy, density.M, density.M2);

    /// <summary>
    /// A weakly bound phase melts at a high floor, and never forms again. So the search is repeated from ever lower
    /// floors, until those are far below the best state's temperature.
    /// </summary>
    private Density ByCoolingAgain(Density best)
    {
        var floor = Warmest;
        while (floor > Math.Max(Coldest, TemperatureOf(best) / Cooling))
        {
            floor /= Cooling;
            best = Better(best, ByCooling(floor));
        }

        return best;
    }

    private Density ByCooling(double firstFloor) =>
        Starts.Select(start => Settle(Density.At(start.X, start.Y), firstFloor)).Aggregate(Better);

    private Density Better(Density one, Density next)
    {
        const double Tie = 1e-12;
        return Entropy(next, Coldest) > Entropy(one, Coldest) + Tie ? next : one;
    }

    /// <summary>
    /// A start may leave no energy for a temperature. So below a floor, the logarithm of the temperature goes on as a
    /// straight line, which points the way. The floor is lowered until it no longer matters.
    /// </summary>
    private Density Settle(Density density, double firstFloor)
    {
        for (var floor = firstFloor; ; floor /= Cooling)
        {
            density = Climb(density, Math.Max(floor, Coldest));
            if (TemperatureOf(density) >= floor || floor <= Coldest)
                return density;
        }
    }

    private double Entropy(Density density, double floor)
    {
        var temperature = Math.Max(TemperatureOf(density), floor);
        return (Math.Log(temperature) + TemperatureOf(density) / temperature) / 2 + density.Entropy;
    }

    private Density Climb(Density density, double floor)
    {
        for (var step = 0; step < MostSteps; step++)
        {
            var size = 1 + Math.Abs(density.X) + Math.Abs(density.Y);
            var (dx, dy) = Step(density, floor, withAttraction: true)
                ?? Step(density, floor, withAttraction: false)
                ?? (0, 0);
            var length = Math.Abs(dx) + Math.Abs(dy);
            if (length < 1e-11 * size)
                break;

            // The step is halved until it loses no more than rounding.
            var least = Entropy(density, floor) - 1e-14 * size;
            var share = Math.Min(1, size / length);
            var next = Density.At(density.X + share * dx, density.Y + share * dy);
            for (; Entropy(next, floor) < least && share * length > 1e-11 * size; share /= 2)
                next = Density.At(density.X + share / 2 * dx, density.Y + share / 2 * dy);
            density = next;
            if (share * length < 1e-9 * size)
                break;
        }

        return density;
    }

    /// <summary>
    /// Newton's step for (x, y) = (K₁ m + field, K₂ m₂) / T. Null where the entropy is not concave, as it would then
    /// head for a saddle. Without the attraction's share of the curvature, it always is.
    /// </summary>
    private (double X, double Y)? Step(Density density, double floor, bool withAttraction)
    {
        var temperature = Math.Max(TemperatureOf(density), floor);
        var x = model.Force(density.M) / temperature;
        var y = model.Coupling2 * density.M2 / temperature;
        double Kept(double coupling) => (withAttraction ? coupling : Math.Min(0, coupling)) / temperature;

        // How the wanted x and y change with m and m₂.
        var cooling = temperature > floor ? 2 : 0;
        var xByM = Kept(model.Coupling) - cooling * x * x;
        var yByM2 = Kept(model.Coupling2) - cooling * y * y;
        var across = -cooling * x * y;

        var a = 1 - xByM * density.Variance - across * density.Covariance;
        var b = -xByM * density.Covariance - across * density.Variance2;
        var c = -across * density.Variance - yByM2 * density.Covariance;
        var d = 1 - across * density.Covariance - yByM2 * density.Variance2;
        var determinant = a * d - b * c;
        var missX = x - density.X;
        var missY = y - density.Y;
        return determinant > 0 && a + d > 0
            ? ((d * missX - b * missY) / determinant, (a * missY - c * missX) / determinant)
            : null;
    }

    /// <summary>exp(X cos θ + Y cos 2θ), with the means, variances and covariance of cos θ and cos 2θ.</summary>
    private sealed record Density(
        double X,
        double Y,
        double M,
        double M2,
        double Variance,
        double Variance2,
        double Covariance,
        double Entropy
    )
    {
        /// <summary>The midpoint rule, which is exact to rounding once it resolves the peak.</summary>
        public static Density At(double x, double y)
        {
            var count = 2 * (12 + (int)(3 * Math.Sqrt(Math.Abs(x) + 4 * Math.Abs(y))));
            var nodes = new (double First, double Second, double Exponent)[count];
            for (var i = 0; i < count; i++)
            {
                var cosine = Math.Cos((i + 0.5) * Math.PI / count);
                var second = 2 * cosine * cosine - 1;
                nodes[i] = (cosine, second, x * cosine + y * second);
            }

            var top = nodes.Max(node => node.Exponent);
            var weights = Array.ConvertAll(nodes, node => Math.Exp(node.Exponent - top));
            var total = weights.Sum();
            double Mean(Func<(double First, double Second, double Exponent), double> of)
            {
                var sum = 0.0;
                for (var i = 0; i < count; i++)
                    sum += weights[i] * of(nodes[i]);
                return sum / total;
            }

            // Rounding must not break a symmetry.
            var m = x == 0 ? 0 : Mean(node => node.First);
            var m2 = x == 0 && y == 0 ? 0 : Mean(node => node.Second);
            return new(
                x,
                y,
                m,
                m2,
                Mean(node => (node.First - m) * (node.First - m)),
                Mean(node => (node.Second - m2) * (node.Second - m2)),
                x == 0 ? 0 : Mean(node => (node.First - m) * (node.Second - m2)),
                Math.Log(total / count) + Mean(node => top - node.Exponent)
            );
        }
    }
}
