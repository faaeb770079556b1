using System.Runtime.CompilerServices;
using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.NBody;

/// <summary>What two harmonics need beyond the loops of <see cref="ParticleKernel"/>.</summary>
internal static unsafe class WideParticleKernel
{
    /// <summary>
    /// The kick, and then θ ← θ + p. It is made of the very products that are summed for the means. With cos²θ in place
    /// of 1 − sin²θ, their rounding would push all particles one way.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void KickAndDrift<T>(ParticleBlock block, in WideKick kick)
        where T : unmanaged, ILanes<T>
    {
        // With q = sin²θ, it is a0 + a1 q + a2 q² + (c0 + c1 q) cos θ + (s0 + s1 q + (d0 + d1 q) cos θ) sin θ.
        static T All(double factor) => T.All((float)factor);
        var a0 = All(kick.Second.Real + kick.Fourth.Real);
        var a1 = All(-2 * kick.Second.Real - 8 * kick.Fourth.Real);
        var a2 = All(8 * kick.Fourth.Real);
        var c0 = All(kick.First.Real + kick.Third.Real);
        var c1 = All(-4 * kick.Third.Real);
        var s0 = All(-kick.First.Imaginary - 3 * kick.Third.Imaginary);
        var s1 = All(4 * kick.Third.Imaginary);
        var d0 = All(-2 * kick.Second.Imaginary - 4 * kick.Fourth.Imaginary);
        var d1 = All(8 * kick.Fourth.Imaginary);
        var angles = block.Angles;
        var momenta = block.Momenta;
        var sines = block.Sines;
        var cosines = block.Cosines;
        for (nint i = 0, count = block.Count; i < count; i += T.Count)
        {
            var cosine = T.Load(cosines + i);
            var sine = T.Load(sines + i);
            var q = sine * sine;
            var even = T.Fma(T.Fma(c1, q, c0), cosine, T.Fma(T.Fma(a2, q, a1), q, a0));
            var impulse = T.Fma(T.Fma(T.Fma(d1, q, d0), cosine, T.Fma(s1, q, s0)), sine, even);
            var momentum = Integers<T>.Nearest(impulse) + Integers<T>.Load(momenta + i);
            momentum.Store(momenta + i);
            (momentum + Integers<T>.Load(angles + i)).Store(angles + i);
        }
    }

    /// <summary>
    /// Adds a block's sin³θ, sin²θ cos θ, sin³θ cos θ and sin⁴θ to four totals, in the units of
    /// <see cref="DirectionSums"/>. The padding, at θ = 0, adds nothing. Threads may share the totals.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void AddPowers<T>(ParticleBlock block, long[] totals)
        where T : unmanaged, ILanes<T>
    {
        var offset = T.All(ParticleKernel.Offset);
        var start = ParticleKernel.StartOfSum<T>(block);
        Integers<T> first = start,
            second = start,
            third = start,
            fourth = start;
        var sines = block.Sines;
        var cosines = block.Cosines;
        for (nint i = 0, count = block.Count; i < count; i += T.Count)
        {
            var sine = T.Load(sines + i);
            var cosine = T.Load(cosines + i);
            var square = sine * sine;
            first += Integers<T>.BitsOf(T.Fma(square, sine, offset));
            second += Integers<T>.BitsOf(T.Fma(square, cosine, offset));
            third += Integers<T>.BitsOf(T.Fma(square, sine * cosine, offset));
            fourth += Integers<T>.BitsOf(T.Fma(square, square, offset));
        }

        var ofOffsets = ParticleKernel.OffsetsIn(block);
        Interlocked.Add(ref totals[0], first.Total - ofOffsets);
        Interlocked.Add(ref totals[1], second.Total - ofOffsets);
        Interlocked.Add(ref totals[2], third.Total - ofOffsets);
        Interlocked.Add(ref totals[3], fourth.Total - ofOffsets);
    }
}
