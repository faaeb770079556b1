using SkiaSharp;

namespace HmfCluster.Reports.Drawing;

internal enum Symbol
{
    Line,
    Dashes,
    Fill,
    Hatch,
    Stipple,
    Ring,
    Dot,
    None,
}

/// <summary>One line of a legend.</summary>
internal sealed record LegendKey(string Text, SKColor Colour, Symbol Symbol = Symbol.Line);

/// <summary>Keys in centred rows, outside the panels so that they never cover data.</summary>
internal static class Legend
{
    public const int RowHeight = 20;
    private const float FontSize = 13;
    private const float SymbolWidth = 26;
    private const float Gap = 16;

    /// <summary>The figure, made taller to hold the keys below it.</summary>
    public static Figure WithLegend(this Figure figure, IEnumerable<LegendKey> keys)
    {
        var room = figure.Width - 20;
        var rows = new List<List<LegendKey>>();
        foreach (var key in keys)
        {
            if (rows is [.., var last] && last.Sum(Width) + Width(key) <= room)
                last.Add(key);
            else
                rows.Add([key]);
        }

        return new(figure.Width, figure.Height + rows.Count * RowHeight + 4, canvas =>
        {
            figure.Draw(canvas);
            foreach (var (index, row) in rows.Index())
            {
                var at = new SKPoint(
                    (figure.Width - Math.Min(row.Sum(Width), room) + Gap) / 2,
                    figure.Height + (index + 0.5f) * RowHeight
                );
                foreach (var key in row)
                {
                    DrawSymbol(canvas, key, at);
                    Label.Draw(
                        canvas,
                        key.Text,
                        at + new SKPoint(SymbolWidth, 0),
                        FontSize,
                        align: 0,
                        room: room - SymbolWidth - Gap
                    );
                    at.X += Width(key);
                }
            }
        });
    }

    private static float Width(LegendKey key) => SymbolWidth + Label.Width(key.Text, FontSize) + Gap;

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
        var box = SKRect.Create(at.X, at.Y - 6, 20, 12);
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
            case Symbol.Dashes:
                canvas.DrawRect(box.Left, box.MidY - 1, 8, 2, fill);
                canvas.DrawRect(box.Right - 8, box.MidY - 1, 8, 2, fill);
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
                for (var dot = 0; dot < 15; dot++)
                    canvas.DrawPoint(box.Left + 2 + dot % 5 * 4, box.Top + 2 + dot / 5 * 4, pen);
                break;
        }
    }
}
