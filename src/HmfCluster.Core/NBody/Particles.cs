using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.NBody;

/// <summary>
/// N particles on the whole plane, in scratch memory and in the integers of <see cref="ParticleKernel"/>.
/// </summary>
internal sealed unsafe class Particles : IDisposable
{
    /// <summary>
    /// Up to this many, each sine and cosine is kept from the measurement for the next kick. For more it is faster to
    /// work them out again than to fetch them, and that halves the memory. The bits are the same.
    /// </summary>
    public const int MostInCache = 1 << 15;

    private const int LongestBlock = ParticleKernel.VectorsPerSum * Lanes.Widest;

    private readonly VectorWidth width;
    private readonly int paddedCount;
    private readonly bool keepsDirections;
    private readonly AlignedFloats angles;
    private readonly AlignedFloats momenta;
    private readonly AlignedFloats sines;
    private readonly AlignedFloats cosines;

    public Particles(int count, VectorWidth width)
    {
        Count = count;
        this.width = width;
        paddedCount = Padded(count);
        keepsDirections = count <= MostInCache;
        angles = new(paddedCount);
        momenta = new(paddedCount);
        sines = new(DirectionsKept(count));
        cosines = new(DirectionsKept(count));
    }

    public int Count { get; }

    public Span<int> Angles => MemoryMarshal.Cast<float, int>(angles.Span[..Count]);

    public Span<int> Momenta => MemoryMarshal.Cast<float, int>(momenta.Span[..Count]);

    public static long Bytes(int count) => 2L * sizeof(float) * (Padded(count) + DirectionsKept(count));

    /// <summary>Must follow any change to <see cref="Angles"/>.</summary>
    public DirectionMeans Measure() => Pass(kick: default, drifts: false, Measured.SecondMoments);

    /// <summary>The kick is in the integers' units.</summary>
    public DirectionMeans KickDriftMeasure(PlaneKick kick, Measured wanted) => Pass(kick, drifts: true, wanted);

    public void Kick(PlaneKick kick) => Pass(kick, drifts: false, Measured.Magnetisation);

    /// <summary>In the integers' units.</summary>
    public (double Mean, double MeanSquare) MeasureMomenta()
    {
        var sum = 0L;
        var sumOfSquares = 0.0;
        foreach (var momentum in Momenta)
        {
            sum += momentum;
            sumOfSquares += (double)momentum * momentum;
        }

        return ((double)sum / Count, sumOfSquares / Count);
    }

    public void Dispose()
    {
        angles.Dispose();
        momenta.Dispose();
        sines.Dispose();
        cosines.Dispose();
    }

    private static int Padded(int count) => Lanes.RoundUp(count, ParticleKernel.Stride);

    private static int DirectionsKept(int count) => count <= MostInCache ? Padded(count) : LongestBlock;

    private DirectionMeans Pass(PlaneKick kick, bool drifts, Measured wanted) =>
        width switch
        {
            VectorWidth.Bits512 => Pass<Lanes512>(kick, drifts, wanted),
            VectorWidth.Bits256 => Pass<Lanes256>(kick, drifts, wanted),
            _ => Pass<Lanes128>(kick, drifts, wanted),
        };

    /// <summary>Goes block by block, so that each is still in the nearest cache when it is measured.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private DirectionMeans Pass<T>(PlaneKick kick, bool drifts, Measured wanted)
        where T : unmanaged, ILanes<T>
    {
        // The padding is held at θ = 0, where it adds exactly one cosine each and nothing else.
        var padding = paddedCount - Count;
        var sums = new DirectionSums(0, -padding * DirectionSums.One, 0, 0);
        var blockLength = ParticleKernel.VectorsPerSum * T.Count;
        for (var first = 0; first < paddedCount; first += blockLength)
        {
            var block = BlockAt(first, Math.Min(blockLength, paddedCount - first));
            if (!keepsDirections)
                ParticleKernel.Measure<T>(block, Measured.Nothing);
            ParticleKernel.KickAndDrift<T>(block, kick, drifts);
            for (var i = Count; i < first + block.Count; i++)
                angles.Start[i] = 0;
            sums += ParticleKernel.Measure<T>(block, wanted);
        }

        var share = 1.0 / (Count * DirectionSums.One);
        return new(sums.Cosine * share, sums.Sine * share, sums.SineSquared * share, sums.SineCosine * share);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ParticleBlock BlockAt(int first, int length)
    {
        var place = keepsDirections ? first : 0;
        return new(angles.Start + first, momenta.Start + first, sines.Start + place, cosines.Start + place, length);
    }
}

/// <summary>
/// The two components of m, ⟨cos θ⟩ and ⟨sin θ⟩; and ⟨sin²θ⟩ and ⟨sin θ cos θ⟩ if they were measured.
/// </summary>
internal readonly record struct DirectionMeans(double Mx, double My, double SineSquared, double SineCosine)
{
    public double Size => Math.Sqrt(Mx * Mx + My * My);
}

/// <summary>p ← p + Sine · sin θ + Cosine · cos θ + SineCosine · sin θ cos θ + CosineOfDouble · cos 2θ.</summary>
internal readonly record struct PlaneKick(double Sine, double Cosine, double SineCosine = 0, double CosineOfDouble = 0)
{
    public bool IsPlain => SineCosine == 0 && CosineOfDouble == 0;
}
