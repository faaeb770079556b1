using System.IO.Hashing;
using System.Text;
using System.Text.RegularExpressions;
using SkiaSharp;
using static System.FormattableString;

namespace HmfCluster.Reports.Drawing;

/// <summary>
/// A picture as the bytes of a file. Skia writes to memory, as an I/O exception must not unwind through its native
/// frames.
/// </summary>
internal static partial class PictureFormats
{
    private const float PointsPerUnit = 72 / Figure.UnitsPerInch;

    /// <summary>The signature, and the chunk that must come first.</summary>
    private const int PngHeaderLength = 33;

    public static ImmutableArray<string> Endings { get; } = [".pdf", ".svg", ".png"];

    public static string EndingOf(string path) => Path.GetExtension(path).ToLowerInvariant();

    public static byte[] Encode(string path, SKPicture picture, Figure figure) =>
        EndingOf(path) switch
        {
            ".pdf" => Pdf(picture, figure),
            ".svg" => Svg(picture, figure),
            _ => Png(picture, figure),
        };

    private static byte[] Pdf(SKPicture picture, Figure figure)
    {
        // Skia rounds a page to whole dots of this resolution. Without the default's quality, images become JPEG.
        var metadata = SKDocumentPdfMetadata.Default with { RasterDpi = 720 };
        using var memory = new SKDynamicMemoryWStream();
        using (var document = SKDocument.CreatePdf(memory, metadata))
        {
            var canvas = document.BeginPage(figure.Width * PointsPerUnit, figure.Height * PointsPerUnit);
            canvas.Scale(PointsPerUnit);
            picture.Playback(canvas);
            document.Close();
        }

        using var pdf = memory.DetachAsData();
        return pdf.ToArray();
    }

    /// <summary>
    /// Skia writes no viewBox, without which a page that resizes the figure crops it. It only names the fonts.
    /// </summary>
    private static byte[] Svg(SKPicture picture, Figure figure)
    {
        using var memory = new SKDynamicMemoryWStream();
        using (var canvas = SKSvgCanvas.Create(SKRect.Create(figure.Width, figure.Height), memory))
            picture.Playback(canvas);
        using var svg = memory.DetachAsData();

        var size = Invariant($"width=\"{figure.Width}\" height=\"{figure.Height}\"");
        var viewBox = Invariant($"viewBox=\"0 0 {figure.Width} {figure.Height}\"");
        var head = $"{size} {viewBox}>\n<style>{Fonts.StyleSheet}</style>";
        var text = EndOfSvgTag().Replace(Encoding.UTF8.GetString(svg.AsSpan()), head, count: 1);
        return Encoding.UTF8.GetBytes(PlacedText().Replace(WithOwnClipNames(text), WithSpans));
    }

    /// <summary>Skia counts clips through the whole process, so a file would depend on what else was drawn.</summary>
    private static string WithOwnClipNames(string svg)
    {
        Dictionary<string, int> numbers = [];
        return ClipName()
            .Replace(svg, name =>
            {
                numbers.TryAdd(name.Value, numbers.Count);
                return Invariant($"cl_{numbers[name.Value]}");
            });
    }

    /// <summary>
    /// Skia lists the places of a text's letters, and ends the list with a comma. Firefox drops such a list, and
    /// librsvg reads no lists at all. So each letter gets a span of its own.
    /// </summary>
    private static string WithSpans(Match text)
    {
        string[] Places(string axis) =>
            text.Groups[axis].Value.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);
        var xs = Places("x");
        var ys = Places("y");
        var spans = Letter()
            .Matches(text.Groups["letters"].Value.Trim('\n', '\t'))
            .Zip(xs.Index(), (letter, x) => (letter.Value, X: x.Item, Y: ys[Math.Min(x.Index, ys.Length - 1)]))
            .Select(one => one.Value == " " ? " " : $"<tspan x=\"{one.X}\" y=\"{one.Y}\">{one.Value}</tspan>");
        return $">{string.Concat(spans)}</text>";
    }

    private static byte[] Png(SKPicture picture, Figure figure)
    {
        int Pixels(float length) => (int)Math.Round(length * figure.PixelsPerUnit);
        using var bitmap = new SKBitmap(
            Pixels(figure.Width),
            Pixels(figure.Height),
            SKColorType.Rgba8888,
            SKAlphaType.Opaque
        );
        bitmap.Erase(SKColors.White);
        using (var canvas = new SKCanvas(bitmap))
        {
            canvas.Scale(figure.PixelsPerUnit);
            picture.Playback(canvas);
        }

        using var pixels = bitmap.PeekPixels();
        using var png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, zLibLevel: 3))
            ?? throw new IOException("Could not encode a PNG.");
        var bytes = png.AsSpan();
        return [.. bytes[..PngHeaderLength], .. ResolutionChunk(figure), .. bytes[PngHeaderLength..]];
    }

    /// <summary>The chunk pHYs, which Skia leaves out. Without it, readers assume 72 or 96 dots to the inch.</summary>
    private static byte[] ResolutionChunk(Figure figure)
    {
        static byte[] BigEndian(uint number) => [.. BitConverter.GetBytes(number).Reverse()];
        const byte InMetres = 1;
        var perMetre = BigEndian((uint)Math.Round(figure.PixelsPerUnit * Look.UnitsPerCentimetre * 100));
        byte[] content = [.. "pHYs"u8, .. perMetre, .. perMetre, InMetres];
        return [.. BigEndian((uint)content.Length - 4), .. content, .. BigEndian(Crc32.HashToUInt32(content))];
    }

    [GeneratedRegex(""" x="(?<x>[^"]*)" y="(?<y>[^"]*)">(?<letters>[^<]*)</text>""")]
    private static partial Regex PlacedText();

    [GeneratedRegex("""(?<= id="|="url\(#)cl_[0-9a-f]+""")]
    private static partial Regex ClipName();

    [GeneratedRegex("&[^;]+;|.")]
    private static partial Regex Letter();

    [GeneratedRegex("""width="[^"]*" height="[^"]*">""")]
    private static partial Regex EndOfSvgTag();
}
