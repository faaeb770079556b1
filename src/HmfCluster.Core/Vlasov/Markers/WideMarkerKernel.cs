using System.Runtime.CompilerServices;
using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Simd;
using static HmfCluster.Core.Vlasov.Markers.MarkerKernel;

namespace HmfCluster.Core.Vlasov.Markers;

/// <summary>
/// <see cref="MarkerKernel"/> for two harmonics: p ← p − (a cubic in cos θ) sin θ; θ ← θ + time · p; then the means of
/// the powers of cos θ. It takes that kernel's sine and cosine, so the motion stays Hamiltonian. In place of the cosine
/// it works with the versine w = (1 − cos θ) / CosineScale, which is one operation nearer. Each pass leaves its
/// versines for the next kick.
/// </summary>
internal static unsafe class WideMarkerKernel
{
    // As w is below 0.1, adding these puts each power of it between two powers of 2, where a float's bits count in
    // equal steps.
    private const float Offset1 = 1f / (1 << 3);
    private const float Offset2 = 1f / (1 << 6);
    private const float Offset3 = 1f / (1 << 9);
    private const float Offset4 = 1f / (1 << 13);
    private const double BitStep = 1.0 / (1 << 23);
    private const int VectorsPerSum = 512;

    /// <summary>Lets the compiler make one loop for each kind of kick.</summary>
    private interface IKickKind
    {
        static abstract bool HasGradient { get; }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static AngleMeans KickDriftMeasure<T>(float* markers, float* versines, int count, in Kick kick, double time)
        where T : unmanaged, ILanes<T>
    {
        // The cubic, with cos θ = 1 − S w. It takes the sine's leading factor too, which saves a multiplication.
        const double S = CosineScale;
        var factors = stackalloc float[]
        {
            (float)(-Sin4 * (kick.Sine + kick.SineCosine + kick.CosineSquared + kick.CosineCubed)),
            (float)(Sin4 * S * (kick.SineCosine + 2 * kick.CosineSquared + 3 * kick.CosineCubed)),
            (float)(-Sin4 * S * S * (kick.CosineSquared + 3 * kick.CosineCubed)),
            (float)(Sin4 * S * S * S * kick.CosineCubed),
            (float)(time / Math.Tau),
        };
        var totals = stackalloc long[4] { 0, 0, 0, 0 };
        var hasGradient = kick.CosineSquared != 0 || kick.CosineCubed != 0;
        for (var first = 0; first < count; first += VectorsPerSum * T.Count)
        {
            var length = Math.Min(count - first, VectorsPerSum * T.Count);
            if (hasGradient)
                Move<T, WithGradient>(markers + 2 * first, versines + first, length, factors, totals);
            else
                Move<T, Plain>(markers + 2 * first, versines + first, length, factors, totals);
        }

        // The means of the powers of u = 1 − cos θ, and from those the harmonics.
        var share = BitStep / count;
        var u1 = S * Offset1 * share * totals[0];
        var u2 = S * S * Offset2 * share * totals[1];
        var u3 = S * S * S * Offset3 * share * totals[2];
        var u4 = S * S * S * S * Offset4 * share * totals[3];
        return new(
            M: 1 - u1,
            SineSquared: 2 * u1 - u2,
            M2: 1 - 4 * u1 + 2 * u2,
            M3: hasGradient ? double.NaN : 1 - 9 * u1 + 12 * u2 - 4 * u3,
            M4: hasGradient ? double.NaN : 1 - 16 * u1 + 40 * u2 - 32 * u3 + 8 * u4
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Move<T, TKick>(float* markers, float* versines, nint count, float* factors, long* totals)
        where T : unmanaged, ILanes<T>
        where TKick : struct, IKickKind
    {
        // The sums start so far below zero, as wrapping integers, that the offsets cancel.
        var terms = (int)((nuint)count / (nuint)T.Count);
        var sum1 = Below<T>(terms, Offset1);
        var sum2 = Below<T>(terms, Offset2);
        var sum3 = Below<T>(terms, Offset3);
        var sum4 = Below<T>(terms, Offset4);
        T k0 = T.All(factors[0]),
            k1 = T.All(factors[1]),
            k2 = T.All(factors[2]),
            k3 = T.All(factors[3]),
            drift = T.All(factors[4]);

        // A marker's operations form a chain too long for the processor to see past, so the drift and the sums follow
        // a few vectors behind the kick.
        const int Lag = 8;
        var lead = Math.Min(count, Lag * T.Count);
        for (nint i = 0; i < lead; i += T.Count)
            Kick<T, TKick>(markers + 2 * i, versines + i, k0, k1, k2, k3);
        for (nint i = 0, ahead = lead; ahead < count; i += T.Count, ahead += T.Count)
        {
            Kick<T, TKick>(markers + 2 * ahead, versines + ahead, k0, k1, k2, k3);
            Drift<T, TKick>(markers + 2 * i, versines + i, drift, ref sum1, ref sum2, ref sum3, ref sum4);
        }

        for (var i = count - lead; i < count; i += T.Count)
            Drift<T, TKick>(markers + 2 * i, versines + i, drift, ref sum1, ref sum2, ref sum3, ref sum4);

        totals[0] += T.TotalOfBits(sum1);
        totals[1] += T.TotalOfBits(sum2);
        totals[2] += T.TotalOfBits(sum3);
        totals[3] += T.TotalOfBits(sum4);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Kick<T, TKick>(float* xs, float* versines, T k0, T k1, T k2, T k3)
        where T : unmanaged, ILanes<T>
        where TKick : struct, IKickKind
    {
        var x = T.Load(xs);
        var y = x * x;
        var upper = T.Fma(y + T.All((float)(Sin3 / Sin4)), y, T.All((float)(Sin2 / Sin4)));
        var sine = x * T.Fma(T.Fma(upper, y, T.All((float)(Sin1 / Sin4))), y, T.All((float)(Sin0 / Sin4)));
        var w = T.Load(versines);
        var slope = TKick.HasGradient ? T.Fma(T.Fma(k3, w, k2), w, k1) : k1;
        T.Store(xs + T.Count, T.Fma(T.Fma(slope, w, k0), sine, T.Load(xs + T.Count)));
    }

    /// <summary>Adds the powers of the new w to the sums too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Drift<T, TKick>(
        float* xs,
        float* versines,
        T drift,
        ref T sum1,
        ref T sum2,
        ref T sum3,
        ref T sum4
    )
        where T : unmanaged, ILanes<T>
        where TKick : struct, IKickKind
    {
        var x = T.Remainder(T.Fma(T.Load(xs + T.Count), drift, T.Load(xs)));
        T.Store(xs, x);
        var y = x * x;
        var w = CosineSeries(y) * y;
        T.Store(versines, w);
        var square = w * w;
        sum1 = T.AddBits(sum1, w + T.All(Offset1));
        sum2 = T.AddBits(sum2, square + T.All(Offset2));
        if (TKick.HasGradient)
            return;
        sum3 = T.AddBits(sum3, T.Fma(square, w, T.All(Offset3)));
        sum4 = T.AddBits(sum4, T.Fma(square, square, T.All(Offset4)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Below<T>(int terms, float offset)
        where T : unmanaged, ILanes<T> =>
        T.All(BitConverter.Int32BitsToSingle(-terms * BitConverter.SingleToInt32Bits(offset)));

    private struct Plain : IKickKind
    {
        public static bool HasGradient => false;
    }

    private struct WithGradient : IKickKind
    {
        public static bool HasGradient => true;
    }
}
