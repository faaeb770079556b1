using System.Runtime.CompilerServices;
using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.NBody;

/// <summary>What the middle kick of two harmonics needs beyond the loops of <see cref="ParticleKernel"/>.</summary>
internal static unsafe class WideParticleKernel
{
    /// <summary>p ← p + (a quartic in cos θ) + (a cubic in cos θ) sin θ; then θ ← θ + p.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void KickAndDrift<T>(ParticleBlock block, in WideKick kick)
        where T : unmanaged, ILanes<T>
    {
        // Chebyshev's polynomials turn the harmonics into powers.
        var odd = kick.OnHalfPlane;
        var s0 = T.All((float)-odd.Sine);
        var s1 = T.All((float)-odd.SineCosine);
        var s2 = T.All((float)-odd.OfSquare);
        var s3 = T.All((float)-odd.OfCube);
        var c0 = T.All((float)(kick.Fourth.Real - kick.Second.Real));
        var c1 = T.All((float)(kick.First.Real - 3 * kick.Third.Real));
        var c2 = T.All((float)(2 * kick.Second.Real - 8 * kick.Fourth.Real));
        var c3 = T.All((float)(4 * kick.Third.Real));
        var c4 = T.All((float)(8 * kick.Fourth.Real));
        var angles = block.Angles;
        var momenta = block.Momenta;
        var sines = block.Sines;
        var cosines = block.Cosines;
        for (nint i = 0, count = block.Count; i < count; i += T.Count)
        {
            var cosine = T.Load(cosines + i);
            var cubic = T.Fma(T.Fma(T.Fma(s3, cosine, s2), cosine, s1), cosine, s0);
            var quartic = T.Fma(T.Fma(T.Fma(T.Fma(c4, cosine, c3), cosine, c2), cosine, c1), cosine, c0);
            var impulse = T.Fma(cubic, T.Load(sines + i), quartic);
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
