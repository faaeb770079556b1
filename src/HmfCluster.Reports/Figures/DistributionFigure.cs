using HmfCluster.Core.Tracing;
using HmfCluster.Reports.Drawing;
using SkiaSharp;

namespace HmfCluster.Reports.Figures;

/// <summary>
/// A state's densities in θ, p and e under those that theories predict. Below are its f(θ, p), and the last two again
/// on a logarithmic scale, which shows the halo.
/// </summary>
internal static class DistributionFigure
{
    private const int ColumnWidth = 370;
    private const int RowHeight = 290;

    /// <summary>The logarithmic panels go down to this share of the peak.</summary>
    private const double Faintest = 1e-4;

    /// <param name="title">Of the whole figure.</param>
    /// <param name="states">The method's own comes first.</param>
    public static Figure Draw(string title, IReadOnlyList<(string Method, Snapshot State)> states)
    {
        var own = states[0].State;
        Pen PenOf(int index) =>
            index == 0
                ? new(SKColors.Black, []) { Width = 1.6f }
                : Pen.ForCurve(index, Palette.Series.Length) with
                {
                    Width = 1.6f,
                };

        void DrawDensities(SKCanvas canvas, int place, Scale across, string label, Func<Snapshot, Histogram> of)
        {
            var peak = Math.Min(states.Max(one => of(one.State).Density.Max()), 2 * of(own).Density.Max());
            var up = place < 3 ? Scale.FromZero(label, [peak]) : Scale.Logarithmic(label, [Faintest * peak, peak]);
            var panel = new Panel(Area(place, 280), across, up) { FontSize = 13 };
            panel.Draw(canvas, add =>
            {
                foreach (var (index, (_, state)) in states.Index())
                {
                    var heights = place < 3 ? of(state).Density : AboveRipples(of(state).Density);
                    add.Curve(panel, of(state).Centres.Zip(heights.Select(up.Position)), PenOf(index));
                }
            });
        }

        void Draw(SKCanvas canvas)
        {
            Scale Span(string label, Func<Snapshot, Histogram> of, double faintest) =>
                PhaseSpace.Span(label, [of(own)], faintest);
            Label.Draw(canvas, title, new(1.5f * ColumnWidth, 18), 17, room: 3 * ColumnWidth);
            DrawDensities(canvas, 0, PhaseSpace.Theta, "density of $θ$", state => state.Theta);
            DrawDensities(canvas, 1, Span("$p$", state => state.P, 1e-3), "density of $p$", state => state.P);
            DrawDensities(
                canvas,
                2,
                Span("particle energy $e$", state => state.Energy, 1e-3),
                "density of $e$",
                state => state.Energy
            );
            var plane = new Panel(Area(3, 205), PhaseSpace.Theta, Span("$p$", state => state.P, 1e-3))
            {
                FontSize = 13,
            };
            PhaseSpace.Draw(canvas, plane, own, PhaseSpace.ColourBar([own]));
            DrawDensities(canvas, 4, Wider(Span("$p$", state => state.P, Faintest)), "density of $p$", state =>
                state.P
            );
            DrawDensities(
                canvas,
                5,
                Span("particle energy $e$", state => state.Energy, Faintest),
                "density of $e$",
                state => state.Energy
            );
        }

        var keys = states.Select((one, index) => LegendKey.ForLine(one.Method, PenOf(index)));
        return new Figure(3 * ColumnWidth + 10, 40 + 2 * RowHeight, Draw).WithLegend(keys);
    }

    /// <summary>
    /// A grid rings beside a sharp edge. What is no higher than its deepest dip would pass for a halo.
    /// </summary>
    public static IEnumerable<double> AboveRipples(IReadOnlyList<double> density)
    {
        var ripple = -density.Min();
        return density.Select(value => value > ripple ? value : 0);
    }

    private static SKRect Area(int place, int width) =>
        SKRect.Create(80 + place % 3 * ColumnWidth, 50 + place / 3 * RowHeight, width, 220);

    /// <summary>So that it shows where a theory's tail goes on beyond the simulation's.</summary>
    private static Scale Wider(Scale scale) => Scale.Linear(scale.Label, 1.2 * scale.From, 1.2 * scale.To);
}
