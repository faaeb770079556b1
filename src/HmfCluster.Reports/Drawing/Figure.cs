using HmfCluster.Storage;
using SkiaSharp;

namespace HmfCluster.Reports.Drawing;

/// <summary>A picture that can draw itself on any canvas. Sizes are in CSS pixels, 96 to the inch.</summary>
internal sealed record Figure(int Width, int Height, Action<SKCanvas> Draw)
{
    /// <summary>Pixels per unit, in a PNG and in the heatmaps inside an SVG.</summary>
    public const int Resolution = 3;

    /// <summary>Writes STEM.png and STEM.svg.</summary>
    public void Save(string stem)
    {
        using var recorder = new SKPictureRecorder();
        var page = SKRect.Create(Width, Height);
        var recording = recorder.BeginRecording(page);
        recording.Clear(SKColors.White);
        Draw(recording);
        using var picture = recorder.EndRecording();

        // Skia writes to memory: an I/O exception must not unwind through its native frames.
        using var bitmap = new SKBitmap(
            Width * Resolution,
            Height * Resolution,
            SKColorType.Rgba8888,
            SKAlphaType.Opaque
        );
        using (var canvas = new SKCanvas(bitmap))
        {
            canvas.Scale(Resolution);
            picture.Playback(canvas);
        }

        using var pixels = bitmap.PeekPixels();
        using var png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, zLibLevel: 3))
            ?? throw new IOException($"Could not encode {stem}.png.");
        var blocked = new BlockedFiles();
        blocked.Try(() => AtomicFile.Write($"{stem}.png", stream => stream.Write(png.AsSpan())));

        using var memory = new SKDynamicMemoryWStream();
        using (var canvas = SKSvgCanvas.Create(page, memory))
            picture.Playback(canvas);
        using var svg = memory.DetachAsData();
        blocked.Try(() => AtomicFile.Write($"{stem}.svg", stream => WriteScalable(stream, svg.AsSpan())));
        blocked.ThrowIfAny();
    }

    // Skia writes no viewBox, without which a page that resizes the figure crops it.
    private void WriteScalable(Stream stream, ReadOnlySpan<byte> svg)
    {
        var attributes = svg.IndexOf("<svg "u8) + "<svg ".Length;
        stream.Write(svg[..attributes]);
        stream.Write(System.Text.Encoding.UTF8.GetBytes($"viewBox=\"0 0 {Width} {Height}\" "));
        stream.Write(svg[attributes..]);
    }
}
