using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace HmfCluster.Reports.Drawing;

/// <summary>
/// A framed plot at a fixed place. ScottPlot draws the frame, ticks and data; all text is a <see cref="Label"/>.
/// </summary>
internal sealed record Panel(SKRect Area, Scale X, Scale Y)
{
    public string Title { get; init; } = "";

    public float FontSize { get; init; } = 15;

    /// <summary>Puts the vertical axis on the right, as a colour bar has it.</summary>
    public bool Mirrored { get; init; }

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

    private void DrawLabels(SKCanvas canvas)
    {
        var edge = Mirrored ? Area.Right : Area.Left;
        var outward = Mirrored ? 1 : -1;
        foreach (var (at, text) in X.Ticks)
            Label.Draw(
                canvas,
                text,
                new(Place(at, 0).X, Area.Bottom + 5 + 0.65f * FontSize),
                FontSize,
                room: Area.Width / X.Ticks.Length
            );
        foreach (var (at, text) in Y.Ticks)
            Label.Draw(
                canvas,
                text,
                new(edge + outward * 7, Place(0, at).Y),
                FontSize,
                align: Mirrored ? 0 : 1,
                room: 54
            );

        var ticksWidth = Math.Min(54, Y.Ticks.Select(tick => Label.Width(tick.Text, FontSize)).DefaultIfEmpty().Max());
        var size = 1.2f * FontSize;
        Label.Draw(canvas, X.Label, new(Area.MidX, Area.Bottom + 5 + 2.1f * FontSize), size, room: Area.Width);
        // A lone symbol stays upright: on its side, ε reads as ω.
        var turn = Label.Width(Y.Label, size) > 1.5f * size ? -90 : 0;
        Label.Draw(
            canvas,
            Y.Label,
            new(edge + outward * (ticksWidth + 7 + size), Area.MidY),
            size,
            degrees: turn,
            room: Area.Height
        );
        Label.Draw(canvas, Title, new(Area.MidX, Area.Top - FontSize), FontSize, room: Area.Width + 40);
    }
}
