using HmfCluster.Core.Tracing;
using HmfCluster.Reports.Drawing;
using SkiaSharp;

namespace HmfCluster.Reports.Figures;

/// <summary>What the figures of f(θ, p) share.</summary>
internal static class PhaseSpace
{
    public static Scale Theta { get; } =
        new(
            "$θ$",
            -Math.PI,
            Math.PI,
            [(-Math.PI, "$−π$"), (-Math.PI / 2, "$−π/2$"), (0, "0"), (Math.PI / 2, "$π/2$"), (Math.PI, "$π$")]
        );

    /// <summary>The range that holds all but the far tails.</summary>
    public static Scale Span(string label, IEnumerable<Histogram> histograms, double faintest = 1e-3) =>
        Scale.Around(
            label,
            histograms.SelectMany(histogram =>
            {
                var floor = faintest * histogram.Density.Max();
                return histogram.Centres.Where((_, k) => histogram.Density[k] >= floor);
            })
        );

    /// <summary>
    /// One scale for all. It ends not far above the median of their peaks, or a narrow start would leave the others
    /// black.
    /// </summary>
    public static Scale ColourBar(IEnumerable<Snapshot> snapshots)
    {
        var peaks = snapshots.Select(one =>
            one.Density.Where(f => f > 0 && double.IsFinite(f)).DefaultIfEmpty(1).Max()
        );
        var median = peaks.Order().ElementAt(peaks.Count() / 2);
        return Scale.Linear("$f$", 0, Math.Min(peaks.Max(), 1.5 * median), 4).Showing(peaks);
    }

    public static void Draw(SKCanvas canvas, Panel panel, Snapshot snapshot, Scale bar)
    {
        var across = HalfBin(snapshot.Theta);
        var up = HalfBin(snapshot.P);
        using var raster = new Raster(panel);
        raster.FillGrid(1, 1, (_, _) => Palette.Value(0));
        foreach (var (index, f) in snapshot.Density.Index())
        {
            var (row, column) = Math.DivRem(index, snapshot.Theta.Centres.Length);
            var theta = snapshot.Theta.Centres[column];
            var p = snapshot.P.Centres[row];

            // A slight overlap, so that rounding leaves no gap between neighbours.
            raster.Fill(
                (theta - across, theta + 1.001 * across),
                (p - up, p + 1.001 * up),
                Palette.Value(bar.Fraction(f))
            );
        }

        raster.Draw(canvas);
        panel.Draw(canvas);
        Raster.DrawColourBar(canvas, panel, bar);
    }

    private static double HalfBin(Histogram histogram) =>
        histogram.Centres.Length > 1 ? (histogram.Centres[1] - histogram.Centres[0]) / 2 : 0.5;
}
