using SkiaSharp;

namespace HmfCluster.Reports.Drawing;

internal enum Symbol
{
    Line,
    Fill,
    Hatch,
    Stipple,
    Ring,
    Dot,
    None,
}

/// <summary>One line of a legend.</summary>
internal sealed record LegendKey(string Text, SKColor Colour, Symbol Symbol = Symbol.Line)
{
    /// <summary>Draws the symbol, for a curve that has one.</summary>
    public Pen? Pen { get; private init; }

    public bool HasMarker { get; private init; }

    public static LegendKey ForLine(string text, Pen pen, bool hasMarker = false) =>
        new(text, pen.Colour, Symbol.None) { Pen = pen, HasMarker = hasMarker };
}

/// <summary>Keys in centred rows, outside the panels so that they never cover data.</summary>
internal sealed class Legend
{
    public const float ScreenFontSize = 13;

    private const float SymbolWidth = 26;

    private readonly List<List<LegendKey>> rows = [];
    private readonly float width;
    private readonly float fontSize;

    public Legend(IEnumerable<LegendKey> keys, float width, float fontSize)
    {
        this.width = width;
        this.fontSize = fontSize;
        foreach (var key in keys.SelectMany(OnOneLine))
        {
            if (rows is [.., var last] && last.Sum(WidthOf) + WidthOf(key) <= width)
                last.Add(key);
            else
                rows.Add([key]);
        }
    }

    public float Height => rows.Count * RowHeight + 4;

    private float RowHeight => MathF.Round(1.5f * fontSize);

    private float Gap => 1.2f * fontSize;

    private float RoomOfText => width - SymbolWidth - Gap;

    public void Draw(SKCanvas canvas, float top)
    {
        foreach (var (index, row) in rows.Index())
        {
            var at = new SKPoint(
                (width - Math.Min(row.Sum(WidthOf), width) + Gap) / 2,
                top + (index + 0.5f) * RowHeight
            );
            foreach (var key in row)
            {
                DrawSymbol(canvas, key, at);
                Label.Draw(canvas, key.Text, at + new SKPoint(SymbolWidth, 0), fontSize, align: 0, room: RoomOfText);
                at.X += WidthOf(key);
            }
        }
    }

    private static void DrawSymbol(SKCanvas canvas, LegendKey key, SKPoint at)
    {
        var isPattern = key.Symbol is Symbol.Hatch or Symbol.Stipple;
        using var fill = new SKPaint { Color = isPattern ? Palette.Value(0.3) : key.Colour, IsAntialias = true };
        using var pen = new SKPaint
        {
            Color = key.Colour,
            IsAntialias = true,
            IsStroke = true,
            StrokeWidth = 1,
        };
        var box = SKRect.Create(at.X, at.Y - 5, 22, 10);
        key.Pen?.DrawLine(canvas, [new(box.Left, box.MidY), new(box.Right, box.MidY)]);
        if (key.HasMarker)
            key.Pen?.DrawMarker(canvas, new(box.MidX, box.MidY));
        switch (key.Symbol)
        {
            case Symbol.Ring:
                canvas.DrawCircle(box.MidX, box.MidY, 3.5f, pen);
                break;
            case Symbol.Dot:
                canvas.DrawCircle(box.MidX, box.MidY, 2, fill);
                break;
            case Symbol.Line:
                canvas.DrawRect(box.Left, box.MidY - 1, box.Width, 2, fill);
                break;

            case Symbol.Fill:
                canvas.DrawRect(box, fill);
                break;
            case Symbol.Hatch:
                canvas.DrawRect(box, fill);
                for (var x = box.Left; x + box.Height <= box.Right; x += 4)
                    canvas.DrawLine(x, box.Bottom, x + box.Height, box.Top, pen);
                break;
            case Symbol.Stipple:
                canvas.DrawRect(box, fill);

                // A point would be an empty path in an SVG.
                pen.IsStroke = false;
                for (var dot = 0; dot < 10; dot++)
                    canvas.DrawRect(box.Left + 2 + dot % 5 * 4, box.Top + 2.5f + dot / 5 * 4, 1, 1, pen);
                break;
        }
    }

    private float WidthOf(LegendKey key) => SymbolWidth + Label.Width(key.Text, fontSize) + Gap;

    /// <summary>A long text goes on under keys without a symbol.</summary>
    private IEnumerable<LegendKey> OnOneLine(LegendKey key) =>
        Label
            .Lines(key.Text, fontSize, RoomOfText)
            .Select((line, index) => index == 0 ? key with { Text = line } : new(line, key.Colour, Symbol.None));
}
