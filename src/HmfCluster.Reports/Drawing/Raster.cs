using System.Runtime.InteropServices;
using SkiaSharp;

namespace HmfCluster.Reports.Drawing;

/// <summary>
/// A heatmap painted cell by cell at the output's own resolution. Cells of any size keep sharp edges, and an SVG gets
/// one image, where a rectangle per cell would show seams and grow with the points.
/// </summary>
internal sealed class Raster : IDisposable
{
    private const int HatchPeriod = 12;
    private const int DotPeriod = 6;
    private readonly Panel panel;
    private readonly SKBitmap bitmap;
    private readonly int width;
    private readonly int height;

    public Raster(Panel panel)
    {
        this.panel = panel;
        width = (int)panel.Area.Width * Figure.Resolution;
        height = (int)panel.Area.Height * Figure.Resolution;
        bitmap = new(width, height, SKColorType.Bgra8888, SKAlphaType.Opaque);
        bitmap.Erase(SKColors.White);
    }

    /// <summary>The colour scale, upright beside a panel.</summary>
    public static void DrawColourBar(SKCanvas canvas, Panel beside, Scale scale)
    {
        var area = SKRect.Create(beside.Area.Right + 12, beside.Area.Top, 14, beside.Area.Height);
        var bar = new Panel(area, new("", 0, 1, []), scale) { Mirrored = true, FontSize = beside.FontSize };
        using var raster = new Raster(bar);
        raster.FillGrid(1, Palette.Ramp.Length, (_, row) => Palette.Ramp[row]);
        raster.Draw(canvas);
        bar.Draw(canvas);
    }

    /// <summary>
    /// Paints the pixels whose centres lie in the cell. A cell too small to show hatching takes its colour.
    /// </summary>
    public void Fill((double From, double To) x, (double From, double To) y, SKColor colour, SKColor? hatching = null)
    {
        var (left, right, top, bottom) = PixelsOf(x, y);
        var pixels = MemoryMarshal.Cast<byte, SKColor>(bitmap.GetPixelSpan());
        var tiny = right - left + bottom - top < HatchPeriod;
        for (var row = top; row < bottom; row++)
        {
            pixels[(row * width + left)..(row * width + right)].Fill(colour);
            for (var column = left; hatching is { } ink && column < right; column++)
            {
                if (tiny || (row + column) % HatchPeriod < 3)
                    pixels[row * width + column] = ink;
            }
        }
    }

    /// <summary>
    /// Dots the cell. The pattern is the whole picture's, so that it shows on a patch of cells however small they are.
    /// </summary>
    public void Stipple((double From, double To) x, (double From, double To) y, SKColor ink)
    {
        var (left, right, top, bottom) = PixelsOf(x, y);
        var pixels = MemoryMarshal.Cast<byte, SKColor>(bitmap.GetPixelSpan());
        for (var row = top; row < bottom; row++)
        {
            for (var column = left; column < right; column++)
            {
                if (row % DotPeriod < DotPeriod / 2 && column % DotPeriod < DotPeriod / 2)
                    pixels[row * width + column] = ink;
            }
        }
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

    private static int Pixel(Scale scale, double value, int count) =>
        (int)Math.Round(Math.Clamp(scale.Fraction(value), 0, 1) * count);
}
