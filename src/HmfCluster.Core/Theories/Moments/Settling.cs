namespace HmfCluster.Core.Theories.Moments;

/// <summary>The stopping rule. It judges m(t) a window at a time, as no run reaches its limit in finite time.</summary>
/// <param name="Mean">The last window's mean, under a taper that cancels the remaining oscillation.</param>
/// <param name="Peak">Its largest m.</param>
/// <param name="Swing">Its largest m less its smallest.</param>
/// <param name="HighestPeak">The largest m of all windows.</param>
/// <param name="QuietWindows">How many windows in a row have barely moved the mean.</param>
/// <param name="IsParamagnetic">Whether m is dying away at the wall.</param>
internal readonly record struct Settling(
    double Mean,
    double Peak,
    double Swing,
    double HighestPeak,
    int QuietWindows,
    bool IsParamagnetic
)
{
    /// <summary>Samples in a window: 32 time units, about ten oscillations.</summary>
    public const int Window = 64;

    /// <summary>
    /// Far below any magnetised state, the lowest being 1/3 at leading order. Escaping from here takes a few time
    /// units.
    /// </summary>
    private const double NearTheWall = 0.02;

    private const double QuietShift = 5e-6;
    private const double QuietSwing = 0.005;
    private const double NoSwing = 1e-7;

    /// <summary>(x(1 − x))⁴ across the window, adding up to 1.</summary>
    private static readonly ImmutableArray<double> Taper = Normalised([
        .. Enumerable
            .Range(0, Window)
            .Select(i => (i + 0.5) * (Window - i - 0.5))
            .Select(bell => bell * bell * bell * bell),
    ]);

    public static Settling Unstarted { get; } = new(double.NaN, 0, 0, 0, 0, false);

    public bool IsMagnetised => QuietWindows >= 2 && Peak > NearTheWall;

    public static double TaperedMean(ReadOnlySpan<double> window)
    {
        var mean = 0.0;
        for (var i = 0; i < Window; i++)
            mean += Taper[i] * window[i];
        return mean;
    }

    /// <summary>
    /// Takes in the next window. Where the swing dies slowly a small shift is part of a long drift, so it must be
    /// smaller.
    /// </summary>
    public Settling After(ReadOnlySpan<double> m)
    {
        var mean = TaperedMean(m);
        var low = m[0];
        var peak = m[0];
        for (var i = 0; i < Window; i++)
        {
            low = m[i] < low ? m[i] : low;
            peak = m[i] > peak ? m[i] : peak;
        }

        var swing = peak - low;
        var quiet = swing < NoSwing || (swing < QuietSwing && Math.Abs(mean - Mean) < QuietShift * (1 - swing / Swing));
        var dying = peak < NearTheWall && peak < Peak && peak < 0.8 * HighestPeak;
        return new(mean, peak, swing, Math.Max(peak, HighestPeak), quiet ? QuietWindows + 1 : 0, dying);
    }

    private static ImmutableArray<double> Normalised(double[] weights) =>
        [.. weights.Select(weight => weight / weights.Sum())];
}
