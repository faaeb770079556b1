using HmfCluster.Core;
using SkiaSharp;

namespace HmfCluster.Reports.Drawing;

/// <summary>
/// The colours of the figures and the report. Values run through warm colours, so all that has no value is cool or
/// grey.
/// </summary>
internal static class Palette
{
    /// <summary>Magma: perceptually uniform, from black to near white.</summary>
    public static ImmutableArray<SKColor> Ramp { get; } = Sample(new ScottPlot.Colormaps.Magma());

    // Okabe and Ito's colours, which colour-blind readers can tell apart.
    public static SKColor Blue { get; } = new(0xFF0072B2);
    public static SKColor Orange { get; } = new(0xFFE69F00);
    public static SKColor Vermilion { get; } = new(0xFFD55E00);
    public static SKColor Green { get; } = new(0xFF009E73);
    public static SKColor Purple { get; } = new(0xFFCC79A7);
    public static SKColor Sky { get; } = new(0xFF56B4E9);
    public static SKColor Black { get; } = new(0xFF000000);

    /// <summary>For curves. The two oranges, and the two blues, come far apart.</summary>
    public static ImmutableArray<SKColor> Series { get; } = [Blue, Vermilion, Green, Purple, Orange, Sky, Black];

    /// <summary>A line of the model's, such as ε = 1/6.</summary>
    public static SKColor EnergyLine { get; } = new(0xFF1FBF3F);

    /// <summary>The dots on a point whose phase is undecided.</summary>
    public static SKColor Undecided { get; } = SKColors.White;

    /// <summary>A point that has an m_qss, but not the quantity that is shown.</summary>
    public static SKColor Absent { get; } = new(0xFFE2E8EC);

    /// <summary>The averaging window.</summary>
    public static SKColor Window { get; } = Orange.WithAlpha(70);

    public static SKColor Guide { get; } = new(0xFF808080);

    public static SKColor Value(double fraction) => Ramp[(int)Math.Round(255 * Math.Clamp(fraction, 0, 1))];

    /// <summary>For each state's code: far apart, and none so pale that white dots vanish on it.</summary>
    public static ImmutableArray<SKColor> Words { get; } = [Value(0.12), Value(0.46), Value(0.8), new(0xFF9AA000)];

    /// <summary>
    /// The fill of a point without a value (null while unfinished), or the hatching of a doubtful one.
    /// </summary>
    public static SKColor Status(PointStatus? status) =>
        new(
            status switch
            {
                PointStatus.Doubtful => 0xFF4DD9E6,
                PointStatus.Unphysical => 0xFFA9C9E8,
                PointStatus.Unsupported => 0xFF6FB7A0,
                PointStatus.Diverged => 0xFF2B6BE0,
                PointStatus.Failed => 0xFF8FD400,
                _ => 0xFFBDBDBD,
            }
        );

    private static ImmutableArray<SKColor> Sample(ScottPlot.Colormaps.Magma colours) =>
        [.. Enumerable.Range(0, 256).Select(k => colours.GetColor(k / 255.0).ToSKColor())];
}
