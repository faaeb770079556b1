using System.Runtime.CompilerServices;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.Vlasov.Markers;

/// <summary>
/// p ← p − impulse · sin θ; θ ← θ + time · p; m = mean of cos θ.
/// A marker is stored as u = θ/π − 1/2 in [−1/2, 1/2], and one that leaves is replaced by its mirror image (−θ, −p). There
/// sin θ = cos πu and cos θ = −sin πu are short polynomials. The second is the exact integral of the first, so the motion stays
/// Hamiltonian, in a potential within 2e-6 of the cosine.
/// </summary>
internal static unsafe class MarkerKernel
{
    /// <summary>The number of markers is a multiple of this.</summary>
    public const int Batch = 2 * Lanes.Widest;

    // cos πu ≈ (1/4 − u²)(K0 + K1 u² + K2 u⁴): a minimax fit, within 8e-6, whose integral is exact at u = 1/2.
    private const double K0 = 3.9999681433495815, K1 = -3.735504574670722, K2 = 1.2181343233625948;

    // Both polynomials are monic, which moves an operation of each from the busy multipliers to the adders.
    private const double SineScale = -Math.PI * K2 / 7;
    private const float C0 = (float)(K0 / K2), C1 = (float)(K1 / K2);
    private const float S0 = (float)(Math.PI * K0 / 4 / SineScale);
    private const float S1 = (float)(Math.PI * (K1 / 4 - K0) / 3 / SineScale);
    private const float S2 = (float)(Math.PI * (K2 / 4 - K1) / 5 / SineScale);

    /// <summary>Adding 1.5 × 2²³ rounds to an integer, and leaves its parity in the last bit.</summary>
    private const float Rounder = 12582912;

    // Adding 6 puts a sine in [4, 8), where a float's bits count in steps of 2⁻²¹. Integer sums have the same bits in any order,
    // so m does not depend on the vector width. A lane holds 512 of them without overflow.
    private const float Offset = 6;
    private const double Quantum = 1.0 / (1 << 21);
    private const int VectorsPerSum = 512;

    public static double Step<T>(float* u, float* p, int count, double impulse, double time) where T : unmanaged, ILanes<T>
    {
        var lanes = stackalloc int[Lanes.Widest];
        var total = 0L;
        for (var first = 0; first < count; first += VectorsPerSum * T.Count)
        {
            var length = Math.Min(count - first, VectorsPerSum * T.Count);
            Move<T>(u + first, p + first, length, (float)(impulse * K2), (float)(time / Math.PI), (float*)lanes);
            var offsets = length / T.Count * BitConverter.SingleToInt32Bits(Offset);
            for (var lane = 0; lane < T.Count; lane++)
                total += lanes[lane] - offsets;
        }

        return -SineScale * Quantum * total / count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Move<T>(float* us, float* ps, nint count, float kick, float drift, float* sums) where T : unmanaged, ILanes<T>
    {
        T strength = T.All(kick), edge = T.All(-kick / 4), time = T.All(drift), sum = default;
        for (nint i = 0; i < count; i += 2 * T.Count)
        {
            // Two vectors side by side, to fill each other's latency.
            T u = T.Load(us + i), v = T.Load(us + i + T.Count);
            T y = u * u, z = v * v;
            var p = T.Fma(T.Fma(y, strength, edge), T.Fma(y + T.All(C1), y, T.All(C0)), T.Load(ps + i));
            var q = T.Fma(T.Fma(z, strength, edge), T.Fma(z + T.All(C1), z, T.All(C0)), T.Load(ps + i + T.Count));
            u = T.Fma(p, time, u);
            v = T.Fma(q, time, v);

            T a = u + T.All(Rounder), b = v + T.All(Rounder);
            u -= a - T.All(Rounder);
            v -= b - T.All(Rounder);
            a = T.LastBitAsSign(a);
            b = T.LastBitAsSign(b);
            y = u * u;
            z = v * v;
            u ^= a;
            v ^= b;
            T.Store(us + i, u);
            T.Store(us + i + T.Count, v);
            T.Store(ps + i, p ^ a);
            T.Store(ps + i + T.Count, q ^ b);

            sum = T.AddBits(sum, T.Fma(T.Fma(T.Fma(y + T.All(S2), y, T.All(S1)), y, T.All(S0)), u, T.All(Offset)));
            sum = T.AddBits(sum, T.Fma(T.Fma(T.Fma(z + T.All(S2), z, T.All(S1)), z, T.All(S0)), v, T.All(Offset)));
        }

        T.Store(sums, sum);
    }
}
