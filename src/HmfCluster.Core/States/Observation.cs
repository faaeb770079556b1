using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.States;

/// <summary>Means over all particles at one time: what every dynamical method yields.</summary>
internal readonly record struct Observation(
    double Mass,
    double MeanP,
    double MeanSquareP,
    double MeanFourthP,
    double Cos2Theta,
    double Sin2Theta
)
{
    /// <summary>m, which the steps measure anyway, and so no kernel adds up again.</summary>
    public Magnetisation M { get; init; }

    /// <summary>The energy in a drive's field, less the work that it has done.</summary>
    public double DriveEnergy { get; init; }

    /// <summary>|⟨exp 2iθ⟩|.</summary>
    public double M2 => double.Hypot(Cos2Theta, Sin2Theta);

    public double Kurtosis => MeanFourthP / (MeanSquareP * MeanSquareP);

    /// <summary>From sums in the order of <see cref="ObservationSums{T}"/>, which this much mass makes means.</summary>
    public static Observation FromSums(ReadOnlySpan<double> sums, double mass) =>
        new(sums[0] / mass, sums[1] / mass, sums[2] / mass, sums[3] / mass, sums[4] / mass, sums[5] / mass);

    /// <summary>With particles that are too fast to feel the force, and so are counted as they began.</summary>
    public Observation With(Tail tail) =>
        this with
        {
            Mass = Mass + tail.Mass,
            MeanSquareP = MeanSquareP + tail.MeanSquareP,
            MeanFourthP = MeanFourthP + tail.MeanFourthP,
        };
}

/// <summary>⟨cos θ⟩ and ⟨sin θ⟩.</summary>
internal readonly record struct Magnetisation(double X, double Y = 0)
{
    public double Size => Math.Sqrt(X * X + Y * Y);

    public double Angle => Math.Atan2(Y, X);
}

/// <summary>The shares of the mass, ⟨p²⟩ and ⟨p⁴⟩ that lie in a far tail which a solver leaves out.</summary>
internal readonly record struct Tail(double Mass, double MeanSquareP, double MeanFourthP);

/// <summary>
/// The sums of an observation over one vector's lanes. A kernel fills one for each place in the widest vector, so that
/// every width adds the same numbers in the same order.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct ObservationSums<T>
    where T : unmanaged, ILanes<T>
{
    private T mass;
    private T meanP;
    private T meanSquareP;
    private T meanFourthP;
    private T cos2Theta;
    private T sin2Theta;

    /// <summary>All that a half plane needs, as its mirror image cancels the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddEven(T weight, T cosine, T p)
    {
        var square = p * p;
        mass += weight;
        meanSquareP = T.Fma(weight, square, meanSquareP);
        meanFourthP = T.Fma(weight * square, square, meanFourthP);
        cos2Theta = T.Fma(weight, T.Fma(cosine + cosine, cosine, T.All(-1)), cos2Theta);
    }

    /// <summary>The same with a weight of 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddEven(T cosine, T p)
    {
        var square = p * p;
        mass += T.All(1);
        meanSquareP += square;
        meanFourthP = T.Fma(square, square, meanFourthP);
        cos2Theta += T.Fma(cosine + cosine, cosine, T.All(-1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddOdd(T weight, T cosine, T sine, T p)
    {
        meanP = T.Fma(weight, p, meanP);
        sin2Theta = T.Fma(weight, (cosine + cosine) * sine, sin2Theta);
    }

    /// <summary>In one call, and as a copy, so that the kernel's own sums stay in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void AddTo(Span<double> totals) => ObservationTotals.Add(totals, this);
}

/// <summary>The same sums over many vectors, in double precision.</summary>
internal static unsafe class ObservationTotals
{
    public static int Count => sizeof(ObservationSums<Lanes128>) / sizeof(Lanes128);

    /// <summary>
    /// A kernel passes its sums on after about this many terms, before single precision loses digits.
    /// </summary>
    public const int TermsPerSum = 2048;

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void Add<T>(Span<double> totals, ObservationSums<T> sums)
        where T : unmanaged, ILanes<T>
    {
        // Two totals at a time, as each addition waits for the one before it.
        var lanes = (float*)&sums;
        for (var place = 0; place < totals.Length; place += 2, lanes += 2 * T.Count)
        {
            var first = totals[place];
            var second = totals[place + 1];
            for (var lane = 0; lane < T.Count; lane++)
            {
                first += lanes[lane];
                second += lanes[T.Count + lane];
            }

            totals[place] = first;
            totals[place + 1] = second;
        }
    }
}
