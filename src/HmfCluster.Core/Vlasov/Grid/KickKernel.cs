using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.Vlasov.Grid;

/// <summary>f(θ, p) ← f(θ, p + impulse(θ)). A column is contiguous in p, and shifts as a whole.</summary>
internal static unsafe class KickKernel
{
    /// <summary>
    /// Fills in the cells below p = 0 that a column's stencil reads, from f(θ, −p) = f(−θ, p). It copies whole vectors,
    /// for which the margins have room.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Mirror<T>(float* column, nint pitch, nint columns, int* firsts)
        where T : unmanaged, ILanes<T>
    {
        var opposite = column + (columns - 1) * pitch;
        for (nint i = 0; i < columns; i++, column += pitch, opposite -= pitch)
        {
            nint depth = -firsts[i];
            for (nint j = 0; j < depth; j += T.Count)
                T.Store(column - j - T.Count, T.Reverse(T.Load(opposite + j)));
        }
    }

    /// <summary>
    /// For each column, target[j] = Σ weight[k] · source[j + first + k]. The stencils' entries are one stride apart.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Shift<T>(
        float* sources,
        float* targets,
        nint pitch,
        nint columns,
        nint rows,
        float* stencils,
        nint stride
    )
        where T : unmanaged, ILanes<T>
    {
        var lastEntries = stencils + 3 * stride;
        for (
            var end = stencils + columns;
            stencils < end;
            stencils++, lastEntries++, sources += pitch, targets += pitch
        )
        {
            T w0 = T.All(stencils[0]),
                w1 = T.All(stencils[stride]),
                w2 = T.All(stencils[2 * stride]);
            T w3 = T.All(lastEntries[0]),
                w4 = T.All(lastEntries[stride]),
                w5 = T.All(lastEntries[2 * stride]);
            var source = sources + *(int*)(lastEntries + 3 * stride);
            for (float* target = targets, top = targets + rows; target < top; source += T.Count, target += T.Count)
            {
                // The margins between columns break the processor's own guess of what is read next.
                if (Sse.IsSupported)
                    Sse.Prefetch0(source + 2 * pitch);
                T f0 = T.Load(source),
                    f4 = T.Load(source + 4);
                T.Between(f0, f4, source, out var f1, out var f2, out var f3);
                T.Store(
                    target,
                    T.Fma(w3, f3, T.Fma(w2, f2, T.Fma(w1, f1, T.Fma(w4, f4, T.Fma(w5, T.Load(source + 5), w0 * f0)))))
                );
            }
        }
    }
}
