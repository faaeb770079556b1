using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Statistics;

namespace HmfCluster.Core.Mathematics;

/// <summary>The spectrum of evenly spaced samples of m, less their mean and under a Hann taper.</summary>
/// <param name="Powers">From the frequency 0 up: the squared amplitude that a line there would have.</param>
/// <param name="Spacing">The angular frequency between two of them.</param>
/// <param name="Duration">The time that the samples cover.</param>
internal sealed record Spectrum(ImmutableArray<double> Powers, double Spacing, double Duration)
{
    /// <summary>With zeros added up to this many times the samples, a parabola fits the top of a line.</summary>
    private const int Padding = 4;

    /// <summary>Two lines closer than this are one.</summary>
    public double Resolution => Math.Tau / Duration;

    public static int LengthFor(int samples) => (int)BitOperations.RoundUpToPowerOf2((uint)(Padding * samples)) / 2;

    /// <summary>The powers of the two components add.</summary>
    public static Spectrum From(IReadOnlyList<Complex> samples, double step)
    {
        var count = samples.Count;
        double[] taper = [.. Enumerable.Range(0, count).Select(i => 1 - Math.Cos(Math.Tau * (i + 0.5) / count))];
        var mean = samples.Zip(taper, (sample, weight) => sample * weight).Aggregate(Complex.Add) / count;
        var length = LengthFor(count);
        var waves = new Complex[2 * length];
        for (var i = 0; i < count; i++)
            waves[i] = (samples[i] - mean) * taper[i] / count;
        Fourier.Forward(waves, FourierOptions.NoScaling);

        static double Square(Complex wave) => wave.Real * wave.Real + wave.Imaginary * wave.Imaginary;
        double PowerAt(int bin) => 2 * (Square(waves[bin]) + Square(waves[(waves.Length - bin) % waves.Length]));
        return From([.. Enumerable.Range(0, length).Select(PowerAt)], count, step);
    }

    public static Spectrum From(ImmutableArray<double> powers, int samples, double step) =>
        new(powers, Spacing: Math.PI / (powers.Length * step), Duration: samples * step);

    /// <summary>The highest peak, interpolated between the bins.</summary>
    public SpectralLine Strongest() => LineAt(Powers.IndexOf(Powers.Max()));

    /// <summary>The same within the resolution of a frequency.</summary>
    public SpectralLine StrongestNear(double frequency) =>
        LineAt(BinsAround(frequency, widths: 1).MaxBy(bin => Powers[bin]));

    /// <summary>The median amplitude about a frequency, which a line there barely raises.</summary>
    public double BackgroundAt(double frequency) =>
        Math.Sqrt(BinsAround(frequency, widths: 6).Select(bin => Powers[bin]).Median());

    private IEnumerable<int> BinsAround(double frequency, int widths)
    {
        int BinOf(double at) => (int)Math.Clamp(at / Spacing, 0, Powers.Length - 1);
        var first = BinOf(frequency - widths * Resolution);
        return Enumerable.Range(first, BinOf(frequency + widths * Resolution) - first + 1);
    }

    private SpectralLine LineAt(int top)
    {
        bool IsLower(int bin) => bin >= 0 && bin < Powers.Length && Powers[bin] > 0 && Powers[bin] <= Powers[top];
        if (!IsLower(top - 1) || !IsLower(top + 1))
            return new(top * Spacing, Math.Sqrt(Powers[top]), Share: 0);

        var below = Math.Log(Powers[top - 1] / Powers[top]);
        var above = Math.Log(Powers[top + 1] / Powers[top]);
        var shift = (below - above) / (2 * (below + above));
        var power = Powers[top] * Math.Exp((above - below) * shift / 4);

        // Under the taper, a pure line is as wide as one and a half times the resolution.
        var share = 1.5 * Resolution * power / (Spacing * Powers.Sum());
        return new((top + shift) * Spacing, Math.Sqrt(power), Math.Min(1, share));
    }
}

/// <param name="Frequency">An angular one.</param>
/// <param name="Amplitude">Of its cosine.</param>
/// <param name="Share">How much of the variance it explains.</param>
internal readonly record struct SpectralLine(double Frequency, double Amplitude, double Share);
