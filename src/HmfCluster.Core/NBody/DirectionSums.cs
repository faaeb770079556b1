using System.Runtime.CompilerServices;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.NBody;

/// <summary>Sums over particles, in which 1 counts as <see cref="One"/>.</summary>
internal readonly record struct DirectionSums(long Sine, long Cosine, long SineSquared, long SineCosine)
{
    public const long One = 1 << 22;

    public static DirectionSums operator +(DirectionSums a, DirectionSums b) =>
        new(a.Sine + b.Sine, a.Cosine + b.Cosine, a.SineSquared + b.SineSquared, a.SineCosine + b.SineCosine);
}

/// <summary>How much a pass adds up.</summary>
internal enum Measured
{
    Magnetisation,

    /// <summary>The magnetisation, and the products that the middle kick needs.</summary>
    SecondMoments,

    /// <summary>Those, and the powers that the middle kick of two harmonics needs.</summary>
    FourthMoments,
}

/// <summary>The <see cref="DirectionSums"/> of one block, lane by lane, while a loop adds to them.</summary>
internal struct RunningSums<T>
    where T : unmanaged, ILanes<T>
{
    private readonly T offset;
    private readonly bool wantsProducts;
    private Integers<T> sines;
    private Integers<T> cosines;
    private Integers<T> squares;
    private Integers<T> products;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RunningSums(ParticleBlock block, Measured wanted)
    {
        offset = T.All(ParticleKernel.Offset);
        wantsProducts = wanted != Measured.Magnetisation;
        sines = cosines = squares = products = ParticleKernel.StartOfSum<T>(block);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T sineI, T cosineI, T sineJ, T cosineJ)
    {
        sines += BitsOf(sineI + offset, sineJ + offset);
        cosines += BitsOf(cosineI + offset, cosineJ + offset);
        if (!wantsProducts)
            return;

        squares += BitsOf(T.Fma(sineI, sineI, offset), T.Fma(sineJ, sineJ, offset));
        products += BitsOf(T.Fma(sineI, cosineI, offset), T.Fma(sineJ, cosineJ, offset));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly DirectionSums Total(ParticleBlock block)
    {
        var ofOffsets = ParticleKernel.OffsetsIn(block);
        return new(
            sines.Total - ofOffsets,
            cosines.Total - ofOffsets,
            wantsProducts ? squares.Total - ofOffsets : 0,
            wantsProducts ? products.Total - ofOffsets : 0
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Integers<T> BitsOf(T first, T second) => Integers<T>.BitsOf(first) + Integers<T>.BitsOf(second);
}
