using System.Numerics;
using System.Runtime.InteropServices;
using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.NBody;

/// <summary>
/// An infinitesimal change (δθ, δp) of every particle, carried through the exact derivative of each kick and drift. It
/// rides along in the particles' own passes, which know the sines and cosines.
/// </summary>
internal sealed unsafe class Tangent : IDisposable
{
    /// <summary>Its length is scaled back to 1 once its square leaves this range, far within that of a float.</summary>
    private const double Widest = 1e12;

    private static readonly RandomStream FirstDirection = default(RandomStream).Branch(label: 1);

    private readonly int count;
    private readonly bool hasTwoHarmonics;
    private readonly AlignedFloats angles;
    private readonly AlignedFloats momenta;

    // Of each chunk, lane by lane. They are added up in a fixed order, which gives the same bits at every width.
    private readonly AlignedFloats sums;
    private readonly double[] totals = new double[TangentKernel.SumCount];

    private State state;
    private WideKick kick;
    private WideKick changeOfKick;
    private double driftTime;

    public Tangent(int count, int paddedCount, bool hasTwoHarmonics)
    {
        this.count = count;
        this.hasTwoHarmonics = hasTwoHarmonics;
        angles = new(paddedCount);
        momenta = new(paddedCount);
        sums = new((count + Particles.ChunkLength - 1) / Particles.ChunkLength * TangentKernel.FloatsOfSums);
        for (var i = 0; i < count; i++)
        {
            angles.Start[i] = (float)FirstDirection.Signed(2L * i);
            momenta.Start[i] = (float)FirstDirection.Signed(2L * i + 1);
        }
    }

    /// <summary>One that is off stays as it is, and costs nothing.</summary>
    public bool IsOn
    {
        get => !state.IsOff;
        set => state.IsOff = !value;
    }

    /// <summary>With all that it has been scaled down by.</summary>
    public double LogOfLength => state.Halvings * Math.Log(2) + Math.Log(MeanSquare) / 2;

    private double MeanSquare => totals[0] / count;

    /// <summary>What <see cref="WithBytes"/> hands out.</summary>
    public static long Bytes(int count) => sizeof(State) + 2L * sizeof(float) * count;

    /// <summary>Readies the next pass for the derivative of the kick that these arguments make, and a drift.</summary>
    public void Prepare(Model model, in Harmonics means, double kickTime, double gradient, double driftTime)
    {
        if (MeanSquare is > Widest or < 1 / Widest)
            Rescale();

        // The kick is quadratic in the means, so a central difference of any size is its exact derivative.
        var size = Math.Sqrt(MeanSquare);
        var ahead = WideKick.FromMeans(model, Changed(means, 1 / size), kickTime, gradient);
        var behind = WideKick.FromMeans(model, Changed(means, -1 / size), kickTime, gradient);
        changeOfKick = new(
            size / 2 * (ahead.First - behind.First),
            size / 2 * (ahead.Second - behind.Second),
            size / 2 * (ahead.Third - behind.Third),
            size / 2 * (ahead.Fourth - behind.Fourth)
        );
        kick = WideKick.FromMeans(model, means, kickTime, gradient);
        this.driftTime = driftTime;
    }

    /// <summary>The block's sines and cosines must be those before the particles' own drift.</summary>
    public void KickAndDrift<T>(ParticleBlock block, int first)
        where T : unmanaged, ILanes<T>
    {
        var part = new TangentBlock(angles.Start + first, momenta.Start + first);
        if (hasTwoHarmonics)
            TangentKernel.KickAndDrift<T, TangentKernel.FourHarmonics>(block, part, kick, changeOfKick, driftTime);
        else
            TangentKernel.KickAndDrift<T, TangentKernel.TwoHarmonics>(block, part, kick, changeOfKick, driftTime);
        for (var padding = count; padding < first + block.Count; padding++)
        {
            angles.Start[padding] = 0;
            momenta.Start[padding] = 0;
        }
    }

    /// <summary>The block's sines and cosines must be those after the drift.</summary>
    public void Sum<T>(ParticleBlock block, int first)
        where T : unmanaged, ILanes<T>
    {
        var part = new TangentBlock(angles.Start + first, momenta.Start + first);
        var ofChunk = sums.Start + first / Particles.ChunkLength * TangentKernel.FloatsOfSums;
        if (hasTwoHarmonics)
            TangentKernel.Sum<T, TangentKernel.FourHarmonics>(block, part, ofChunk);
        else
            TangentKernel.Sum<T, TangentKernel.TwoHarmonics>(block, part, ofChunk);
    }

    /// <summary>Must follow each pass.</summary>
    public void AddUp()
    {
        var lanes = sums.Span;
        var used = hasTwoHarmonics ? TangentKernel.SumCount : TangentKernel.SumsOfTwoHarmonics;
        Array.Clear(totals);
        for (var chunk = 0; chunk < lanes.Length; chunk += TangentKernel.FloatsOfSums)
        {
            for (var place = 0; place < used; place++)
                totals[place] += TangentKernel.Total(sums.Start + chunk + place * Lanes.Widest);
        }

        lanes.Clear();
    }

    /// <summary>After a save is read, a pass must measure it again.</summary>
    public void WithBytes(Action<Span<byte>> use)
    {
        use(MemoryMarshal.AsBytes(new Span<State>(ref state)));
        use(MemoryMarshal.AsBytes(angles.Span[..count]));
        use(MemoryMarshal.AsBytes(momenta.Span[..count]));
    }

    public void Dispose()
    {
        angles.Dispose();
        momenta.Dispose();
        sums.Dispose();
    }

    /// <summary>With z = exp iθ, ⟨zᵏ⟩ changes by i k ⟨zᵏ δθ⟩.</summary>
    private Harmonics Changed(in Harmonics means, double share)
    {
        Complex Change(int k) => new Complex(-totals[2 * k], totals[2 * k - 1]) * (k * share / count);
        return new(
            means.First + Change(1),
            means.Second + Change(2),
            means.Third + Change(3),
            means.Fourth + Change(4)
        );
    }

    /// <summary>By a power of 2, which rounds nothing.</summary>
    private void Rescale()
    {
        var halvings = Math.ILogB(MeanSquare) / 2;
        var factor = MathF.ScaleB(1, -halvings);
        for (var i = 0; i < count; i++)
        {
            angles.Start[i] *= factor;
            momenta.Start[i] *= factor;
        }

        for (var place = 0; place < totals.Length; place++)
            totals[place] *= factor;
        totals[0] *= factor;
        state.Halvings += halvings;
    }

    [StructLayout(LayoutKind.Sequential, Pack = 1)]
    private struct State
    {
        public long Halvings;
        public bool IsOff;
    }
}
