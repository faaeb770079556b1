using System.Runtime.CompilerServices;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.Vlasov.Markers;

/// <summary>
/// p ← p − impulse · sin θ; θ ← θ + time · p; m = mean of cos θ.
/// The arrays hold x = θ/2π in [−1/2, 1/2], p, and a multiple of sin θ from the step before. With s = sin πx and c = cos πx, both
/// short polynomials, sin θ = 2sc and cos θ = 1 − 2s². s is the exact integral of c, so the motion stays Hamiltonian, in a
/// potential within 7e-6 of the cosine.
/// </summary>
internal static unsafe class MarkerKernel
{
    // cos πx ≈ (1/4 − x²)(K0 + K1 x² + K2 x⁴): a minimax fit, within 8e-6, whose integral is exact at x = 1/2.
    private const double K0 = 3.9999681433495815, K1 = -3.735504574670722, K2 = 1.2181343233625948;

    // Both polynomials are made monic, which saves a multiplication each.
    private const double CosineScale = -K2, SineScale = Math.PI * CosineScale / 7;
    private const double C0 = K0 / 4 / CosineScale, C1 = (K1 / 4 - K0) / CosineScale, C2 = (K2 / 4 - K1) / CosineScale;
    private const double S0 = 7 * C0, S1 = 7 * C1 / 3, S2 = 7 * C2 / 5;

    // Adding 4 puts the monic s² in [4, 8), where a float's bits count in steps of 2⁻²¹. Integer sums have the same bits in any
    // order, so m does not depend on the vector width. A lane holds 512 of them without overflow.
    private const float Offset = 4;
    private const double Quantum = 1.0 / (1 << 21);
    private const int VectorsPerSum = 512;

    /// <summary>A marker's operations form a chain too long for the processor to see past, so forces follow this far behind.</summary>
    private const int Lag = 16;

    public static double Step<T>(float* x, int stride, int count, double impulse, double time) where T : unmanaged, ILanes<T>
    {
        var lanes = stackalloc uint[Lanes.Widest];
        var (total, kick) = (0L, (float)(-2 * SineScale * CosineScale * impulse));
        for (var first = 0; first < count; first += VectorsPerSum * T.Count)
        {
            var length = Math.Min(count - first, VectorsPerSum * T.Count);
            Move<T>(x + first, stride, length, kick, (float)(time / Math.Tau), (float*)lanes, (float)S2, (float)S1, (float)C2, (float)C1);
            var offsets = (uint)(length / T.Count) * BitConverter.SingleToUInt32Bits(Offset);
            for (var lane = 0; lane < T.Count; lane++)
                total += lanes[lane] - offsets;
        }

        return 1 - 2 * SineScale * SineScale * Quantum * total / count;
    }

    /// <summary>Four coefficients come as arguments to keep them in registers: constants would each cost a load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Move<T>(
        float* x, nint stride, nint count, float kick, float drift, float* sums, float s2, float s1, float c2, float c1)
        where T : unmanaged, ILanes<T>
    {
        T kicks = T.All(kick), drifts = T.All(drift), s2s = T.All(s2), s1s = T.All(s1), c2s = T.All(c2), c1s = T.All(c1), sum = default;
        float* p = x + stride, force = p + stride;
        var lag = Math.Min(count, Lag * T.Count);
        for (nint i = 0; i < lag; i += T.Count)
            Push(x, p, force, i, kicks, drifts);

        float* xAhead = x + lag, pAhead = p + lag, forceAhead = force + lag;
        for (nint i = 0; i < count - lag; i += T.Count)
        {
            sum = T.AddBits(sum, Feel(x, force, i, s2s, s1s, c2s, c1s));
            Push(xAhead, pAhead, forceAhead, i, kicks, drifts);
        }

        for (var i = count - lag; i < count; i += T.Count)
            sum = T.AddBits(sum, Feel(x, force, i, s2s, s1s, c2s, c1s));
        T.Store(sums, sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Push<T>(float* xs, float* ps, float* forces, nint i, T kick, T drift) where T : unmanaged, ILanes<T>
    {
        var p = T.Load(ps + i);
        T.AddProduct(ref p, kick, forces + i);
        T.Store(ps + i, p);
        var x = T.Fma(p, drift, T.Load(xs + i));
        T.Store(xs + i, x - T.Round(x));
    }

    /// <summary>Stores the force, and returns s² plus the offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Feel<T>(float* xs, float* forces, nint i, T s2, T s1, T c2, T c1) where T : unmanaged, ILanes<T>
    {
        var x = T.Load(xs + i);
        var y = x * x;
        var s = T.Fma(T.Fma(y + s2, y, s1), y, T.All((float)S0)) * x;
        T.Store(forces + i, T.Fma(T.Fma(y + c2, y, c1), y, T.All((float)C0)) * s);
        return T.Fma(s, s, T.All(Offset));
    }
}
