using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Simd;
using HmfCluster.Core.States;

namespace HmfCluster.Core.NBody;

/// <summary>
/// The loops over particles. An angle is a 32-bit integer with 2³² to the turn, so it wraps by itself. A momentum
/// is the integer that one drift adds to the angle. So a drift is exact, and a kick rounds only its own impulse.
/// </summary>
internal static unsafe class ParticleKernel
{
    /// <summary>A lane can add up this many terms before it overflows.</summary>
    public const int VectorsPerSum = 128;

    /// <summary>
    /// The loops take two vectors at a time, which keeps the processor busier. So a block is a multiple of this.
    /// </summary>
    public const int Stride = 2 * Lanes.Widest;

    public const double UnitsPerTurn = 1L << 32;
    public const double RadiansPerUnit = Math.Tau / UnitsPerTurn;

    // Adding the offset puts every term between 2 and 4, where a float's bits count in equal steps. Integer sums have
    // the same bits in any order, so they do not depend on the vector width.
    public const float Offset = 3;

    /// <summary>
    /// Measuring follows this many vectors behind the drift, so it need not wait for one. They hold at least a stride.
    /// </summary>
    private const int Lag = 8;

    /// <summary>How many particles ahead memory is fetched.</summary>
    private const int LookAhead = 512;

    /// <summary>The integer of an angle in radians.</summary>
    public static int UnitsOf(double theta) => unchecked((int)(long)Math.Round(theta / RadiansPerUnit));

    /// <summary>
    /// p ← p + a sin θ + b cos θ + c sin θ cos θ + d cos 2θ; θ ← θ + p; then what <see cref="FindDirections"/> and
    /// <see cref="Sum"/> do. In one loop, the arithmetic hides the wait for memory.
    /// </summary>
    /// <param name="block">With its sines and cosines.</param>
    /// <param name="present">How many of its places hold a particle. The padding after them stays at θ = 0.</param>
    /// <param name="kick">In the integers' units.</param>
    /// <param name="wanted">What to add up.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static DirectionSums KickDriftMeasure<T>(ParticleBlock block, int present, PlaneKick kick, Measured wanted)
        where T : unmanaged, ILanes<T>
    {
        // Helpers for the parts of this loop would be more than the compiler inlines.
        var a = T.All((float)kick.Sine);
        var b = T.All((float)kick.Cosine);
        var c = T.All((float)kick.SineCosine);
        var twiceD = T.All((float)(2 * kick.CosineOfDouble));
        var minusD = T.All((float)-kick.CosineOfDouble);
        var isPlain = kick.IsPlain;
        var circle = new UnitCircle<T>();
        var sums = new RunningSums<T>(block, wanted);
        var angles = block.Angles;
        var momenta = block.Momenta;
        var sines = block.Sines;
        var cosines = block.Cosines;
        nint count = block.Count;
        nint lag = Lag * T.Count;
        for (nint i = 0; i < count + lag; i += 2 * T.Count)
        {
            if (i < count)
            {
                var j = i + T.Count;
                T sineI = T.Load(sines + i),
                    cosineI = T.Load(cosines + i);
                T sineJ = T.Load(sines + j),
                    cosineJ = T.Load(cosines + j);
                T impulseI,
                    impulseJ;
                if (isPlain)
                {
                    impulseI = T.Fma(sineI, a, cosineI * b);
                    impulseJ = T.Fma(sineJ, a, cosineJ * b);
                }
                else
                {
                    impulseI = T.Fma(sineI, T.Fma(c, cosineI, a), T.Fma(cosineI, T.Fma(twiceD, cosineI, b), minusD));
                    impulseJ = T.Fma(sineJ, T.Fma(c, cosineJ, a), T.Fma(cosineJ, T.Fma(twiceD, cosineJ, b), minusD));
                }

                var momentumI = Integers<T>.Nearest(impulseI) + Integers<T>.Load(momenta + i);
                var momentumJ = Integers<T>.Nearest(impulseJ) + Integers<T>.Load(momenta + j);
                momentumI.Store(momenta + i);
                momentumJ.Store(momenta + j);
                (momentumI + Integers<T>.Load(angles + i)).Store(angles + i);
                (momentumJ + Integers<T>.Load(angles + j)).Store(angles + j);
                PrefetchAt<T>(block, i + LookAhead);
            }
            else if (i == count)
            {
                for (nint padding = present; padding < count; padding++)
                    angles[padding] = 0;
            }

            if (i >= lag)
            {
                var first = i - lag;
                var second = first + T.Count;
                circle.At(Integers<T>.Load(angles + first), out var sineI, out var cosineI);
                circle.At(Integers<T>.Load(angles + second), out var sineJ, out var cosineJ);
                T.Store(sines + first, sineI);
                T.Store(sines + second, sineJ);
                T.Store(cosines + first, cosineI);
                T.Store(cosines + second, cosineJ);
                sums.Add(sineI, cosineI, sineJ, cosineJ);
            }
        }

        return sums.Total(block);
    }

