using MathNet.Numerics.LinearAlgebra;

namespace HmfCluster.Core.NBody.Thermal;

/// <summary>
/// A density in θ that goes as exp(tilt · modes). The modes are cos θ and sin θ, and then cos 2θ and sin 2θ if the
/// tilt has four entries.
/// </summary>
internal sealed class TiltedDensity
{
    /// <summary>A mix of modes that varies by less than the root of this is lost in the particles' rounding.</summary>
    private const double LeastVariance = 1e-10;

    private readonly double[] weights;
    private readonly double[] massBelow;

    /// <param name="tilt">Two or four numbers.</param>
    /// <param name="fineness">1 gives the means to rounding. Draws need more, as they are even within a cell.</param>
    public TiltedDensity(Vector<double> tilt, int fineness = 1)
    {
        Tilt = tilt;
        var cells = fineness * (24 + (int)(8 * Math.Sqrt(DepthOf(tilt))));
        var modes = new double[cells * tilt.Count];
        weights = new double[cells];
        for (var cell = 0; cell < cells; cell++)
        {
            var own = modes.AsSpan(cell * tilt.Count, tilt.Count);
            ModesAt(Math.Tau * (cell + 0.5) / cells - Math.PI, own);
            weights[cell] = ExponentOf(own);
        }

        var top = weights.Max();
        massBelow = new double[cells + 1];
        for (var cell = 0; cell < cells; cell++)
        {
            weights[cell] = Math.Exp(weights[cell] - top);
            massBelow[cell + 1] = massBelow[cell] + weights[cell];
        }

        (Means, Covariance) = MomentsOf(modes);
        Entropy = Math.Log(massBelow[^1] / cells) + top - tilt.DotProduct(Means);
    }

    public Vector<double> Tilt { get; }

    public Vector<double> Means { get; }

    public Matrix<double> Covariance { get; }

    /// <summary>Of one angle, less that of an even density.</summary>
    public double Entropy { get; }

    /// <summary>About 1 over the variance of its narrowest peak.</summary>
    public static double DepthOf(Vector<double> tilt) =>
        double.Hypot(tilt[0], tilt[1]) + (tilt.Count > 2 ? 4 * double.Hypot(tilt[2], tilt[3]) : 0);

    public static void ModesAt(double theta, Span<double> modes)
    {
        var (sine, cosine) = Math.SinCos(theta);
        modes[0] = cosine;
        modes[1] = sine;
        if (modes.Length == 2)
            return;
        modes[2] = cosine * cosine - sine * sine;
        modes[3] = 2 * sine * cosine;
    }

    public double ExponentOf(ReadOnlySpan<double> modes)
    {
        var sum = 0.0;
        for (var k = 0; k < modes.Length; k++)
            sum += Tilt[k] * modes[k];
        return sum;
    }

    /// <summary>The angle below which this share of the mass lies, from −π on.</summary>
    public double Quantile(double share)
    {
        var mass = share * massBelow[^1];
        var found = Array.BinarySearch(massBelow, mass);
        var cell = Math.Min(found >= 0 ? found : ~found - 1, weights.Length - 1);
        var within = weights[cell] > 0 ? Math.Min(1, (mass - massBelow[cell]) / weights[cell]) : 0;
        return Math.Tau * (cell + within) / weights.Length - Math.PI;
    }

    private (Vector<double> Means, Matrix<double> Covariance) MomentsOf(double[] modes)
    {
        var count = Tilt.Count;
        var means = new double[count];
        for (var i = 0; i < modes.Length; i++)
            means[i % count] += weights[i / count] / massBelow[^1] * modes[i];

        var covariance = new double[count * count];
        for (var cell = 0; cell < weights.Length; cell++)
        {
            var share = weights[cell] / massBelow[^1];
            for (var row = 0; row < count; row++)
            {
                var weighted = share * (modes[cell * count + row] - means[row]);
                for (var column = 0; column < count; column++)
                    covariance[row * count + column] += weighted * (modes[cell * count + column] - means[column]);
            }
        }

        for (var k = 0; k < count; k++)
            covariance[k * count + k] += LeastVariance;
        return (CreateVector.Dense(means), CreateMatrix.Dense(count, count, covariance));
    }
}
