using HmfCluster.Storage.Files;
using SkiaSharp;

namespace HmfCluster.Reports.Drawing;

/// <summary>A picture that can draw itself on any canvas. Sizes are in CSS pixels, 96 to the inch.</summary>
internal sealed record Figure(float Width, float Height, Action<SKCanvas> Draw)
{
    /// <summary>Pixels per unit, in a PNG and in the heatmaps inside the other formats.</summary>
    public const int Resolution = 3;

    public const float UnitsPerInch = 96;

    public float PixelsPerUnit { get; init; } = Resolution;

    /// <summary>Whether even a PDF or an SVG of it has pixels.</summary>
    public bool HasHeatmap { get; init; }

    /// <summary>The figure, made taller to hold the keys below it.</summary>
    public Figure WithLegend(IEnumerable<LegendKey> keys) =>
        Look.Screen.Compose(new(Width, Height), keys, (canvas, _) => Draw(canvas));

    /// <summary>Writes STEM.png and STEM.svg.</summary>
    public void Save(string stem) => SaveAs($"{stem}.png", $"{stem}.svg");

    /// <summary>Each path's ending picks one of <see cref="PictureFormats"/>.</summary>
    public void SaveAs(params string[] paths)
    {
        using var recorder = new SKPictureRecorder();
        var recording = recorder.BeginRecording(SKRect.Create(Width, Height));
        recording.Clear(SKColors.White);
        Draw(recording);
        using var picture = recorder.EndRecording();

        var files = new FileBatch();
        foreach (var path in paths)
        {
            var bytes = PictureFormats.Encode(path, picture, this);
            files.Write(() => AtomicFile.Write(path, stream => stream.Write(bytes)));
        }

        files.Finish();
    }
}
