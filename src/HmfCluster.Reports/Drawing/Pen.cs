using SkiaSharp;

namespace HmfCluster.Reports.Drawing;

/// <summary>
/// How a curve is drawn. Curves differ in dashes and markers too, so that they can be told apart in grey.
/// </summary>
/// <param name="Colour">Of line and markers.</param>
/// <param name="Dashes">Lengths of ink and gap, in turn. None for a solid line.</param>
/// <param name="Corners">Of a marker, which stands on its tip if this is negative. 0 for a disc.</param>
internal sealed record Pen(SKColor Colour, ImmutableArray<float> Dashes, int Corners = 0)
{
    private static readonly ImmutableArray<ImmutableArray<float>> AllDashes =
    [
        [],
        [6, 3],
        [1.5f, 2],
        [7, 2, 1.5f, 2],
        [12, 3],
        [6, 2, 1.5f, 2, 1.5f, 2],
        [3, 3],
    ];

    private static readonly ImmutableArray<int> AllCorners = [0, 4, 3, -4, -3, 5];

    public float Width { get; init; } = 1.2f;

    /// <summary>Distinct colours for a few curves; for more, the ramp without its palest end.</summary>
    public static Pen ForCurve(int index, int count) =>
        new(
            count <= Palette.Series.Length ? Palette.Series[index] : Palette.Value(0.85 * index / (count - 1)),
            AllDashes[index % AllDashes.Length],
            AllCorners[index % AllCorners.Length]
        );

    public static Pen Dashed(SKColor colour) => new(colour, AllDashes[1]);

    /// <summary>What is not finite leaves a gap.</summary>
    public void DrawLine(SKCanvas canvas, IEnumerable<SKPoint> places)
    {
        using var path = new SKPath();
        var isDown = false;
        foreach (var place in places)
        {
            var isFinite = float.IsFinite(place.X + place.Y);
            if (isFinite && isDown)
                path.LineTo(place);
            else if (isFinite)
                path.MoveTo(place);
            isDown = isFinite;
        }

        using var paint = Ink();
        paint.IsStroke = true;
        paint.StrokeWidth = Width;
        paint.StrokeJoin = SKStrokeJoin.Round;
        if (Dashes.IsEmpty)
        {
            canvas.DrawPath(path, paint);
            return;
        }

        // Skia cannot write a dash pattern to an SVG, but it can write the dashes' outline.
        using var pattern = SKPathEffect.CreateDash([.. Dashes], phase: 0);
        paint.PathEffect = pattern;
        using var outline = paint.GetFillPath(path);
        using var fill = Ink();
        if (outline is not null)
            canvas.DrawPath(outline, fill);
    }

    public void DrawMarker(SKCanvas canvas, SKPoint at)
    {
        using var fill = Ink();
        if (Corners == 0)
        {
            canvas.DrawCircle(at, radius: 2, fill);
            return;
        }

        var count = Math.Abs(Corners);
        var radius = 1.6f + 4f / count;
        SKPoint Corner(int index)
        {
            var (sine, cosine) = float.SinCosPi((2f * index + (Corners > 0 ? 1 : 0)) / count);
            return at + new SKPoint(radius * sine, radius * cosine);
        }

        using var path = new SKPath();
        path.AddPoly([.. Enumerable.Range(0, count).Select(Corner)]);
        canvas.DrawPath(path, fill);
    }

    private SKPaint Ink() => new() { Color = Colour, IsAntialias = true };
}
