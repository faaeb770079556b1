using System.Numerics;
using System.Runtime.InteropServices;
using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Mathematics;
using HmfCluster.Core.Methods;

namespace HmfCluster.Core.Measurements;

/// <summary>
/// Takes the spectrum of m over the window's equal steps. A window with too many is cut into equal stretches, whose
/// powers are averaged.
/// </summary>
internal sealed class FrequencyMeter(MeterSettings settings) : IMeter
{
    private const int LongestStretch = 1 << 14;

    // The places of the sums.
    private const int Seen = 0;
    private const int FirstTime = 1;
    private const int Step = 2;
    private const int MeanSize = 3;
    private const int SampleSize = 4;
    private const int MeanP = 5;

    // It grows as it is filled, since most windows are short.
    private readonly List<Complex> stretch = [];
    private readonly List<double> powers = [];

    public double[] Sums { get; } = new double[6];

    public long FurtherBytes => sizeof(double) * (2 * LongestStretch + Spectrum.LengthFor(LongestStretch));

    private long SamplesInWindow => 1 + (long)Math.Round((settings.Window.TMax - Sums[FirstTime]) / Sums[Step]);

    private long Stretches => (SamplesInWindow + LongestStretch - 1) / LongestStretch;

    private int StretchLength => Sums[Seen] < 2 ? LongestStretch : (int)(SamplesInWindow / Stretches);

    public void See(in Instant now, IRunView run)
    {
        if (now.Weight == 0)
            return;
        var m = run.Magnetisation;
        if (Sums[Seen] == 0)
            Sums[FirstTime] = now.Time;
        if (Sums[Seen] == 0 && settings.IsFreeToTurn)
            Sums[MeanP] = run.Mean((_, p) => p);
        if (Sums[Seen] == 1)
            Sums[Step] = now.Time - Sums[FirstTime];
        Sums[Seen]++;
        Sums[MeanSize] += now.Weight * m.Size;
        Sums[SampleSize] = run.SampleSize ?? double.PositiveInfinity;

        stretch.Add(new(m.X, m.Y));
        if (stretch.Count == StretchLength)
            EndStretch();
    }

    public ColumnValues Columns() =>
        Frequency.StrongestLine(
            Spectrum.From([.. powers], StretchLength, Sums[Step]),
            Sums[MeanSize],
            Sums[SampleSize],
            settings
        );

    public void WithFurtherBytes(IRunView run, Action<Span<byte>> use)
    {
        var hasPowers = Sums[Seen] >= StretchLength;
        WithPadding(stretch, (int)(Sums[Seen] % StretchLength), LongestStretch, use);
        WithPadding(powers, hasPowers ? Spectrum.LengthFor(StretchLength) : 0, Spectrum.LengthFor(LongestStretch), use);
    }

    /// <summary>A save has one length, however full the list is.</summary>
    private static void WithPadding<T>(List<T> list, int count, int length, Action<Span<byte>> use)
        where T : unmanaged
    {
        var padded = new T[length];
        list.CopyTo(padded);
        use(MemoryMarshal.AsBytes(padded.AsSpan()));
        list.Clear();
        list.AddRange(padded.AsSpan(0, count));
    }

    private void EndStretch()
    {
        var samples = settings.IsFreeToTurn
            ? TurningFrame.View(stretch, Sums[Step], Sums[MeanP], settings.SpeedOfCouplings)
            : [.. stretch];
        var found = Spectrum.From(samples, Sums[Step]).Powers;
        if (powers.Count == 0)
            powers.AddRange(new double[found.Length]);
        for (var bin = 0; bin < found.Length; bin++)
            powers[bin] += found[bin] / Stretches;
        stretch.Clear();
    }
}
