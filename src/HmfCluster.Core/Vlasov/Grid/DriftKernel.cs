using System.Runtime.CompilerServices;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.Vlasov.Grid;

/// <summary>f(θ, p) ← f(θ − time · p, p) on a block of columns, adding f cos θ to each row's sum.</summary>
internal static unsafe class DriftKernel
{
    /// <summary>Eight independent sums keep both multipliers busy, and share each load of a weight.</summary>
    public const int Block = 8;

    /// <summary>The target may overlap the source: a vector of rows is read whole before it is written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Shift<T>(float* source, float* target, nint pitch, DriftPlan plan, float* cosines, float* rowSums)
        where T : unmanaged, ILanes<T>
    {
        fixed (float* weights = plan.Weights)
        {
            var weight = weights;
            foreach (var (first, taps) in plan.Groups)
            {
                T f0 = default, f1 = default, f2 = default, f3 = default, f4 = default, f5 = default, f6 = default, f7 = default;
                var column = source + first * pitch;
                for (var end = weight + taps * T.Count; weight < end; weight += T.Count)
                {
                    var w = T.Load(weight);
                    var next = column + pitch;
                    var far = next + 4 * pitch;
                    f0 = T.Fma(w, T.Load(column), f0);
                    f1 = T.Fma(w, T.Load(next), f1);
                    f2 = T.Fma(w, T.Load(next + pitch), f2);
                    f3 = T.Fma(w, T.Load(next + 2 * pitch), f3);
                    f4 = T.Fma(w, T.Load(column + 4 * pitch), f4);
                    f5 = T.Fma(w, T.Load(far), f5);
                    f6 = T.Fma(w, T.Load(far + pitch), f6);
                    f7 = T.Fma(w, T.Load(far + 2 * pitch), f7);
                    column = next;
                }

                T.Store(target, f0);
                T.Store(target + pitch, f1);
                T.Store(target + 2 * pitch, f2);
                T.Store(target + 3 * pitch, f3);
                T.Store(target + 4 * pitch, f4);
                T.Store(target + 5 * pitch, f5);
                T.Store(target + 6 * pitch, f6);
                T.Store(target + 7 * pitch, f7);
                var even = T.Fma(f6, T.All(cosines[6]), T.Fma(f4, T.All(cosines[4]), T.Fma(f2, T.All(cosines[2]), f0 * T.All(cosines[0]))));
                var odd = T.Fma(f7, T.All(cosines[7]), T.Fma(f5, T.All(cosines[5]), T.Fma(f3, T.All(cosines[3]), f1 * T.All(cosines[1]))));
                T.Store(rowSums, T.Load(rowSums) + (even + odd));
                source += T.Count;
                target += T.Count;
                rowSums += T.Count;
            }
        }
    }
}
