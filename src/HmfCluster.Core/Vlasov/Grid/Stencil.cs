using System.Runtime.CompilerServices;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.Vlasov.Grid;

/// <summary>Six-point Lagrange interpolation: f(j + shift) ≈ Σ weight[k] · f(j + first + k).</summary>
internal static unsafe class Stencil
{
    public const int Points = 6;

    /// <summary>The weights, then first. That is an integer: a conversion would hold up each column.</summary>
    public const int Entries = Points + 1;

    /// <summary>Stores the stencils of a vector of shifts, their entries one stride apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store<T>(T shift, float* entries, nint stride)
        where T : unmanaged, ILanes<T>
    {
        var whole = T.Round(shift - T.All(0.5f));
        var x = shift - whole;
        T plus2 = x + T.All(2),
            plus1 = x + T.All(1),
            minus2 = x - T.All(2),
            minus3 = x - T.All(3);
        T low = plus2 * plus1,
            middle = x * (x - T.All(1)),
            high = minus2 * minus3;
        T w0 = Snap(plus1 * middle * high, -120),
            w1 = Snap(plus2 * middle * high, 24),
            w3 = Snap(low * x * high, 12);
        T w4 = Snap(low * middle * minus3, -24),
            w5 = Snap(low * middle * minus2, 120);
        T.Store(entries, w0);
        T.Store(entries + stride, w1);
        T.Store(entries + 2 * stride, T.All(1) - w3 - (w0 + w1 + w4 + w5));
        T.Store(entries + 3 * stride, w3);
        T.Store(entries + 4 * stride, w4);
        T.Store(entries + 5 * stride, w5);
        T.Store(entries + Points * stride, T.ToInteger(whole - T.All(2)));
    }

    /// <summary>
    /// Divides, and rounds to a multiple of 2⁻²², so that the weights add up to exactly 1. Plainly rounded ones would
    /// gain or lose the same mass at every step.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Snap<T>(T product, float divisor)
        where T : unmanaged, ILanes<T> => T.Fma(product, T.All(1 / divisor), T.All(2.5f)) - T.All(2.5f);
}
