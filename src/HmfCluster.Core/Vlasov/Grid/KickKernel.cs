using System.Runtime.CompilerServices;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.Vlasov.Grid;

/// <summary>f(θ, p) ← f(θ, p + impulse · sin θ) on one column, which is contiguous in p and shifts as a whole.</summary>
internal static unsafe class KickKernel
{
    /// <summary>target[j] = Σ weights[k · stride] · source[j + k], for j below rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Shift<T>(float* source, float* target, nint rows, float* weights, nint stride) where T : unmanaged, ILanes<T>
    {
        T w0 = T.All(weights[0]), w1 = T.All(weights[stride]), w2 = T.All(weights[2 * stride]);
        T w3 = T.All(weights[3 * stride]), w4 = T.All(weights[4 * stride]), w5 = T.All(weights[5 * stride]);
        for (var end = source + rows; source < end; source += T.Count, target += T.Count)
        {
            T f0 = T.Load(source), f4 = T.Load(source + 4);
            T.Between(f0, f4, source, out var f1, out var f2, out var f3);
            T.Store(target, T.Fma(w4, f4, T.Fma(w2, f2, w0 * f0)) + T.Fma(w3, f3, T.Fma(w1, f1, w5 * T.Load(source + 5))));
        }
    }
}
