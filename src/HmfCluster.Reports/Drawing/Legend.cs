using SkiaSharp;

namespace HmfCluster.Reports.Drawing;

internal enum Symbol { Line, Fill, Hatch, Stipple, Ring, Dot }

/// <summary>One line of a legend.</summary>
internal sealed record Key(string Text, SKColor Colour, Symbol Symbol = Symbol.Line);

/// <summary>Keys in centred rows, outside the panels so that they never cover data.</summary>
internal static class Legend
{
    public const int RowHeight = 20;
    private const float FontSize = 13;
    private const float SymbolWidth = 26;
    private const float Gap = 16;

    /// <summary>The figure, made taller to hold the keys below it.</summary>
    public static Figure WithLegend(this Figure figure, IEnumerable<Key> keys)
    {
        var room = figure.Width - 20;
        var rows = new List<List<Key>>();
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
                var at = new SKPoint((figure.Width - Math.Min(row.Sum(Width), room) + Gap) / 2, figure.Height + (index + 0.5f) * RowHeight);
                foreach (var key in row)
                {
                    DrawSymbol(canvas, key, at);
                    Label.Draw(canvas, key.Text, at + new SKPoint(SymbolWidth, 0), FontSize, align: 0, room: room - SymbolWidth - Gap);
                    at.X += Width(key);
                }
            }
        });
    }

    private static float Width(Key key) => SymbolWidth + Label.Width(key.Text, FontSize) + Gap;

    private static void DrawSymbol(SKCanvas canvas, Key key, SKPoint at)
    {
        var isPattern = key.Symbol is Symbol.Hatch or Symbol.Stipple;
        using var fill = new SKPaint { Color = isPattern ? Palette.Value(0.3) : key.Colour, IsAntialias = true };
        using var pen = new SKPaint { Color = key.Colour, IsAntialias = true, IsStroke = true, StrokeWidth = 1 };
        if (key.Symbol == Symbol.Ring)
            canvas.DrawCircle(at.X + 10, at.Y, 3.5f, pen);
        else if (key.Symbol == Symbol.Dot)
            canvas.DrawCircle(at.X + 10, at.Y, 2, fill);
        else
            canvas.DrawRect(key.Symbol == Symbol.Line ? SKRect.Create(at.X, at.Y - 1, 20, 2) : SKRect.Create(at.X, at.Y - 6, 20, 12), fill);
        for (var x = 0; key.Symbol == Symbol.Hatch && x <= 8; x += 4)
            canvas.DrawLine(at.X + x, at.Y + 6, at.X + x + 12, at.Y - 6, pen);
        for (var dot = 0; key.Symbol == Symbol.Stipple && dot < 15; dot++)
            canvas.DrawPoint(at.X + 2 + dot % 5 * 4, at.Y - 4 + dot / 5 * 4, pen);
    }
}
