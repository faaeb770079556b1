using System.Runtime.CompilerServices;

namespace HmfCluster.Core.Vlasov.Grid;

/// <summary>Six-point Lagrange interpolation: f(j + shift) ≈ Σ weights[k] · f(j + first + k).</summary>
internal static class Stencil
{
    public const int Points = 6;

    /// <summary>Fills the weights, and returns first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Weights(double shift, Span<float> weights)
    {
        var whole = Math.Floor(shift);
        var x = shift - whole;
        double low = (x + 2) * (x + 1), middle = x * (x - 1), high = (x - 2) * (x - 3);
        weights[5] = Snap(low * middle * (x - 2) * (1.0 / 120));
        weights[4] = Snap(low * middle * (x - 3) * (-1.0 / 24));
        weights[3] = Snap(low * x * high * (1.0 / 12));
        weights[1] = Snap((x + 2) * middle * high * (1.0 / 24));
        weights[0] = Snap((x + 1) * middle * high * (-1.0 / 120));
        weights[2] = 1 - weights[3] - (weights[0] + weights[1] + weights[4] + weights[5]);
        return double.ConvertToIntegerNative<int>(whole) - 2;
    }

    /// <summary>Multiples of 2⁻²³ add up to exactly 1. Plainly rounded weights would gain or lose the same mass at every step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Snap(double weight)
    {
        const double Rounder = 1.5 * (1 << 29);
        return (float)(weight + Rounder - Rounder);
    }
}
