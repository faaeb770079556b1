using System.Runtime.InteropServices;
using SkiaSharp;

namespace HmfCluster.Reports.Drawing;

/// <summary>
/// A heatmap painted cell by cell at the output's own resolution. Cells of any size keep sharp edges, and an SVG gets
/// one image, where a rectangle per cell would show seams and grow with the points.
/// </summary>
internal sealed class Raster : IDisposable
{
    // Both patterns are the whole picture's, and sparse, so that the values show through on cells of any size.
    private const float HatchPeriod = 5;
    private const float DotPeriod = 3;
    private readonly Panel panel;
    private readonly SKBitmap bitmap;
    private readonly int width;
    private readonly int height;

    public Raster(Panel panel)
    {
        this.panel = panel;
        width = (int)Math.Round(panel.Area.Width * panel.PixelsPerUnit);
        height = (int)Math.Round(panel.Area.Height * panel.PixelsPerUnit);
        bitmap = new(width, height, SKColorType.Bgra8888, SKAlphaType.Opaque);
        bitmap.Erase(SKColors.White);
    }

    /// <summary>What a colour bar takes beside its panel.</summary>
    public static float RoomOfColourBar(Scale scale, float fontSize) =>
        1.8f * fontSize + new Panel(default, scale, scale) { FontSize = fontSize }.SideMargin;

    /// <summary>The colour scale, upright beside a panel.</summary>
    public static void DrawColourBar(SKCanvas canvas, Panel beside, Scale scale)
    {
        var font = beside.FontSize;
        var area = SKRect.Create(beside.Area.Right + 0.8f * font, beside.Area.Top, font, beside.Area.Height);
        if (scale.IsExceeded.Above)
            area.Top = DrawTip(canvas, area, area.Top, font, Palette.Ramp[^1]);
        if (scale.IsExceeded.Below)
            area.Bottom = DrawTip(canvas, area, area.Bottom, -font, Palette.Ramp[0]);
        var ticks = scale.Thinned(area.Height, _ => font);
        var bar = beside with { Area = area, X = new("", 0, 1, []), Y = ticks, Title = "", Mirrored = true };
        using var raster = new Raster(bar);
        raster.FillGrid(1, Palette.Ramp.Length, (_, row) => Palette.Ramp[row]);
        raster.Draw(canvas);
        bar.Draw(canvas);
    }

    /// <summary>Paints the pixels whose centres lie in the cell.</summary>
    public void Fill((double From, double To) x, (double From, double To) y, SKColor colour)
    {
        var (left, right, top, bottom) = PixelsOf(x, y);
        var pixels = MemoryMarshal.Cast<byte, SKColor>(bitmap.GetPixelSpan());
        for (var row = top; row < bottom; row++)
            pixels[(row * width + left)..(row * width + right)].Fill(colour);
    }

    public void Hatch((double From, double To) x, (double From, double To) y, SKColor ink)
    {
        var period = PixelsOf(HatchPeriod);
        Mark(x, y, ink, (row, column) => (row + column) % period < Math.Max(1, period / 7));
    }

    public void Stipple((double From, double To) x, (double From, double To) y, SKColor ink)
    {
        var period = PixelsOf(DotPeriod);
        var side = Math.Max(1, period / 4);
        Mark(x, y, ink, (row, column) => row % period < side && column % period < side);
    }

    /// <summary>Covers the panel with equal cells, counted from the lower left.</summary>
    public void FillGrid(int columns, int rows, Func<int, int, SKColor> colour)
    {
        for (var row = 0; row < rows; row++)
        {
            for (var column = 0; column < columns; column++)
                Fill(Slice(panel.X, column, columns), Slice(panel.Y, row, rows), colour(column, row));
        }
    }

    public void Draw(SKCanvas canvas)
    {
        bitmap.SetImmutable();
        using var image = SKImage.FromBitmap(bitmap);
        canvas.DrawImage(image, panel.Area);
    }

    public void Dispose() => bitmap.Dispose();

    /// <summary>A triangle at one end of a colour bar. Returns where its base is.</summary>
    private static float DrawTip(SKCanvas canvas, SKRect bar, float tip, float height, SKColor colour)
    {
        using var path = new SKPath();
        path.AddPoly([new(bar.Left, tip + height), new(bar.MidX, tip), new(bar.Right, tip + height)]);
        using var paint = new SKPaint { Color = colour, IsAntialias = true };
        canvas.DrawPath(path, paint);
        paint.Color = SKColors.Black;
        paint.IsStroke = true;
        paint.StrokeWidth = 0.9f;
        canvas.DrawPath(path, paint);
        return tip + height;
    }

    private static (double, double) Slice(Scale scale, int index, int count) =>
        (
            double.Lerp(scale.From, scale.To, (double)index / count),
            double.Lerp(scale.From, scale.To, (index + 1.0) / count)
        );

    private (int Left, int Right, int Top, int Bottom) PixelsOf(
        (double From, double To) x,
        (double From, double To) y
    ) =>
        (
            Pixel(panel.X, x.From, width),
            Pixel(panel.X, x.To, width),
            height - Pixel(panel.Y, y.To, height),
            height - Pixel(panel.Y, y.From, height)
        );

    /// <summary>Of a pattern, which needs three pixels to leave the values visible.</summary>
    private int PixelsOf(float period) => Math.Max(3, (int)(period * panel.PixelsPerUnit));

    private static int Pixel(Scale scale, double value, int count) =>
        (int)Math.Round(Math.Clamp(scale.Fraction(value), 0, 1) * count);

    private void Mark((double From, double To) x, (double From, double To) y, SKColor ink, Func<int, int, bool> isInked)
    {
        var (left, right, top, bottom) = PixelsOf(x, y);
        var pixels = MemoryMarshal.Cast<byte, SKColor>(bitmap.GetPixelSpan());
        for (var row = top; row < bottom; row++)
        {
            for (var column = left; column < right; column++)
            {
                if (isInked(row, column))
                    pixels[row * width + column] = ink;
            }
        }
    }
}
