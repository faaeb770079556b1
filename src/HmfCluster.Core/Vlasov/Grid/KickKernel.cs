using System.Runtime.CompilerServices;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.Vlasov.Grid;

/// <summary>f(θ, p) ← f(θ, p + impulse · sin θ) on one column, which is contiguous in p and shifts as a whole.</summary>
internal static unsafe class KickKernel
{
    /// <summary>target[j] = Σ weights[k] · source[j + k], for j below rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Shift<T>(float* source, float* target, nint rows, float* weights) where T : unmanaged, ILanes<T>
    {
        T w0 = T.All(weights[0]), w1 = T.All(weights[1]), w2 = T.All(weights[2]);
        T w3 = T.All(weights[3]), w4 = T.All(weights[4]), w5 = T.All(weights[5]);
        for (var end = source + rows; source < end; source += T.Count, target += T.Count)
        {
            var sum = w0 * T.Load(source);
            sum = T.Fma(w1, T.Load(source + 1), sum);
            sum = T.Fma(w2, T.Load(source + 2), sum);
            sum = T.Fma(w3, T.Load(source + 3), sum);
            sum = T.Fma(w4, T.Load(source + 4), sum);
            T.Store(target, T.Fma(w5, T.Load(source + 5), sum));
        }
    }
}
