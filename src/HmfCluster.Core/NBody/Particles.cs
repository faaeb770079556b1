using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Simd;
using HmfCluster.Core.States;

namespace HmfCluster.Core.NBody;

/// <summary>
/// N particles on the whole plane, in scratch memory and in the integers of <see cref="ParticleKernel"/>. They come in
/// chunks of a fixed length, which threads can take in any order without changing a bit.
/// </summary>
internal sealed unsafe class Particles : IDisposable
{
    /// <summary>
    /// Up to this many, which fill a core's share of the last cache, each sine and cosine is kept for the next kick.
    /// For more it is faster to work them out again, and that halves the memory. The bits are the same.
    /// </summary>
    public const int MostInCache = 1 << 18;

    public const int ChunkLength = 1 << 15;

    /// <summary>From here up, a pass is long enough to be worth waking other threads for.</summary>
    public const int FewestForThreads = 500_000;

    private const int LongestBlock = ParticleKernel.VectorsPerSum * Lanes.Widest;

    private readonly VectorWidth width;
    private readonly Threads threads;
    private readonly int paddedCount;
    private readonly AlignedFloats angles;
    private readonly AlignedFloats momenta;

    // Sines, then cosines. Null if they are not kept.
    private readonly AlignedFloats? directions;

    // What a pass of two harmonics takes and gives. They are no part of a pass, which a small system copies often.
    private readonly long[] powers = new long[4];
    private WideKick wideKick;

    public Particles(int count, VectorWidth width, Threads? threads = null)
    {
        Count = count;
        this.width = width;
        this.threads = threads is not null && count >= FewestForThreads ? threads : LongRuns.OnThisThread;
        paddedCount = Padded(count);
        angles = new(paddedCount);
        momenta = new(paddedCount);
        directions = count <= MostInCache ? new(2 * paddedCount) : null;
    }

    /// <summary>Works on the particles from <paramref name="first"/> up to <paramref name="end"/>.</summary>
    public delegate T ChunkWork<out T>(int first, int end);

    public int Count { get; }

    public Span<int> Angles => MemoryMarshal.Cast<float, int>(angles.Span[..Count]);

    public Span<int> Momenta => MemoryMarshal.Cast<float, int>(momenta.Span[..Count]);

    /// <summary>Null unless a meter has started one.</summary>
    public Tangent? Tangent { get; private set; }

    public static long Bytes(int count) => 2L * sizeof(float) * Padded(count) * (count <= MostInCache ? 2 : 1);

    /// <summary>What the work gives for each chunk, in order.</summary>
    public T[] ByChunks<T>(ChunkWork<T> work)
    {
        var results = new T[(Count + ChunkLength - 1) / ChunkLength];
        threads(results.Length, chunk =>
            results[chunk] = work(chunk * ChunkLength, Math.Min(Count, (chunk + 1) * ChunkLength))
        );
        return results;
    }

    /// <summary>Must follow any change to <see cref="Angles"/>.</summary>
    public DirectionMeans Measure() => Move(new(Kick: default, Drifts: false, Measured.SecondMoments));

    /// <summary>From now on, each pass carries a fresh tangent vector along.</summary>
    public void StartTangent(bool hasTwoHarmonics)
    {
        Tangent?.Dispose();
        Tangent = new(Count, paddedCount, hasTwoHarmonics);
        Measure();
    }

    /// <summary>The kick is in the integers' units.</summary>
    public DirectionMeans KickDriftMeasure(PlaneKick kick, Measured wanted) => Move(new(kick, Drifts: true, wanted));

    /// <summary>The same with two harmonics.</summary>
    public DirectionMeans KickDriftMeasure(in WideKick kick, Measured wanted)
    {
        wideKick = kick;
        return Move(new(Kick: default, Drifts: true, wanted, IsWide: true));
    }

    /// <summary>Undoes a share of the last drift. It is slow, and rounds.</summary>
    public DirectionMeans DriftBack(double share, Measured wanted)
    {
        var turned = Angles;
        var speeds = Momenta;
        for (var i = 0; i < turned.Length; i++)
            turned[i] -= (int)Math.Round(share * speeds[i]);

        // The sines that are kept are stale now, which a pass without a kick does not mind.
        return Move(new(Kick: default, Drifts: false, wanted));
    }

    /// <summary>All four harmonics, from the means of the last pass that measured the fourth moments.</summary>
    public Harmonics HarmonicsOf(DirectionMeans means)
    {
        double Mean(int place) => powers[place] / ((double)Count * DirectionSums.One);
        return new(
            new(means.M.X, means.M.Y),
            new(means.M2.X, means.M2.Y),
            new(means.M.X - 4 * Mean(1), 3 * means.M.Y - 4 * Mean(0)),
            new(1 - 8 * means.SineSquared + 8 * Mean(3), 4 * means.SineCosine - 8 * Mean(2))
        );
    }

    /// <summary>
    /// The particles as they would be after a kick without a gradient, which is in units of p. They are not changed.
    /// </summary>
    public Observation Observe(PlaneKick kick, double unitsPerSpeed)
    {
        var speedPerUnit = (float)(1 / unitsPerSpeed);
        Span<double> totals = stackalloc double[ObservationTotals.Count];
        if (Count <= ChunkLength)
        {
            Observe(0, Count, kick, speedPerUnit, totals);
            return Observation.FromSums(totals, mass: Count);
        }

        foreach (var ofChunk in ObserveByChunks(kick, speedPerUnit))
        {
            for (var i = 0; i < totals.Length; i++)
                totals[i] += ofChunk[i];
        }

        return Observation.FromSums(totals, mass: Count);
    }

