using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace HmfCluster.Reports.Drawing;

/// <summary>
/// A framed plot at a fixed place. ScottPlot draws the frame, ticks and data; all text is a <see cref="Label"/>.
/// </summary>
internal sealed record Panel(SKRect Area, Scale X, Scale Y)
{
    public const float LineSpacing = 1.25f;

    private const float TickGap = 7;

    public string Title { get; init; } = "";

    public float FontSize { get; init; } = 15;

    /// <summary>Puts the vertical axis on the right, as a colour bar has it.</summary>
    public bool Mirrored { get; init; }

    /// <summary>Of a heatmap in it.</summary>
    public float PixelsPerUnit { get; init; } = Figure.Resolution;

    /// <summary>What its ticks and label take beside the vertical axis.</summary>
    public float SideMargin => TicksWidth + TickGap + (Y.Label == "" ? 0 : 1.7f * LabelSize);

    private float LabelSize => 1.2f * FontSize;

    private float TicksWidth =>
        Math.Min(MostTickWidth, Y.Ticks.Select(tick => Label.Width(tick.Text, FontSize)).DefaultIfEmpty().Max());

    private float MostTickWidth => 6 * FontSize;

    /// <summary>The largest panel whose text fits the room too, with no more ticks than it has space for.</summary>
    /// <param name="room">For the panel and its text.</param>
    /// <param name="right">How much of that stays free on the right. A last tick may ask for more.</param>
    public Panel Within(SKRect room, float right)
    {
        var area = new SKRect(room.Left + SideMargin, room.Top, room.Right, room.Bottom - 5 - 2.8f * FontSize);
        var overhang = X.Ticks.Select(tick =>
            Label.Width(tick.Text, FontSize) / 2 + 2 - (1 - (float)X.Fraction(tick.At)) * area.Width
        );
        area.Right -= overhang.Append(right).Max();
        area.Top += FontSize * (0.6f + LineSpacing * TitleLines(area).Count);
        return this with
        {
            Area = area,
            X = X.Thinned(area.Width, text => Label.Width(text, FontSize) + FontSize / 2),
            Y = Y.Thinned(area.Height, _ => 1.1f * FontSize),
        };
    }

    public SKPoint Place(double x, double y) =>
        new(Area.Left + (float)X.Fraction(x) * Area.Width, Area.Bottom - (float)Y.Fraction(y) * Area.Height);

    public void Draw(SKCanvas canvas, Action<PlottableAdder>? data = null)
    {
        using var plot = new Plot();
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        plot.RenderManager.Remove<ScottPlot.Rendering.RenderActions.ClearCanvas>();
        plot.RenderManager.Remove<ScottPlot.Rendering.RenderActions.RenderFigureBackground>();
        plot.RenderManager.Remove<ScottPlot.Rendering.RenderActions.RenderDataBackground>();
        plot.HideGrid();
        plot.Layout.Fixed(new PixelRect(Area.Left, Area.Right, Area.Bottom, Area.Top));
        data?.Invoke(plot.Add);

        // An axis that no data uses gets no ticks.
        var vertical = Mirrored ? plot.Axes.Right : plot.Axes.Left;
        plot.Add.Marker(X.From, Y.From, MarkerShape.None).Axes.YAxis = vertical;
        plot.Axes.SetLimits(X.From, X.To, Y.From, Y.To);
        plot.Axes.SetLimitsY(Y.From, Y.To, plot.Axes.Right);
        foreach (var axis in plot.Axes.GetAxes())
            SetTicks(axis, []);
        SetTicks(plot.Axes.Bottom, X.Ticks);
        SetTicks(vertical, Y.Ticks);

        // A plot's first rendering runs twice, which would double every shape in an SVG.
        var page = new PixelRect(0, Area.Right + 100, Area.Bottom + 100, 0);
        using (var nowhere = new SKNoDrawCanvas(1, 1))
            plot.Render(nowhere, page);
        plot.Render(canvas, page);
        DrawLabels(canvas);
    }

    private static void SetTicks(IAxis axis, ImmutableArray<(double At, string Text)> ticks)
    {
        axis.TickGenerator = new NumericManual([.. ticks.Select(tick => Tick.Major(tick.At, ""))]);
        axis.FrameLineStyle.AntiAlias = true;
        axis.FrameLineStyle.Width = 0.9f;
        axis.MajorTickStyle.AntiAlias = true;
        axis.MajorTickStyle.Width = 0.9f;
    }

    private List<string> TitleLines(SKRect area) => Label.Lines(Title, FontSize, area.Width + 2 * FontSize);

    private void DrawLabels(SKCanvas canvas)
    {
        var edge = Mirrored ? Area.Right : Area.Left;
        var outward = Mirrored ? 1 : -1;
        var pitches = X.Ticks.Zip(X.Ticks.Skip(1), (a, b) => Place(b.At, 0).X - Place(a.At, 0).X);
        foreach (var (at, text) in X.Ticks)
        {
            var place = new SKPoint(Place(at, 0).X, Area.Bottom + 5 + 0.65f * FontSize);
            Label.Draw(canvas, text, place, FontSize, room: pitches.DefaultIfEmpty(Area.Width).Max());
        }

        foreach (var (at, text) in Y.Ticks)
        {
            var place = new SKPoint(edge + outward * TickGap, Place(0, at).Y);
            Label.Draw(canvas, text, place, FontSize, align: Mirrored ? 0 : 1, room: MostTickWidth);
        }

        Label.Draw(canvas, X.Label, new(Area.MidX, Area.Bottom + 5 + 2.1f * FontSize), LabelSize, room: Area.Width);

        // A lone symbol stays upright: on its side, ε reads as ω.
        var turn = Label.Width(Y.Label, LabelSize) > 1.5f * LabelSize ? -90 : 0;
        var side = new SKPoint(edge + outward * (TicksWidth + TickGap + LabelSize), Area.MidY);
        Label.Draw(canvas, Y.Label, side, LabelSize, degrees: turn, room: Area.Height + 2 * FontSize);

        // Where the panel has left no space for more lines, one is shrunk.
        var lines = TitleLines(Area);
        if (Area.Top < FontSize * LineSpacing * lines.Count)
            lines = [Title];
        foreach (var (index, line) in lines.Index())
        {
            var above = FontSize * (0.9f + LineSpacing * (lines.Count - 1 - index));
            Label.Draw(canvas, line, new(Area.MidX, Area.Top - above), FontSize, room: Area.Width + 3 * FontSize);
        }
    }
}