    /// <summary>Stores sin θ and cos θ of each particle, and meanwhile fetches the next block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void FindDirections<T>(ParticleBlock block)
        where T : unmanaged, ILanes<T>
    {
        var circle = new UnitCircle<T>();
        var angles = block.Angles;
        var sines = block.Sines;
        var cosines = block.Cosines;
        for (nint i = 0, count = block.Count; i < count; i += 2 * T.Count)
        {
            var j = i + T.Count;
            circle.At(Integers<T>.Load(angles + i), out var sineI, out var cosineI);
            circle.At(Integers<T>.Load(angles + j), out var sineJ, out var cosineJ);
            T.Store(sines + i, sineI);
            T.Store(sines + j, sineJ);
            T.Store(cosines + i, cosineI);
            T.Store(cosines + j, cosineJ);
            PrefetchAt<T>(block, count + i);
        }
    }

    /// <summary>Adds up a block's sines and cosines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static DirectionSums Sum<T>(ParticleBlock block, Measured wanted)
        where T : unmanaged, ILanes<T>
    {
        var sums = new RunningSums<T>(block, wanted);
        for (nint i = 0, count = block.Count; i < count; i += 2 * T.Count)
        {
            var j = i + T.Count;
            sums.Add(
                T.Load(block.Sines + i),
                T.Load(block.Cosines + i),
                T.Load(block.Sines + j),
                T.Load(block.Cosines + j)
            );
        }

        return sums.Total(block);
    }

    /// <summary>
    /// Adds up a measured block as if it had had a kick without a gradient. Its last stride may hold padding.
    /// </summary>
    /// <param name="block">With its sines and cosines.</param>
    /// <param name="kick">In units of p, not of the integers.</param>
    /// <param name="speedPerUnit">The p of a momentum of 1.</param>
    /// <param name="lastWeights">For the last stride: 1 for a particle and 0 for padding.</param>
    /// <param name="totals">Gets the sums.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Observe<T>(
        ParticleBlock block,
        PlaneKick kick,
        float speedPerUnit,
        float* lastWeights,
        Span<double> totals
    )
        where T : unmanaged, ILanes<T>
    {
        var a = T.All((float)kick.Sine);
        var b = T.All((float)kick.Cosine);
        var scale = T.All(speedPerUnit);
        var isPlain = kick.IsPlain;
        nint lastStride = block.Count - Stride;
        for (var lane = 0; lane < Lanes.Widest; lane += T.Count)
        {
            var sums = default(ObservationSums<T>);
            for (nint i = lane; i < block.Count; i += Lanes.Widest)
            {
                var sine = T.Load(block.Sines + i);
                var cosine = T.Load(block.Cosines + i);
                var p = T.Fma(Integers<T>.Load(block.Momenta + i).ToFloats(), scale, T.Fma(sine, a, cosine * b));
                if (!isPlain)
                    p += SecondHarmonicOf(kick, sine, cosine);
                var weight = i < lastStride ? T.All(1) : T.Load(lastWeights + (i - lastStride));
                sums.AddEven(weight, cosine, p);
                sums.AddOdd(weight, cosine, sine, p);
            }

            sums.AddTo(totals);
        }
    }

    /// <summary>
    /// Below zero by the bits of 1 for each term, as wrapping integers, so that it ends small and positive.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Integers<T> StartOfSum<T>(ParticleBlock block)
        where T : unmanaged, ILanes<T> =>
        Integers<T>.All(-(int)((nuint)block.Count / (nuint)T.Count) * BitConverter.SingleToInt32Bits(1));

    /// <summary>What the offsets leave in such a sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long OffsetsIn(ParticleBlock block) =>
        block.Count * (BitConverter.SingleToInt32Bits(Offset) - (long)BitConverter.SingleToInt32Bits(1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T SecondHarmonicOf<T>(in PlaneKick kick, T sine, T cosine)
        where T : unmanaged, ILanes<T> =>
        T.Fma(
            sine * cosine,
            T.All((float)kick.SineCosine),
            (cosine * cosine - sine * sine) * T.All((float)kick.CosineOfDouble)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PrefetchAt<T>(in ParticleBlock block, nint i)
        where T : unmanaged, ILanes<T>
    {
        if (!Sse.IsSupported)
            return;
        Prefetch<T>(block.Angles + i);
        Prefetch<T>(block.Momenta + i);
        Prefetch<T>(block.Sines + i);
        Prefetch<T>(block.Cosines + i);
    }

    /// <summary>Two vectors, which fill two cache lines only at the widest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch<T>(void* first)
        where T : unmanaged, ILanes<T>
    {
        Sse.Prefetch1(first);
        if (T.Count == Lanes.Widest)
            Sse.Prefetch1((T*)first + 1);
    }
}

/// <summary>A run of particles, a whole number of strides long.</summary>
internal readonly unsafe struct ParticleBlock(int* angles, int* momenta, float* sines, float* cosines, int count)
{
    public int* Angles => angles;

    public int* Momenta => momenta;

    public float* Sines => sines;

    public float* Cosines => cosines;

    public int Count => count;
}
