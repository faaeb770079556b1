using System.Runtime.CompilerServices;
using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Simd;
using HmfCluster.Core.States;

namespace HmfCluster.Core.Vlasov.Markers;

/// <summary>
/// p ← p − (a + b cos θ) sin θ; θ ← θ + time · p; then the means of cos θ and sin²θ.
/// Vectors of x = θ/2π, in [−1/2, 1/2], and of p take turns in one array. The whole kick is one odd polynomial in x,
/// with a and b folded into its coefficients. The cosine's polynomial is the exact integral of the sine's, so the
/// motion stays Hamiltonian, in a potential within 3e-6 of the cosine.
/// </summary>
internal static unsafe class MarkerKernel
{
    // sin θ ≈ x (1/4 − x²)(K0 + K1 x² + K2 x⁴ + K3 x⁶): a minimax fit, within 8e-6, whose integral is exact at x = 1/2.
    private const double K0 = 25.13226931762832;
    private const double K1 = -64.7959308778269;
    private const double K2 = 66.2707066919349;
    private const double K3 = -32.701156322857116;
    public const double Sin0 = K0 / 4;
    public const double Sin1 = K1 / 4 - K0;
    public const double Sin2 = K2 / 4 - K1;
    public const double Sin3 = K3 / 4 - K2;
    public const double Sin4 = -K3;

    // sin θ cos θ in the same form, within 3e-4. It only ever corrects the force by a few percent.
    private const double G0 = 25.106759202590315;
    private const double G1 = -558.0762396956728;
    private const double G2 = 2893.3341456307476;
    private const double G3 = -6683.242531461724;
    private const double G4 = 6538.494011055263;

    // 1 − cos θ ≈ CosineScale · x² (Cos0 + Cos1 x² + Cos2 x⁴ + Cos3 x⁶ + x⁸). The leading 1 saves a multiplication.
    public const double CosineScale = Math.Tau * Sin4 / 10;
    private const double Cos0 = 5 * Sin0 / Sin4;
    private const double Cos1 = 5 * Sin1 / (2 * Sin4);
    private const double Cos2 = 5 * Sin2 / (3 * Sin4);
    private const double Cos3 = 5 * Sin3 / (4 * Sin4);

    // Adding an offset puts every term of a sum between the same two powers of 2, where a float's bits count in equal
    // steps. Integer sums have the same bits in any order, so m does not depend on the vector width. A lane holds 512
    // of them.
    private const float Offset = 0.125f;
    private const float SquareOffset = 0.0625f;
    private const double BitStep = 1.0 / (1 << 23);
    private const int VectorsPerSum = 512;

    /// <summary>
    /// A marker's operations form a chain too long for the processor to see past, so measuring follows this far behind.
    /// </summary>
    private const int Lag = 16;

    /// <summary>Lets the compiler make one loop for each kind of kick.</summary>
    private interface IKickKind
    {
        static abstract bool IsPlain { get; }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static AngleMeans KickDriftMeasure<T>(float* markers, int count, in Kick kick, double time)
        where T : unmanaged, ILanes<T>
    {
        var a = -kick.Sine;
        var b = -kick.SineCosine;
        var factors = stackalloc float[]
        {
            (float)(a * Sin0 + b * (G0 / 4)),
            (float)(a * Sin1 + b * (G1 / 4 - G0)),
            (float)(a * Sin2 + b * (G2 / 4 - G1)),
            (float)(a * Sin3 + b * (G3 / 4 - G2)),
            (float)(a * Sin4 + b * (G4 / 4 - G3)),
            (float)(b * -G4),
            (float)(time / Math.Tau),
            (float)Cos0,
            (float)Cos1,
            (float)Cos2,
            (float)Cos3,
            Offset,
        };
        var total = 0L;
        var totalOfSquares = 0L;
        var blocks = (count - 1) / (VectorsPerSum * T.Count) + 1;
        for (var block = 0; block < blocks; block++)
        {
            // The two kinds of kick take turns. Going opposite ways, each begins with what is still in the cache.
            var first = (kick.IsPlain ? block : blocks - 1 - block) * VectorsPerSum * T.Count;
            var length = Math.Min(count - first, VectorsPerSum * T.Count);
            var (sum, sumOfSquares) = kick.IsPlain
                ? Move<T, Plain>(markers + 2 * first, length, factors)
                : Move<T, WithGradient>(markers + 2 * first, length, factors);
            total += sum;
            totalOfSquares += sumOfSquares;
        }

        // With v = (1 − cos θ) / CosineScale, the sums are of v + Offset and of its square.
        var mean = Offset * BitStep * total / count;
        var meanSquare = SquareOffset * BitStep * totalOfSquares / count - Offset * (2 * mean + Offset);
        var sineSquared = CosineScale * (2 * mean - CosineScale * meanSquare);
        return new(1 - CosineScale * mean, kick.IsPlain ? sineSquared : double.NaN);
    }

