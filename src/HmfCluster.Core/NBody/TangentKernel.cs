using System.Runtime.CompilerServices;
using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.NBody;

/// <summary>
/// The loops of a <see cref="Tangent"/>, with z = exp iθ. Each is compiled for a kick of up to z², which is all that
/// the standard couplings have, and for one of up to z⁴.
/// </summary>
internal static unsafe class TangentKernel
{
    /// <summary>δθ² + δp², and then the real and imaginary parts of zᵏ δθ, for k from 1 to 4.</summary>
    public const int SumCount = 9;
    public const int SumsOfTwoHarmonics = 5;
    public const int FloatsOfSums = SumCount * Lanes.Widest;

    /// <summary>
    /// δp ← δp + G′(θ) δθ + δG(θ), and then δθ ← δθ + time · δp. G is the kick, and δG is how the change of all
    /// particles changes it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void KickAndDrift<T, THarmonics>(
        ParticleBlock block,
        TangentBlock tangent,
        in WideKick kick,
        in WideKick change,
        double driftTime
    )
        where T : unmanaged, ILanes<T>
        where THarmonics : struct
    {
        var slope1 = new Wave<T>(-kick.First.Imaginary, -kick.First.Real);
        var slope2 = new Wave<T>(-2 * kick.Second.Imaginary, -2 * kick.Second.Real);
        var slope3 = new Wave<T>(-3 * kick.Third.Imaginary, -3 * kick.Third.Real);
        var slope4 = new Wave<T>(-4 * kick.Fourth.Imaginary, -4 * kick.Fourth.Real);
        var change1 = new Wave<T>(change.First.Real, -change.First.Imaginary);
        var change2 = new Wave<T>(change.Second.Real, -change.Second.Imaginary);
        var change3 = new Wave<T>(change.Third.Real, -change.Third.Imaginary);
        var change4 = new Wave<T>(change.Fourth.Real, -change.Fourth.Imaginary);
        var time = T.All((float)driftTime);
        for (nint i = 0, count = block.Count; i < count; i += T.Count)
        {
            var z = new Direction<T>(T.Load(block.Cosines + i), T.Load(block.Sines + i));
            var z2 = z.Doubled();
            var slope = slope2.Add(z2, slope1.Add(z, T.All(0)));
            var momentum = change2.Add(z2, change1.Add(z, T.Load(tangent.Momenta + i)));
            if (typeof(THarmonics) == typeof(FourHarmonics))
            {
                var z3 = z2.Times(z);
                var z4 = z2.Doubled();
                slope = slope4.Add(z4, slope3.Add(z3, slope));
                momentum = change4.Add(z4, change3.Add(z3, momentum));
            }

            var angle = T.Load(tangent.Angles + i);
            momentum = T.Fma(slope, angle, momentum);
            T.Store(tangent.Momenta + i, momentum);
            T.Store(tangent.Angles + i, T.Fma(time, momentum, angle));
        }
    }

    /// <summary>Adds a block to the sums. At any width, each of their lanes gets the same terms in turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Sum<T, THarmonics>(ParticleBlock block, TangentBlock tangent, float* sums)
        where T : unmanaged, ILanes<T>
        where THarmonics : struct
    {
        for (var lane = 0; lane < Lanes.Widest; lane += T.Count)
        {
            var ofLane = sums + lane;
            var square = T.Load(ofLane);
            var first = Direction<T>.Load(ofLane, harmonic: 1);
            var second = Direction<T>.Load(ofLane, harmonic: 2);
            var third = Direction<T>.Load(ofLane, harmonic: 3);
            var fourth = Direction<T>.Load(ofLane, harmonic: 4);
            for (nint i = lane, count = block.Count; i < count; i += Lanes.Widest)
            {
                var z = new Direction<T>(T.Load(block.Cosines + i), T.Load(block.Sines + i));
                var z2 = z.Doubled();
                var angle = T.Load(tangent.Angles + i);
                var momentum = T.Load(tangent.Momenta + i);
                square += T.Fma(angle, angle, momentum * momentum);
                first = first.Add(angle, z);
                second = second.Add(angle, z2);
                if (typeof(THarmonics) == typeof(FourHarmonics))
                {
                    third = third.Add(angle, z2.Times(z));
                    fourth = fourth.Add(angle, z2.Doubled());
                }
            }

            T.Store(ofLane, square);
            first.Store(ofLane, harmonic: 1);
            second.Store(ofLane, harmonic: 2);
            third.Store(ofLane, harmonic: 3);
            fourth.Store(ofLane, harmonic: 4);
        }
    }

    /// <summary>Of the lanes of one sum, in pairs, so that no addition waits long for another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Total(float* lanes)
    {
        var four =
            Lanes128.Load(lanes) + Lanes128.Load(lanes + 4) + (Lanes128.Load(lanes + 8) + Lanes128.Load(lanes + 12));
        var each = (float*)&four;
        return (double)each[0] + each[1] + ((double)each[2] + each[3]);
    }

    public struct TwoHarmonics;

    public struct FourHarmonics;

    /// <summary>A complex number in each lane.</summary>
    private readonly record struct Direction<T>(T Real, T Imaginary)
        where T : unmanaged, ILanes<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Direction<T> Load(float* sums, int harmonic) =>
            new(T.Load(sums + (2 * harmonic - 1) * Lanes.Widest), T.Load(sums + 2 * harmonic * Lanes.Widest));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Store(float* sums, int harmonic)
        {
            T.Store(sums + (2 * harmonic - 1) * Lanes.Widest, Real);
            T.Store(sums + 2 * harmonic * Lanes.Widest, Imaginary);
        }

        /// <summary>Its square, if it is on the unit circle.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Direction<T> Doubled() => new(T.Fma(Real + Real, Real, T.All(-1)), (Real + Real) * Imaginary);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Direction<T> Times(Direction<T> other) =>
            new(Real * other.Real - Imaginary * other.Imaginary, T.Fma(Real, other.Imaginary, Imaginary * other.Real));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Direction<T> Add(T weight, Direction<T> z) =>
            new(T.Fma(weight, z.Real, Real), T.Fma(weight, z.Imaginary, Imaginary));
    }

    /// <summary>ofCosine · cos kθ + ofSine · sin kθ.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Wave<T>(double ofCosine, double ofSine)
        where T : unmanaged, ILanes<T>
    {
        private readonly T cosine = T.All((float)ofCosine);
        private readonly T sine = T.All((float)ofSine);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Add(Direction<T> z, T sum) => T.Fma(cosine, z.Real, T.Fma(sine, z.Imaginary, sum));
    }
}

/// <summary>δθ and δp of the particles of a <see cref="ParticleBlock"/>.</summary>
internal readonly unsafe struct TangentBlock(float* angles, float* momenta)
{
    public float* Angles => angles;

    public float* Momenta => momenta;
}
