using HmfCluster.Core.Tracing;
using HmfCluster.Reports.Drawing;
using SkiaSharp;

namespace HmfCluster.Reports.Figures;

/// <summary>
/// Phase space at each time, and below it the distributions of θ, p and the particle energy at all those times.
/// </summary>
internal static class SnapshotsFigure
{
    private const int Columns = 3;
    private const int ColumnWidth = 390;
    private const int RowHeight = 300;

    private static readonly Scale Theta = new(
        "$θ$",
        -Math.PI,
        Math.PI,
        [(-Math.PI, "$−π$"), (-Math.PI / 2, "$−π/2$"), (0, "0"), (Math.PI / 2, "$π/2$"), (Math.PI, "$π$")]
    );

    public static Figure Of(string title, ImmutableArray<Snapshot> snapshots)
    {
        var rows = (snapshots.Length + Columns - 1) / Columns;
        var momentum = Span("$p$", snapshots.Select(snapshot => snapshot.P));
        (Scale Axis, string Label, Func<Snapshot, Histogram> Of)[] distributions =
        [
            (Theta, "density of $θ$", snapshot => snapshot.Theta),
            (momentum, "density of $p$", snapshot => snapshot.P),
            (Span("particle energy $e$", snapshots.Select(snapshot => snapshot.Energy)), "density of $e$", snapshot =>
                snapshot.Energy
            ),
        ];
        return new Figure(Columns * ColumnWidth, 30 + (rows + 1) * RowHeight, canvas =>
        {
            Label.Draw(canvas, title, new(Columns * ColumnWidth / 2f, 18), 17, room: Columns * ColumnWidth);
            foreach (var (index, snapshot) in snapshots.Index())
                DrawDensity(
                    canvas,
                    new(Area(index, 220), Theta, momentum) { Title = Time(snapshot), FontSize = 13 },
                    snapshot
                );
            foreach (var (index, (axis, label, of)) in distributions.Index())
            {
                var density = Scale.FromZero(label, snapshots.SelectMany(snapshot => of(snapshot).Density));
                new Panel(Area(rows * Columns + index, 290), axis, density) { FontSize = 13 }.Draw(canvas, add =>
                {
                    foreach (var (k, snapshot) in snapshots.Index())
                        add.Curve(of(snapshot).Centres.Zip(of(snapshot).Density), Colour(k, snapshots.Length), 1.2f);
                });
            }
        }).WithLegend(snapshots.Select((snapshot, k) => new LegendKey(Time(snapshot), Colour(k, snapshots.Length))));
    }

    private static SKRect Area(int index, int width) =>
        SKRect.Create(76 + index % Columns * ColumnWidth, 60 + index / Columns * RowHeight, width, 220);

    // The last snapshot, the quasi-stationary state, is black.
    private static SKColor Colour(int index, int count) =>
        Palette.Series[index == count - 1 ? ^1 : index % (Palette.Series.Length - 1)];

    private static string Time(Snapshot snapshot) => $"$t$ = {Scale.Number(snapshot.Time, "0.###")}";

    private static double HalfBin(Histogram histogram) =>
        histogram.Centres.Length > 1 ? (histogram.Centres[1] - histogram.Centres[0]) / 2 : 0.5;

    /// <summary>The range that holds all but the far tails.</summary>
    private static Scale Span(string label, IEnumerable<Histogram> histograms) =>
        Scale.Around(
            label,
            histograms.SelectMany(histogram =>
            {
                var floor = 1e-3 * histogram.Density.Max();
                return histogram.Centres.Where((_, k) => histogram.Density[k] >= floor);
            })
        );

    private static void DrawDensity(SKCanvas canvas, Panel panel, Snapshot snapshot)
    {
        var bar = Scale.Of(
            "$f$",
            0,
            snapshot.Density.Where(f => f > 0 && double.IsFinite(f)).DefaultIfEmpty(1).Max(),
            4
        );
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
}