    /// <summary>Adds up the markers as if each had had a kick without a gradient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Observe<T>(float* markers, nint count, Kick kick, Span<double> totals)
        where T : unmanaged, ILanes<T>
    {
        var ofFirst = T.All((float)-kick.Sine);
        var ofSecond = T.All((float)-kick.SineCosine);
        for (var lane = 0; lane < Lanes.Widest; lane += T.Count)
        {
            var sums = default(ObservationSums<T>);
            for (nint i = lane; i < count; i += Lanes.Widest)
            {
                var x = T.Load(markers + 2 * i);
                var y = x * x;
                var upper = T.Fma(T.Fma(T.All((float)Sin4), y, T.All((float)Sin3)), y, T.All((float)Sin2));
                var sine = x * T.Fma(T.Fma(upper, y, T.All((float)Sin1)), y, T.All((float)Sin0));
                var cosine = T.Fma(CosineSeries(y) * y, T.All((float)-CosineScale), T.All(1));
                var impulse = T.Fma(cosine, ofSecond, ofFirst);
                var p = T.Fma(sine, impulse, T.Load(markers + 2 * i + T.Count));
                sums.AddEven(cosine, p);
            }

            sums.AddTo(totals);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static (long Sum, long SumOfSquares) Move<T, TKick>(float* markers, nint count, float* factors)
        where T : unmanaged, ILanes<T>
        where TKick : struct, IKickKind
    {
        var pass = new Pass<T, TKick>(factors);

        // The sums start so far below zero, as wrapping integers, that the offsets cancel.
        var terms = (int)((nuint)count / (nuint)T.Count);
        var sum = T.All(BitConverter.Int32BitsToSingle(-terms * BitConverter.SingleToInt32Bits(Offset)));
        var sumOfSquares = T.All(BitConverter.Int32BitsToSingle(-terms * BitConverter.SingleToInt32Bits(SquareOffset)));
        float* pushed = markers,
            end = markers + 2 * count;
        for (var lagged = markers + 2 * Math.Min(count, Lag * T.Count); pushed < lagged; pushed += 2 * T.Count)
            pass.Push(pushed);

        var measured = markers;
        for (var last = end - 4 * T.Count; pushed <= last; pushed += 4 * T.Count, measured += 4 * T.Count)
        {
            pass.Push(pushed);
            pass.Push(pushed + 2 * T.Count);
            pass.Measure(measured, ref sum, ref sumOfSquares);
            pass.Measure(measured + 2 * T.Count, ref sum, ref sumOfSquares);
        }

        if (pushed < end)
            pass.Push(pushed);
        for (; measured < end; measured += 2 * T.Count)
            pass.Measure(measured, ref sum, ref sumOfSquares);
        return (T.TotalOfBits(sum), TKick.IsPlain ? T.TotalOfBits(sumOfSquares) : 0);
    }

    /// <summary>(1 − cos θ) / (CosineScale · y), with y = x².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T CosineSeries<T>(T y)
        where T : unmanaged, ILanes<T> =>
        Quartic(y, T.All((float)Cos0), T.All((float)Cos1), T.All((float)Cos2), T.All((float)Cos3));

    /// <summary>c0 + c1 y + c2 y² + c3 y³ + y⁴.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Quartic<T>(T y, T c0, T c1, T c2, T c3)
        where T : unmanaged, ILanes<T> => T.Fma(T.Fma(T.Fma(y + c3, y, c2), y, c1), y, c0);

    /// <summary>
    /// The factors of one pass, in registers. Those of <see cref="CosineSeries"/> are among them, as the compiler would
    /// load a constant anew at each use.
    /// </summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Pass<T, TKick>(float* factors)
        where T : unmanaged, ILanes<T>
        where TKick : struct, IKickKind
    {
        private readonly T k0 = T.All(factors[0]);
        private readonly T k1 = T.All(factors[1]);
        private readonly T k2 = T.All(factors[2]);
        private readonly T k3 = T.All(factors[3]);
        private readonly T k4 = T.All(factors[4]);
        private readonly T k5 = T.All(factors[5]);
        private readonly T drift = T.All(factors[6]);
        private readonly T cos0 = T.All(factors[7]);
        private readonly T cos1 = T.All(factors[8]);
        private readonly T cos2 = T.All(factors[9]);
        private readonly T cos3 = T.All(factors[10]);
        private readonly T offset = T.All(factors[11]);

        /// <summary>Kicks and drifts one vector of markers.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Push(float* xs)
        {
            var x = T.Load(xs);
            var y = x * x;
            var top = TKick.IsPlain ? k4 : T.Fma(k5, y, k4);
            var p = T.Fma(T.Fma(T.Fma(T.Fma(T.Fma(top, y, k3), y, k2), y, k1), y, k0), x, T.Load(xs + T.Count));
            T.Store(xs + T.Count, p);
            T.Store(xs, T.Remainder(T.Fma(p, drift, x)));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Measure(float* xs, ref T sum, ref T sumOfSquares)
        {
            var x = T.Load(xs);
            var y = x * x;
            var term = T.Fma(Quartic(y, cos0, cos1, cos2, cos3), y, offset);
            sum = T.AddBits(sum, term);
            if (TKick.IsPlain)
                sumOfSquares = T.AddBits(sumOfSquares, T.Fma(term, term, T.All(SquareOffset)));
        }
    }

    private struct Plain : IKickKind
    {
        public static bool IsPlain => true;
    }

    private struct WithGradient : IKickKind
    {
        public static bool IsPlain => false;
    }
}
