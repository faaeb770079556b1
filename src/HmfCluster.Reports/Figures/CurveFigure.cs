using HmfCluster.Core;
using HmfCluster.Reports.Drawing;
using HmfCluster.Sweeps.Comparison;
using SkiaSharp;
using PlottableAdder = ScottPlot.PlottableAdder;

namespace HmfCluster.Reports.Figures;

/// <summary>Curves with error bars, on one pair of axes.</summary>
internal static class CurveFigure
{
    public const int MostCurves = 12;

    /// <summary>More dots than this would merge into a thick line.</summary>
    private const int MostDots = 250;

    public static Figure Of(string title, Scale across, string label, ValueRange range, IReadOnlyList<Curve> curves)
    {
        var panel = PanelOf(title, across, label, range, curves);
        var figure = new Figure(DiagramFigure.Width, 404, canvas =>
        {
            // The gaps of several curves would hide each other.
            if (curves is [var only])
                PaintGaps(canvas, panel, only);
            panel.Draw(canvas, add =>
            {
                foreach (var (index, curve) in curves.Index())
                    AddCurve(add, panel, curve, ColourOf(index, curves.Count));
            });
        });
        return figure.WithLegend(Keys(curves, label));
    }

    public static Panel PanelOf(string title, Scale across, string label, ValueRange range, IReadOnlyList<Curve> curves)
    {
        var cells = curves.SelectMany(curve => curve.Cells).Where(cell => cell.Value is not null).ToList();
        var values = cells.ConvertAll(cell => cell.Value ?? 0);
        var tops = cells.Select(cell => cell.Value + (cell.Error ?? 0) ?? 0);
        var spansDecades = values.Count > 0 && values.Min() > 0 && values.Max() > 30 * values.Min();
        // An error bar that nearly reaches zero must not stretch a logarithmic scale.
        var bottoms = cells.Select(cell => Math.Max(cell.Value - (cell.Error ?? 0) ?? 0, cell.Value / 2 ?? 0));
        double[] origin = range == ValueRange.Any ? [] : [0];
        var isLogarithmic = range == ValueRange.Decades || (across.IsLogarithmic && spansDecades);
        var up = isLogarithmic
            ? Scale.Logarithmic(label, [.. tops, .. bottoms])
            : Scale.Around(label, [.. origin, .. values, .. tops, .. bottoms]);
        return new(SKRect.Create(82, 34, 490, 320), across, up) { Title = title };
    }

    /// <summary>Distinct colours for a few curves; for more, the ramp without its palest end.</summary>
    private static SKColor ColourOf(int index, int count) =>
        count <= Palette.Series.Length ? Palette.Series[index] : Palette.Value(0.85 * index / (count - 1));

    private static void AddCurve(PlottableAdder add, Panel panel, Curve curve, SKColor colour)
    {
        IEnumerable<(double X, double Y)> Places(Func<Cell, bool> isChosen) =>
            from mark in curve.Marks
            where isChosen(mark.Cell)
            select (mark.Position, mark.Cell.Value is { } value ? panel.Y.Position(value) : double.NaN);

        var bars =
            from mark in curve.Marks
            let value = mark.Cell.Value ?? double.NaN
            let error = mark.Cell.Error ?? 0
            where error > 0 && !double.IsNaN(value)
            select (mark.Position, panel.Y.Position(value - error), panel.Y.Position(value + error));

        if (curve.IsConstant)
        {
            var level = Places(_ => true).First().Y;
            foreach (var (_, low, high) in bars)
                add.Area(
                    [(panel.X.From, low), (panel.X.To, low), (panel.X.To, high), (panel.X.From, high)],
                    colour.WithAlpha(50)
                );
            add.Level(panel, level, colour);
        }
        else
        {
            var isDense = curve.Marks.Length > MostDots;
            add.ErrorBars(bars, isDense ? colour.WithAlpha(70) : colour);
            if (curve.Fit is { } law)
                add.Dashes(panel, OnLaw(law, panel.X.From), OnLaw(law, panel.X.To), colour);
            else
                add.Curve(Places(_ => true), colour, 1.2f);
            add.Dots(Places(cell => cell.Value is not null && !isDense), colour);
        }
        add.Dots(Places(cell => cell.IsDoubtful), Palette.Status(PointStatus.Doubtful), open: true);
        add.Dots(Places(cell => cell.Undecided), Palette.Guide);
    }

    /// <summary>Not the scale's own position, which stops just below the panel and so would tilt the line.</summary>
    private static (double X, double Y) OnLaw(PowerLaw law, double position) =>
        (position, Math.Log10(law.At(Math.Pow(10, position))));

    /// <summary>A band for each mark without a value, which reaches halfway to its neighbours.</summary>
    private static void PaintGaps(SKCanvas canvas, Panel panel, Curve curve)
    {
        var midpoints = curve.Marks.Zip(curve.Marks.Skip(1), (left, right) => (left.Position + right.Position) / 2);
        double[] edges = [panel.X.From, .. midpoints, panel.X.To];
        using var raster = new Raster(panel);
        foreach (var (index, cell) in curve.Cells.Index().Where(cell => cell.Item.Value is null))
            raster.Fill((edges[index], edges[index + 1]), (panel.Y.From, panel.Y.To), Gaps.ColourOf(cell));
        raster.Draw(canvas);
    }

    private static IEnumerable<LegendKey> Keys(IReadOnlyList<Curve> curves, string label)
    {
        foreach (var (index, curve) in curves.Index())
        {
            string[] words = curve.Fit is { } law ? [curve.Name, Captions.Of(law)] : [curve.Name];
            var text = string.Join(":  ", words.Where(word => word.Length > 0));
            var isDashed = curve.IsConstant || curve.Fit is not null;
            if (text.Length > 0)
                yield return new(text, ColourOf(index, curves.Count), isDashed ? Symbol.Dashes : Symbol.Line);
        }

        var cells = curves.SelectMany(curve => curve.Cells);
        if (cells.Any(cell => cell.IsDoubtful))
            yield return new("doubtful", Palette.Status(PointStatus.Doubtful), Symbol.Ring);
        if (cells.Any(cell => cell.Undecided))
            yield return new("phase undecided", Palette.Guide, Symbol.Dot);
        foreach (var gap in Gaps.Keys(cells, label))
            yield return curves.Count == 1 ? gap : new($"not drawn: {gap.Text}", gap.Colour, Symbol.None);
    }
}
