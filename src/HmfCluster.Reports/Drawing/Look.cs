using HmfCluster.Core.Methods;
using HmfCluster.Core.Theories.Moments;
using HmfCluster.Storage;
using HmfCluster.Sweeps;
using SkiaSharp;

namespace HmfCluster.Reports.Drawing;

/// <summary>How a figure is laid out: for a screen, as a sweep's own are, or for print at a chosen size.</summary>
internal sealed record Look
{
    public const float UnitsPerCentimetre = Figure.UnitsPerInch / 2.54f;

    /// <summary>One column of a journal.</summary>
    private const float PrintedWidth = 8.6f * UnitsPerCentimetre;

    private const float ScreenWidth = 600;

    public static Look Screen { get; } = new();

    /// <summary>Ticks at 8 points, and so the axes' labels at 9.6.</summary>
    public static Look Print { get; } = new() { IsPrinted = true, FontSize = 8 * Figure.UnitsPerInch / 72 };

    public bool IsPrinted { get; private init; }

    public float FontSize { get; private init; } = 15;

    /// <summary>Of the whole figure, with its legend. Null for one that suits it.</summary>
    public SKSize? Size { get; init; }

    public float PixelsPerUnit { get; init; } = Figure.Resolution;

    /// <summary>In place of the figure's own.</summary>
    public string? Title { get; init; }

    public AxisLook X { get; init; }

    public AxisLook Y { get; init; }

    /// <summary>Of the colours. Where curves show the values, it joins <see cref="Y"/>.</summary>
    public AxisLook Values { get; init; }

    /// <summary>Whether doubtful and undecided points are marked.</summary>
    public bool MarksDoubt { get; init; } = true;

    /// <summary>Whether a plane has any lines across it.</summary>
    public bool HasGuides { get; init; } = true;

    /// <summary>Whether those include ε = 1/6, which means something only beside a moment theory.</summary>
    public bool HasEnergyLines { get; private init; } = true;

    /// <summary>Whether the panels are marked (a), (b) and so on.</summary>
    public bool HasLetters { get; init; }

    /// <summary>In place of the words of the legend's first entries. An empty one leaves its entry out.</summary>
    public IReadOnlyList<string> LegendTexts { get; init; } = [];

    /// <summary>The same look for the figures of this sweep.</summary>
    public Look In(IEnumerable<MapStack> sweep)
    {
        MethodKind[] theories = [MomentMethods.Lo, MomentMethods.Nlo, MomentMethods.AnyOrder];
        return this with { HasEnergyLines = sweep.Any(map => theories.Contains(map.Map.Method.Kind)) };
    }

    /// <summary>A figure with its legend below.</summary>
    /// <param name="onScreen">The size of its panels' part there.</param>
    /// <param name="keys">The legend.</param>
    /// <param name="draw">Draws that part in the room that it is given.</param>
    public Figure Compose(SKSize onScreen, IEnumerable<LegendKey> keys, Action<SKCanvas, SKRect> draw)
    {
        var scale = IsPrinted ? PrintedWidth / ScreenWidth : 1;
        var width = Size?.Width ?? scale * onScreen.Width;
        var legend = new Legend(Reworded([.. keys]), width, IsPrinted ? FontSize : Legend.ScreenFontSize);
        var height = Size?.Height ?? scale * onScreen.Height + legend.Height;
        var room = SKRect.Create(width, height - legend.Height);
        void DrawAll(SKCanvas canvas)
        {
            draw(canvas, room);
            legend.Draw(canvas, top: room.Bottom);
        }

        return new(width, height, DrawAll) { PixelsPerUnit = PixelsPerUnit };
    }

    /// <summary>
    /// On screen the panel keeps its own place. In print it takes all the room that its text leaves, and keeps that
    /// much free on its right.
    /// </summary>
    /// <exception cref="InputException">The text leaves too little.</exception>
    public Panel Fit(Panel panel, SKRect room, float right = 0)
    {
        if (!IsPrinted)
            return panel;
        var fitted = panel with { FontSize = FontSize, PixelsPerUnit = PixelsPerUnit };
        fitted = fitted.Within(room, Math.Max(right, FontSize));
        return Math.Min(fitted.Area.Width, fitted.Area.Height) >= 4 * FontSize
            ? fitted
            : throw new InputException(
                "the text and the legend leave no room for the data; raise --size, or draw less with --map or --at"
            );
    }

    private IEnumerable<LegendKey> Reworded(List<LegendKey> keys)
    {
        if (LegendTexts.Count > keys.Count)
            throw new InputException(
                $"--legend is given {LegendTexts.Count} time(s), for a legend of {keys.Count} entries"
            );
        var own = keys.Zip(LegendTexts, (key, text) => key with { Text = text });
        return own.Where(key => key.Text != "").Concat(keys.Skip(LegendTexts.Count));
    }
}
