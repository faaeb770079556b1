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

    public static Figure Draw(string title, ImmutableArray<Snapshot> snapshots)
    {
        var rows = (snapshots.Length + Columns - 1) / Columns;
        var momentum = PhaseSpace.Span("$p$", snapshots.Select(snapshot => snapshot.P));
        var colours = PhaseSpace.ColourBar(snapshots);
        (Scale Axis, string Label, Func<Snapshot, Histogram> Draw)[] distributions =
        [
            (PhaseSpace.Theta, "density of $θ$", snapshot => snapshot.Theta),
            (momentum, "density of $p$", snapshot => snapshot.P),
            (
                PhaseSpace.Span("particle energy $e$", snapshots.Select(snapshot => snapshot.Energy)),
                "density of $e$",
                snapshot => snapshot.Energy
            ),
        ];
        return new Figure(Columns * ColumnWidth, 30 + (rows + 1) * RowHeight, canvas =>
        {
            Label.Draw(canvas, title, new(Columns * ColumnWidth / 2f, 18), 17, room: Columns * ColumnWidth);
            foreach (var (index, snapshot) in snapshots.Index())
            {
                var panel = new Panel(Area(index, 220), PhaseSpace.Theta, momentum)
                {
                    Title = Time(snapshot),
                    FontSize = 13,
                };
                PhaseSpace.Draw(canvas, panel, snapshot, colours);
            }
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
}
