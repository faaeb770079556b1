using System.Runtime.CompilerServices;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.Vlasov.Grid;

/// <summary>
/// f(θ, p) ← f(θ − time · p, p) on a block of columns, adding f cos θ and f sin²θ to each row's two sums.
/// </summary>
internal static unsafe class DriftKernel
{
    public const int Block = 8;

    /// <param name="source">The block's first column, before the drift.</param>
    /// <param name="target">Where that column goes.</param>
    /// <param name="pitch">The distance between columns.</param>
    /// <param name="groups">The plan's groups, as far up as there is mass.</param>
    /// <param name="weights">The plan's weights.</param>
    /// <param name="angles">cos θ and sin²θ of each column of the block, in turn.</param>
    /// <param name="sums">For each vector of rows, a vector of each sum.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Shift<T>(
        float* source,
        float* target,
        nint pitch,
        ReadOnlySpan<(int First, int Taps)> groups,
        float* weights,
        float* angles,
        float* sums
    )
        where T : unmanaged, ILanes<T>
    {
        foreach (var (first, taps) in groups)
        {
            Interpolate<T>(source + first * pitch, target, pitch, weights, taps, angles, sums);
            weights += taps * T.Count;
            source += T.Count;
            target += T.Count;
            sums += 2 * T.Count;
        }
    }

    /// <summary>f[i] = Σ weight[k] · source[i + k], for the block's eight columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Interpolate<T>(
        float* source,
        float* target,
        nint pitch,
        float* weights,
        int taps,
        float* angles,
        float* sums
    )
        where T : unmanaged, ILanes<T>
    {
        // Every group has six taps. They and the eight results fit in sixteen registers, so each column is loaded once.
        T w0 = T.Load(weights),
            w1 = T.Load(weights + T.Count),
            w2 = T.Load(weights + 2 * T.Count);
        T w3 = T.Load(weights + 3 * T.Count),
            w4 = T.Load(weights + 4 * T.Count),
            w5 = T.Load(weights + 5 * T.Count);
        var v = Next<T>(ref source, pitch);
        var f0 = w0 * v;
        v = Next<T>(ref source, pitch);
        f0 = T.Fma(w1, v, f0);
        var f1 = w0 * v;
        v = Next<T>(ref source, pitch);
        f0 = T.Fma(w2, v, f0);
        f1 = T.Fma(w1, v, f1);
        var f2 = w0 * v;
        v = Next<T>(ref source, pitch);
        f0 = T.Fma(w3, v, f0);
        f1 = T.Fma(w2, v, f1);
        f2 = T.Fma(w1, v, f2);
        var f3 = w0 * v;
        v = Next<T>(ref source, pitch);
        f0 = T.Fma(w4, v, f0);
        f1 = T.Fma(w3, v, f1);
        f2 = T.Fma(w2, v, f2);
        f3 = T.Fma(w1, v, f3);
        var f4 = w0 * v;
        v = Next<T>(ref source, pitch);
        f0 = T.Fma(w5, v, f0);
        f1 = T.Fma(w4, v, f1);
        f2 = T.Fma(w3, v, f2);
        f3 = T.Fma(w2, v, f3);
        f4 = T.Fma(w1, v, f4);
        var f5 = w0 * v;
        v = Next<T>(ref source, pitch);
        f1 = T.Fma(w5, v, f1);
        f2 = T.Fma(w4, v, f2);
        f3 = T.Fma(w3, v, f3);
        f4 = T.Fma(w2, v, f4);
        f5 = T.Fma(w1, v, f5);
        var f6 = w0 * v;
        v = Next<T>(ref source, pitch);
        f2 = T.Fma(w5, v, f2);
        f3 = T.Fma(w4, v, f3);
        f4 = T.Fma(w3, v, f4);
        f5 = T.Fma(w2, v, f5);
        f6 = T.Fma(w1, v, f6);
        var f7 = w0 * v;
        v = Next<T>(ref source, pitch);
        f3 = T.Fma(w5, v, f3);
        f4 = T.Fma(w4, v, f4);
        f5 = T.Fma(w3, v, f5);
        f6 = T.Fma(w2, v, f6);
        f7 = T.Fma(w1, v, f7);
        v = Next<T>(ref source, pitch);
        f4 = T.Fma(w5, v, f4);
        f5 = T.Fma(w4, v, f5);
        f6 = T.Fma(w3, v, f6);
        f7 = T.Fma(w2, v, f7);
        v = Next<T>(ref source, pitch);
        f5 = T.Fma(w5, v, f5);
        f6 = T.Fma(w4, v, f6);
        f7 = T.Fma(w3, v, f7);
        v = Next<T>(ref source, pitch);
        f6 = T.Fma(w5, v, f6);
        f7 = T.Fma(w4, v, f7);
        v = Next<T>(ref source, pitch);
        f7 = T.Fma(w5, v, f7);

        // Any further taps, one at a time. The last column that the next one reads is where source points now.
        for (nint tap = Stencil.Points; tap < taps; tap++, source += pitch)
        {
            var w = T.Load(weights + tap * T.Count);
            var column = source;
            T.AddProduct(ref f7, w, column);
            T.AddProduct(ref f6, w, column -= pitch);
            T.AddProduct(ref f5, w, column -= pitch);
            T.AddProduct(ref f4, w, column -= pitch);
            T.AddProduct(ref f3, w, column -= pitch);
            T.AddProduct(ref f2, w, column -= pitch);
            T.AddProduct(ref f1, w, column -= pitch);
            T.AddProduct(ref f0, w, column - pitch);
        }

        T cosineSum = T.Load(sums),
            sineSum = T.Load(sums + T.Count);
        Put(f0, ref target, pitch, angles, ref cosineSum, ref sineSum);
        Put(f1, ref target, pitch, angles + 2, ref cosineSum, ref sineSum);
        Put(f2, ref target, pitch, angles + 4, ref cosineSum, ref sineSum);
        Put(f3, ref target, pitch, angles + 6, ref cosineSum, ref sineSum);
        Put(f4, ref target, pitch, angles + 8, ref cosineSum, ref sineSum);
        Put(f5, ref target, pitch, angles + 10, ref cosineSum, ref sineSum);
        Put(f6, ref target, pitch, angles + 12, ref cosineSum, ref sineSum);
        Put(f7, ref target, pitch, angles + 14, ref cosineSum, ref sineSum);
        T.Store(sums, cosineSum);
        T.Store(sums + T.Count, sineSum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Next<T>(ref float* source, nint pitch)
        where T : unmanaged, ILanes<T>
    {
        var value = T.Load(source);
        source += pitch;
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put<T>(T f, ref float* target, nint pitch, float* angles, ref T cosineSum, ref T sineSum)
        where T : unmanaged, ILanes<T>
    {
        T.Store(target, f);
        target += pitch;
        T.AddMultiple(ref cosineSum, f, angles);
        T.AddMultiple(ref sineSum, f, angles + 1);
    }
}
