using System.Runtime.CompilerServices;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.Vlasov.Grid;

/// <summary>
/// f ← f + δ⁶f / 64 along p. It removes ripples two cells long, multiplies those of n cells by 1 − sin⁶(π/n), and keeps
/// the mass and the energy.
/// </summary>
internal static unsafe class FilterKernel
{
    /// <summary>How many cells beyond each end of the column are read.</summary>
    public const int Reach = 3;

    /// <summary>In place: each vector is stored only after the next has read its old values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Smooth<T>(float* column, nint rows)
        where T : unmanaged, ILanes<T>
    {
        var held = At<T>(column);
        for (nint j = T.Count; j < rows; j += T.Count)
        {
            var next = At<T>(column + j);
            T.Store(column + j - T.Count, held);
            held = next;
        }

        T.Store(column + rows - T.Count, held);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T At<T>(float* f)
        where T : unmanaged, ILanes<T>
    {
        var sum = T.All(1f / 64) * (T.Load(f - 3) + T.Load(f + 3));
        sum = T.Fma(T.All(-6f / 64), T.Load(f - 2) + T.Load(f + 2), sum);
        sum = T.Fma(T.All(15f / 64), T.Load(f - 1) + T.Load(f + 1), sum);
        return T.Fma(T.All(44f / 64), T.Load(f), sum);
    }
}
