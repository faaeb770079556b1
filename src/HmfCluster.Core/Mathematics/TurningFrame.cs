using System.Numerics;

namespace HmfCluster.Core.Mathematics;

/// <summary>
/// m as seen from a frame that turns with the state. Without a field nothing holds a cluster in place, and its
/// wandering would pass for a slow line.
/// </summary>
internal static class TurningFrame
{
    /// <summary>A cluster wanders at lower angular frequencies than this, with the standard couplings.</summary>
    public const double FastestTurn = 0.2;

    /// <param name="samples">m, at even times.</param>
    /// <param name="step">The time between two.</param>
    /// <param name="meanP">The speed of the particles as a whole.</param>
    /// <param name="speedScale">How many times faster they swing than with the standard couplings.</param>
    public static Complex[] View(IReadOnlyList<Complex> samples, double step, double meanP, double speedScale)
    {
        Complex[] atRest = [.. samples.Select((m, i) => Turned(m, -meanP * step * i))];

        // m² has the direction of the state's axis, even while m swings through 0 along it.
        var axes = Smoothed(Array.ConvertAll(atRest, m => m * m), kept: Math.Exp(-step * speedScale * FastestTurn));
        var doubleAngle = 0.0;
        for (var i = 0; i < atRest.Length; i++)
        {
            doubleAngle += Math.IEEERemainder(axes[i].Phase - doubleAngle, Math.Tau);
            atRest[i] = Turned(atRest[i], -doubleAngle / 2);
        }

        return atRest;
    }

    private static Complex Turned(Complex m, double angle) => m * Complex.FromPolarCoordinates(1, angle);

    /// <summary>Sums under a weight that fades to both sides, so that a steady turn gives no lag.</summary>
    private static Complex[] Smoothed(Complex[] values, double kept)
    {
        var sums = new Complex[values.Length];
        var earlier = Complex.Zero;
        var later = Complex.Zero;
        for (var i = 0; i < values.Length; i++)
        {
            earlier = kept * earlier + values[i];
            sums[i] += earlier;
            sums[^(i + 1)] += later;
            later = kept * (later + values[^(i + 1)]);
        }

        return sums;
    }
}