    public void Dispose()
    {
        angles.Dispose();
        momenta.Dispose();
        directions?.Dispose();
        Tangent?.Dispose();
    }

    private static int Padded(int count) => Lanes.RoundUp(count, ParticleKernel.Stride);

    private static float* Aligned(float* room) => (float*)(((nuint)room + 63) & ~(nuint)63);

    private DirectionMeans Move(Pass pass)
    {
        if (pass.Wanted == Measured.FourthMoments)
            Array.Clear(powers);
        var sums = Count <= ChunkLength ? Move(0, Count, pass) : MoveByChunks(pass);
        if (Tangent is { IsOn: true })
            Tangent.AddUp();

        // The padding is held at θ = 0, where it adds exactly one cosine each and nothing else.
        var cosines = sums.Cosine - (paddedCount - Count) * DirectionSums.One;
        var share = 1.0 / (Count * DirectionSums.One);
        return new(new(cosines * share, sums.Sine * share), sums.SineSquared * share, sums.SineCosine * share);
    }

    // These two are methods of their own, so that a small system's step allocates no closure.
    private DirectionSums MoveByChunks(Pass pass) =>
        ByChunks((first, end) => Move(first, end, pass)).Aggregate((sum, chunk) => sum + chunk);

    private double[][] ObserveByChunks(PlaneKick kick, float speedPerUnit) =>
        ByChunks(
            (first, end) =>
            {
                var totals = new double[ObservationTotals.Count];
                Observe(first, end, kick, speedPerUnit, totals);
                return totals;
            }
        );

    private DirectionSums Move(int first, int end, Pass pass) =>
        width switch
        {
            VectorWidth.Bits512 => Move<Lanes512>(first, Padded(end), pass),
            VectorWidth.Bits256 => Move<Lanes256>(first, Padded(end), pass),
            _ => Move<Lanes128>(first, Padded(end), pass),
        };

    private void Observe(int first, int end, PlaneKick kick, float speedPerUnit, Span<double> totals)
    {
        if (width == VectorWidth.Bits512)
            Observe<Lanes512>(first, Padded(end), kick, speedPerUnit, totals);
        else if (width == VectorWidth.Bits256)
            Observe<Lanes256>(first, Padded(end), kick, speedPerUnit, totals);
        else
            Observe<Lanes128>(first, Padded(end), kick, speedPerUnit, totals);
    }

    /// <summary>Goes block by block, so that each is still in the nearest cache when it is measured.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private DirectionSums Move<T>(int first, int end, Pass pass)
        where T : unmanaged, ILanes<T>
    {
        var room = stackalloc float[2 * LongestBlock + Lanes.Widest];
        var sums = default(DirectionSums);
        var tangent = Tangent is { IsOn: true } ? Tangent : null;
        var blockLength = ParticleKernel.VectorsPerSum * T.Count;
        for (; first < end; first += blockLength)
        {
            var block = BlockAt(first, Math.Min(blockLength, end - first), room);
            if (directions is null)
                ParticleKernel.FindDirections<T>(block);
            if (pass.Drifts)
                tangent?.KickAndDrift<T>(block, first);
            var present = Math.Min(block.Count, Count - first);
            if (pass is { Drifts: true, IsWide: false })
            {
                sums += ParticleKernel.KickDriftMeasure<T>(block, present, pass.Kick, pass.Wanted);
            }
            else
            {
                if (pass.IsWide)
                    WideParticleKernel.KickAndDrift<T>(block, wideKick);
                for (var i = present; i < block.Count; i++)
                    block.Angles[i] = 0;
                ParticleKernel.FindDirections<T>(block);
                sums += ParticleKernel.Sum<T>(block, pass.Wanted);
            }

            tangent?.Sum<T>(block, first);
            if (pass.Wanted == Measured.FourthMoments)
                WideParticleKernel.AddPowers<T>(block, powers);
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private void Observe<T>(int first, int end, PlaneKick kick, float speedPerUnit, Span<double> totals)
        where T : unmanaged, ILanes<T>
    {
        var room = stackalloc float[2 * LongestBlock + Lanes.Widest];
        var lastWeights = stackalloc float[ParticleKernel.Stride];
        for (; first < end; first += LongestBlock)
        {
            var block = BlockAt(first, Math.Min(LongestBlock, end - first), room);
            if (directions is null)
                ParticleKernel.FindDirections<T>(block);
            var lastStride = first + block.Count - ParticleKernel.Stride;
            for (var i = 0; i < ParticleKernel.Stride; i++)
                lastWeights[i] = lastStride + i < Count ? 1 : 0;
            ParticleKernel.Observe<T>(block, kick, speedPerUnit, lastWeights, totals);
        }
    }

    /// <summary>Sines and cosines that are not kept go in the caller's room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ParticleBlock BlockAt(int first, int length, float* room)
    {
        var sines = directions is null ? Aligned(room) : directions.Start + first;
        var cosines = sines + (directions is null ? LongestBlock : paddedCount);
        return new((int*)angles.Start + first, (int*)momenta.Start + first, sines, cosines, length);
    }

    private readonly record struct Pass(PlaneKick Kick, bool Drifts, Measured Wanted, bool IsWide = false);
}
