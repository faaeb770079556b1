using System.Runtime.CompilerServices;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.Vlasov.Grid;

/// <summary>f(θ, p) ← f(θ − time · p, p) on a block of columns, adding f cos θ to each row's sum.</summary>
internal static unsafe class DriftKernel
{
    public const int Block = 8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Shift<T>(float* source, float* target, nint pitch, DriftPlan plan, float* cosines, float* rowSums)
        where T : unmanaged, ILanes<T>
    {
        fixed (float* weights = plan.Weights.AsSpan())
        {
            var weight = weights;
            foreach (var (first, taps) in plan.Groups.AsSpan())
            {
                if (taps == Stencil.Points)
                    SixTaps<T>(source + first * pitch, target, pitch, weight, cosines, rowSums);
                else
                    AnyTaps<T>(source + first * pitch, target, pitch, weight, taps, cosines, rowSums);
                weight += taps * T.Count;
                source += T.Count;
                target += T.Count;
                rowSums += T.Count;
            }
        }
    }

    /// <summary>The weights and a sliding window fit in sixteen registers, so each value is loaded once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SixTaps<T>(float* source, float* target, nint pitch, float* weights, float* cosines, float* rowSums)
        where T : unmanaged, ILanes<T>
    {
        T w0 = Next<T>(ref weights, T.Count), w1 = Next<T>(ref weights, T.Count), w2 = Next<T>(ref weights, T.Count);
        T w3 = Next<T>(ref weights, T.Count), w4 = Next<T>(ref weights, T.Count), w5 = T.Load(weights), sum = T.Load(rowSums);
        T a = Next<T>(ref source, pitch), b = Next<T>(ref source, pitch), c = Next<T>(ref source, pitch);
        T d = Next<T>(ref source, pitch), e = Next<T>(ref source, pitch), f = Next<T>(ref source, pitch);
        Put(T.Fma(w5, f, T.Fma(w4, e, T.Fma(w3, d, T.Fma(w2, c, T.Fma(w1, b, w0 * a))))), ref target, pitch, cosines, ref sum);
        a = Next<T>(ref source, pitch);
        Put(T.Fma(w5, a, T.Fma(w4, f, T.Fma(w3, e, T.Fma(w2, d, T.Fma(w1, c, w0 * b))))), ref target, pitch, cosines + 1, ref sum);
        b = Next<T>(ref source, pitch);
        Put(T.Fma(w5, b, T.Fma(w4, a, T.Fma(w3, f, T.Fma(w2, e, T.Fma(w1, d, w0 * c))))), ref target, pitch, cosines + 2, ref sum);
        c = Next<T>(ref source, pitch);
        Put(T.Fma(w5, c, T.Fma(w4, b, T.Fma(w3, a, T.Fma(w2, f, T.Fma(w1, e, w0 * d))))), ref target, pitch, cosines + 3, ref sum);
        d = Next<T>(ref source, pitch);
        Put(T.Fma(w5, d, T.Fma(w4, c, T.Fma(w3, b, T.Fma(w2, a, T.Fma(w1, f, w0 * e))))), ref target, pitch, cosines + 4, ref sum);
        e = Next<T>(ref source, pitch);
        Put(T.Fma(w5, e, T.Fma(w4, d, T.Fma(w3, c, T.Fma(w2, b, T.Fma(w1, a, w0 * f))))), ref target, pitch, cosines + 5, ref sum);
        f = Next<T>(ref source, pitch);
        Put(T.Fma(w5, f, T.Fma(w4, e, T.Fma(w3, d, T.Fma(w2, c, T.Fma(w1, b, w0 * a))))), ref target, pitch, cosines + 6, ref sum);
        a = T.Load(source);
        Put(T.Fma(w5, a, T.Fma(w4, f, T.Fma(w3, e, T.Fma(w2, d, T.Fma(w1, c, w0 * b))))), ref target, pitch, cosines + 7, ref sum);
        T.Store(rowSums, sum);
    }

    /// <summary>The same sums in the same order, a tap at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AnyTaps<T>(float* source, float* target, nint pitch, float* weights, int taps, float* cosines, float* rowSums)
        where T : unmanaged, ILanes<T>
    {
        T f0 = default, f1 = default, f2 = default, f3 = default, f4 = default, f5 = default, f6 = default, f7 = default;
        nint twice = 2 * pitch, thrice = 3 * pitch;
        for (float* end = weights + taps * T.Count, far = source + 4 * pitch; weights < end; source += pitch, far += pitch)
        {
            var w = Next<T>(ref weights, T.Count);
            T.AddProduct(ref f0, w, source);
            T.AddProduct(ref f1, w, source + pitch);
            T.AddProduct(ref f2, w, source + twice);
            T.AddProduct(ref f3, w, source + thrice);
            T.AddProduct(ref f4, w, far);
            T.AddProduct(ref f5, w, far + pitch);
            T.AddProduct(ref f6, w, far + twice);
            T.AddProduct(ref f7, w, far + thrice);
        }

        var sum = T.Load(rowSums);
        Put(f0, ref target, pitch, cosines, ref sum);
        Put(f1, ref target, pitch, cosines + 1, ref sum);
        Put(f2, ref target, pitch, cosines + 2, ref sum);
        Put(f3, ref target, pitch, cosines + 3, ref sum);
        Put(f4, ref target, pitch, cosines + 4, ref sum);
        Put(f5, ref target, pitch, cosines + 5, ref sum);
        Put(f6, ref target, pitch, cosines + 6, ref sum);
        Put(f7, ref target, pitch, cosines + 7, ref sum);
        T.Store(rowSums, sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Next<T>(ref float* source, nint stride) where T : unmanaged, ILanes<T>
    {
        var value = T.Load(source);
        source += stride;
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put<T>(T f, ref float* target, nint pitch, float* cosine, ref T sum) where T : unmanaged, ILanes<T>
    {
        T.Store(target, f);
        target += pitch;
        sum = T.Fma(f, T.All(*cosine), sum);
    }
}
