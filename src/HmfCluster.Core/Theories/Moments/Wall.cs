using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HmfCluster.Core.Theories.Moments;

/// <summary>
/// The moment theory reflects m at zero, as at a wall. This finds where m, a polynomial in time over one step, first
/// gets there.
/// </summary>
internal static class Wall
{
    /// <summary>A step covers under half an oscillation, so a piece of it holds at most one minimum of m.</summary>
    private const int Pieces = 4;

    /// <summary>
    /// The time of the first hit within the step, or null. m may start on the wall, moving away from it.
    /// </summary>
    public static double? FirstHit(ReadOnlySpan<double> m, double step)
    {
        var reach = 0.0;
        for (var q = m.Length - 1; q > 0; q--)
            reach = (reach + Math.Abs(m[q])) * step;
        if (m[0] > reach)
            return null;

        var ends = step * Vector256.Create(1.0, 2, 3, 4) / Pieces;
        var (values, slopes) = Evaluate(m, ends);
        var from = 0.0;
        var slopeBefore = m[1];
        for (var piece = 0; piece < Pieces; piece++)
        {
            var to = ends[piece];
            var value = values[piece];
            var slope = slopes[piece];
            if (value < 0)
                return LastAbove(m, from, to);
            // m may also dip below zero and come back within the piece.
            if (slopeBefore < 0 && slope > 0)
            {
                var lowest = Minimum(m, from, to);
                if (Evaluate(m, lowest).Value < 0)
                    return LastAbove(m, from, lowest);
            }
            from = to;
            slopeBefore = slope;
        }

        return null;
    }

    /// <summary>Each term waits for the last, so four places cost no more than one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector256<double> Value, Vector256<double> Slope) Evaluate(
        ReadOnlySpan<double> polynomial,
        Vector256<double> x
    )
    {
        Vector256<double> value = default,
            slope = default;
        for (var q = polynomial.Length - 1; q >= 0; q--)
        {
            slope = slope * x + value;
            value = value * x + Vector256.Create(polynomial[q]);
        }

        return (value, slope);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Value, double Slope) Evaluate(ReadOnlySpan<double> polynomial, double x)
    {
        var value = 0.0;
        var slope = 0.0;
        for (var q = polynomial.Length - 1; q >= 0; q--)
        {
            slope = slope * x + value;
            value = value * x + polynomial[q];
        }
        return (value, slope);
    }

    /// <summary>
    /// Newton's method inside a bracket. It only trusts a falling m, so it never returns to the bounce just made.
    /// </summary>
    private static double LastAbove(ReadOnlySpan<double> m, double above, double below)
    {
        var x = below;
        while (below - above > 1e-14)
        {
            var (value, slope) = Evaluate(m, x);
            if (slope < 0 && Math.Abs(value) < -1e-14 * slope)
                return x;
            if (value < 0)
                below = x;
            else
                above = x;
            var newton = x - value / slope;
            x = slope < 0 && newton > above && newton < below ? newton : (above + below) / 2;
        }

        return above;
    }

    private static double Minimum(ReadOnlySpan<double> m, double falling, double rising)
    {
        while (rising - falling > 1e-7)
        {
            var middle = (falling + rising) / 2;
            if (Evaluate(m, middle).Slope < 0)
                falling = middle;
            else
                rising = middle;
        }

        return rising;
    }
}
