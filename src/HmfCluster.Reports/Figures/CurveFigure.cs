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
    /// <summary>More markers than this would merge into a thick line.</summary>
    private const int MostMarkers = 60;

    public static Figure Draw(string title, Scale across, ValueAxis values, IReadOnlyList<Curve> curves, Look look)
    {
        var onScreen = PanelOf(look.Title ?? title, across, values, curves, look.Y.Or(look.Values));
        var showsLaws = across.IsLogarithmic && onScreen.Y.IsLogarithmic;
        List<Curve> drawn = [.. curves.Select(curve => showsLaws ? curve : curve with { Fit = null })];
        void Draw(SKCanvas canvas, SKRect room)
        {
            var panel = look.Fit(onScreen, room);
            panel.Draw(canvas, add =>
            {
                // The gaps of several curves would hide each other.
                if (drawn is [var only])
                    AddGaps(add, panel, only);
                foreach (var (index, curve) in drawn.Index())
                    AddCurve(add, panel, curve, PenOf(index, drawn), look.MarksDoubt);
            });
        }

        return look.Compose(
            new(DiagramFigure.Width, look.IsPrinted ? 450 : 404),
            Keys(drawn, across, values, look),
            Draw
        );
    }

    public static Panel PanelOf(
        string title,
        Scale across,
        ValueAxis values,
        IReadOnlyList<Curve> curves,
        AxisLook look = default
    )
    {
        var up = values.Words.IsEmpty
            ? ScaleOf(values, across, curves, look)
            : Scale.OfWords(look.Label ?? "", values.Words);
        return new(new(values.Words.IsEmpty ? 82 : 104, 34, 572, 354), across, up) { Title = title };
    }

    private static Scale ScaleOf(ValueAxis axis, Scale across, IReadOnlyList<Curve> curves, AxisLook look)
    {
        var cells = CellsInView(curves, across).Where(cell => cell.Value is not null).ToList();
        var values = cells.ConvertAll(cell => cell.Value ?? 0);
        var tops = cells.Select(cell => cell.Value + (cell.Error ?? 0) ?? 0);
        var sizes = values.FindAll(value => value != 0);
        var spansDecades = sizes.Count > 0 && sizes.Min() > 0 && sizes.Max() > 30 * sizes.Min();

        // An error bar that nearly reaches zero must not stretch a logarithmic scale.
        var bottoms = cells.Select(cell => Math.Max(cell.Value - (cell.Error ?? 0) ?? 0, cell.Value / 2 ?? 0));
        double[] origin = axis.Range == ValueRange.Any ? [] : [0];
        var usual =
            axis.Range == ValueRange.Decades || (across.IsLogarithmic && spansDecades)
                ? Scale.Logarithmic(axis.Label, [.. tops, .. bottoms])
                : Scale.Around(axis.Label, [.. origin, .. values, .. tops, .. bottoms]);
        return look.Shape(usual, [.. tops, .. bottoms]);
    }

    /// <summary>A constant or a law is no line through data, and so is never solid.</summary>
    private static Pen PenOf(int index, List<Curve> curves)
    {
        var pen = Pen.ForCurve(index, curves.Count);
        var isDashed = curves[index].IsConstant || curves[index].Fit is not null;
        return isDashed && pen.Dashes.IsEmpty ? pen with { Dashes = [9, 4] } : pen;
    }

    private static IEnumerable<Cell> CellsInView(IEnumerable<Curve> curves, Scale across) =>
        from curve in curves
        from mark in curve.Marks
        where curve.IsConstant || across.Holds(mark.X)
        select mark.Cell;

    private static bool HasMarkers(Curve curve) => !curve.IsConstant && curve.Marks.Length <= MostMarkers;

    /// <summary>Whether no line reaches a mark, as its neighbours have no value.</summary>
    private static bool StandsAlone(Curve curve, int place) =>
        curve.Marks.ElementAtOrDefault(place - 1).Cell.Value is null
        && curve.Marks.ElementAtOrDefault(place + 1).Cell.Value is null;

    private static void AddCurve(PlottableAdder add, Panel panel, Curve curve, Pen pen, bool marksDoubt)
    {
        var colour = pen.Colour;
        IEnumerable<(double X, double Y)> Places(Func<Cell, bool> isChosen) =>
            from mark in curve.Marks
            where isChosen(mark.Cell)
            select (panel.X.Position(mark.X), mark.Cell.Value is { } value ? panel.Y.Position(value) : double.NaN);

        var bars =
            from mark in curve.Marks
            let value = mark.Cell.Value ?? double.NaN
            let error = mark.Cell.Error ?? 0
            where error > 0 && !double.IsNaN(value)
            select (panel.X.Position(mark.X), panel.Y.Position(value - error), panel.Y.Position(value + error));

        if (curve.IsConstant)
        {
            var height = Places(_ => true).Select(place => place.Y).FirstOrDefault(double.NaN);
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
            var showsAll = HasMarkers(curve) || curve.Fit is not null;
            add.Markers(panel, Places(_ => true).Where((_, place) => showsAll || StandsAlone(curve, place)), pen);
        }

        if (!marksDoubt || curve.IsConstant)
            return;
        add.Dots(Places(cell => cell.IsDoubtful), Palette.Status(PointStatus.Doubtful), open: true);
        add.Dots(Places(cell => cell.Undecided), Palette.Guide);
    }

    /// <summary>Not the scale's own position, which stops just below the panel and so would tilt the line.</summary>
    private static (double X, double Y) OnLaw(PowerLaw law, double position) =>
        (position, Math.Log10(law.At(Math.Pow(10, position))));

    /// <summary>A band for each mark without a value, which reaches halfway to its neighbours.</summary>
    private static void AddGaps(PlottableAdder add, Panel panel, Curve curve)
    {
        var places = curve.Marks.Select(mark => panel.X.Position(mark.X)).ToList();
        double[] edges = [panel.X.From, .. places.Zip(places.Skip(1), (left, right) => (left + right) / 2), panel.X.To];
        var colours = curve.Cells.Select(cell => cell.Value is null ? Gaps.ColourOf(cell) : SKColors.Empty).ToList();

        // Neighbours of one colour are one band, as a seam would show between them.
        var first = 0;
        for (var next = 1; next <= colours.Count; next++)
        {
            if (next < colours.Count && colours[next] == colours[first])
                continue;
            if (colours[first] != SKColors.Empty)
                add.Band(panel, edges[first], edges[next], colours[first]);
            first = next;
        }
    }

    private static IEnumerable<LegendKey> Keys(List<Curve> curves, Scale across, ValueAxis values, Look look)
    {
        foreach (var (index, curve) in curves.Index())
        {
            string[] words = curve.Fit is { } law ? [curve.Name, Captions.Describe(law)] : [curve.Name];
            var text = string.Join(":  ", words.Where(word => word.Length > 0));
            if (text.Length > 0)
                yield return LegendKey.ForLine(text, PenOf(index, curves), HasMarkers(curve));
        }

        var cells = CellsInView(curves, across);
        if (look.MarksDoubt && cells.Any(cell => cell.IsDoubtful))
            yield return new("doubtful", Palette.Status(PointStatus.Doubtful), Symbol.Ring);
        if (look.MarksDoubt && cells.Any(cell => cell.Undecided))
            yield return new(values.Undecided, Palette.Guide, Symbol.Dot);

        if (curves.TrueForAll(curve => curve.Marks.IsEmpty))
            yield return new("every point is unphysical", Palette.Guide, Symbol.None);
        foreach (var gap in Gaps.Keys(cells, values.Label))
            yield return curves.Count == 1 ? gap : new($"not drawn: {gap.Text}", gap.Colour, Symbol.None);
    }
}
