using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Reports.Drawing;
using HmfCluster.Sweeps.Comparison;
using SkiaSharp;
using PlottableAdder = ScottPlot.PlottableAdder;

namespace HmfCluster.Reports.Figures;

/// <summary>Curves with error bars, on one pair of axes.</summary>
internal static class CurveFigure
{
    public const int MostCurves = 12;

    /// <summary>More markers than this would merge into a thick line.</summary>
    private const int MostMarkers = 60;

    public static Figure Of(string title, Scale across, ValueAxis values, IReadOnlyList<Curve> curves, Look look)
    {
        var onScreen = PanelOf(look.Title ?? title, across, values, curves);
        void Draw(SKCanvas canvas, SKRect room)
        {
            var panel = look.Fit(onScreen with { Y = onScreen.Y.Between(look.Range) }, room);

            // The gaps of several curves would hide each other.
            if (curves is [var only])
                PaintGaps(canvas, panel, only);
            panel.Draw(canvas, add =>
            {
                foreach (var (index, curve) in curves.Index())
                    AddCurve(add, panel, curve, PenOf(index, curves));
            });
        }

        return look.Compose(new(DiagramFigure.Width, look.IsPrinted ? 450 : 404), Keys(curves, values, look), Draw);
    }

    public static Panel PanelOf(string title, Scale across, ValueAxis values, IReadOnlyList<Curve> curves)
    {
        var up = values.Words.IsEmpty ? ScaleOf(values, across, curves) : Scale.OfWords("", values.Words);
        return new(new(values.Words.IsEmpty ? 82 : 104, 34, 572, 354), across, up) { Title = title };
    }

    private static Scale ScaleOf(ValueAxis axis, Scale across, IReadOnlyList<Curve> curves)
    {
        var cells = curves.SelectMany(curve => curve.Cells).Where(cell => cell.Value is not null).ToList();
        var values = cells.ConvertAll(cell => cell.Value ?? 0);
        var tops = cells.Select(cell => cell.Value + (cell.Error ?? 0) ?? 0);
        var sizes = values.FindAll(value => value != 0);
        var spansDecades = sizes.Count > 0 && sizes.Min() > 0 && sizes.Max() > 30 * sizes.Min();

        // An error bar that nearly reaches zero must not stretch a logarithmic scale.
        var bottoms = cells.Select(cell => Math.Max(cell.Value - (cell.Error ?? 0) ?? 0, cell.Value / 2 ?? 0));
        double[] origin = axis.Range == ValueRange.Any ? [] : [0];
        return axis.Range == ValueRange.Decades || (across.IsLogarithmic && spansDecades)
            ? Scale.Logarithmic(axis.Label, [.. tops, .. bottoms])
            : Scale.Around(axis.Label, [.. origin, .. values, .. tops, .. bottoms]);
    }

    /// <summary>A constant or a law is no line through data, and so is never solid.</summary>
    private static Pen PenOf(int index, IReadOnlyList<Curve> curves)
    {
        var pen = Pen.Of(index, curves.Count);
        var isDashed = curves[index].IsConstant || curves[index].Fit is not null;
        return isDashed && pen.Dashes.IsEmpty ? pen with { Dashes = [9, 4] } : pen;
    }

    private static bool HasMarkers(Curve curve) => !curve.IsConstant && curve.Marks.Length <= MostMarkers;

    private static void AddCurve(PlottableAdder add, Panel panel, Curve curve, Pen pen)
    {
        var colour = pen.Colour;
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
            var height = Places(_ => true).First().Y;
            foreach (var (_, low, high) in bars)
                add.Area(
                    [(panel.X.From, low), (panel.X.To, low), (panel.X.To, high), (panel.X.From, high)],
                    colour.WithAlpha(50)
                );
            add.Horizontal(panel, height, pen);
        }
        else
        {
            add.ErrorBars(bars, HasMarkers(curve) ? colour : colour.WithAlpha(110));
            if (curve.Fit is { } law)
                add.Curve(panel, [OnLaw(law, panel.X.From), OnLaw(law, panel.X.To)], pen);
            else
                add.Curve(panel, Places(_ => true), pen);
            add.Markers(panel, Places(_ => HasMarkers(curve)), pen);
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

    private static IEnumerable<LegendKey> Keys(IReadOnlyList<Curve> curves, ValueAxis values, Look look)
    {
        foreach (var (index, curve) in curves.Index())
        {
            string[] words = curve.Fit is { } law ? [curve.Name, Captions.Of(law)] : [curve.Name];
            var text = string.Join(":  ", words.Where(word => word.Length > 0));
            if (text.Length > 0)
                yield return LegendKey.Of(text, PenOf(index, curves), HasMarkers(curve));
        }

        var cells = curves.SelectMany(curve => curve.Cells);
        if (cells.Any(cell => cell.IsDoubtful))
            yield return new("doubtful", Palette.Status(PointStatus.Doubtful), Symbol.Ring);
        if (cells.Any(cell => cell.Undecided))
            yield return new(values.Undecided, Palette.Guide, Symbol.Dot);

        // In print, that a curve ends at the unphysical zone goes without saying.
        var gaps = cells.Where(cell =>
            curves.Count == 1 || !look.IsPrinted || cell.Verdict?.Status != PointStatus.Unphysical
        );
        foreach (var gap in Gaps.Keys(gaps, values.Label))
            yield return curves.Count == 1 ? gap : new($"not drawn: {gap.Text}", gap.Colour, Symbol.None);
    }
}
