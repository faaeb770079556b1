using System.Text.RegularExpressions;
using HmfCluster.Storage;
using SkiaSharp;

namespace HmfCluster.Reports.Drawing;

/// <summary>
/// Text set as outlines of bundled fonts, so that a PNG or an SVG looks the same on any machine. Between $ signs a lone
/// letter is italic, _x or _{xy} is a subscript, and ^{xy} is a superscript.
/// </summary>
internal static partial class Label
{
    private const float Em = 100;
    private const float SubscriptDrop = 0.17f * Em;
    private const float SuperscriptDrop = -0.4f * Em;

    // The fonts have no accented letters, and have each combining mark only as a character of its own.
    private const string Marks = "\u0300\u0301\u0302\u0303\u0306\u0308\u030A\u030B\u030C\u0327";
    private const string MarksAlone = "ˋˊˆ˜˘¨˚˝ˇ¸";

    private static readonly SKTypeface Upright = Load("KaTeX_Main-Regular.ttf");
    private static readonly SKTypeface Italic = Load("KaTeX_Math-Italic.ttf");

    public static float Width(string text, float size)
    {
        using var outline = Outline(text, out var width);
        return width * size / Em;
    }

    /// <summary>
    /// Draws the text, centred in height on (x, y), and shrunk if it is wider than <paramref name="room"/>.
    /// </summary>
    /// <param name="canvas">Where to draw.</param>
    /// <param name="text">The text, with its markup.</param>
    /// <param name="at">The anchor.</param>
    /// <param name="size">The font size.</param>
    /// <param name="align">The anchor's place along the text: 0 at its start, 1 at its end.</param>
    /// <param name="degrees">Clockwise rotation about the anchor.</param>
    /// <param name="room">The greatest width.</param>
    public static void Draw(
        SKCanvas canvas,
        string text,
        SKPoint at,
        float size,
        float align = 0.5f,
        float degrees = 0,
        float room = 1e9f
    )
    {
        using var outline = Outline(text, out var width);
        using var ink = new SKPaint { Color = SKColors.Black, IsAntialias = true };
        var scale = Math.Min(size / Em, room / width);
        outline.Transform(
            SKMatrix
                .CreateTranslation(-align * width, 0.32f * Em)
                .PostConcat(SKMatrix.CreateScale(scale, scale))
                .PostConcat(SKMatrix.CreateRotationDegrees(degrees))
                .PostConcat(SKMatrix.CreateTranslation(at.X, at.Y))
        );
        canvas.DrawPath(outline, ink);
    }

    private static SKPath Outline(string text, out float width)
    {
        var outline = new SKPath();
        width = 0;
        foreach (var (index, part) in text.Split('$').Index())
        {
            if (index % 2 == 0)
            {
                width = Append(outline, part, width, math: false, drop: 0);
                continue;
            }

            foreach (Match atom in Atom().Matches(part))
            {
                var script = atom.Groups["script"];
                var drop = atom.Value[0] == '^' ? SuperscriptDrop : SubscriptDrop;
                width = script.Success
                    ? Append(outline, script.Value, width, math: true, drop)
                    : Append(outline, atom.Value, width, math: true, drop: 0);
            }
        }

        return outline;
    }

    /// <summary>Returns where the text ends. Text that is off the baseline is smaller.</summary>
    private static float Append(SKPath outline, string text, float x, bool math, float drop)
    {
        // Of the last letter, which an accent is placed over.
        var advance = 0f;
        var capital = false;
        foreach (var typed in Accents.Split(text))
        {
            var mark = Marks.IndexOf(typed, StringComparison.Ordinal);
            var isVariable = math && text.Length == 1 && char.IsLetter(typed) && typed != 'Δ';
            var (face, letter) = Find(mark >= 0 ? MarksAlone[mark] : typed, isVariable ? Italic : Upright);
            using var font = new SKFont(face, drop == 0 ? Em : 0.7f * Em)
            {
                Hinting = SKFontHinting.None,
                LinearMetrics = true,
            };
            var glyph = font.GetGlyph(letter);
            using var shape = font.GetGlyphPath(glyph) ?? new SKPath();
            if (mark >= 0)
            {
                outline.AddPath(shape, x - advance / 2 - shape.Bounds.MidX, capital && letter != '¸' ? -0.25f * Em : 0);
                continue;
            }

            outline.AddPath(shape, x, drop);
            advance = font.MeasureText([glyph]);
            capital = char.IsUpper(letter);
            x += advance + (face == Italic && letter is 'V' or 'f' ? 0.08f * Em : 0);
        }

        return x;
    }

    // A map's name may have any letter. Only the italic face has the Greek ones.
    private static (SKTypeface Face, char Letter) Find(char letter, SKTypeface preferred) =>
        Array.Find([preferred, Italic], face => face.ContainsGlyph(letter)) is { } found
            ? (found, letter)
            : (Upright, '?');

    private static SKTypeface Load(string name)
    {
        using var stream = Resources.Open(name);
        return SKTypeface.FromData(SKData.Create(stream))
            ?? throw new InvalidOperationException($"{name} is not a font.");
    }

    [GeneratedRegex(@"[_^]\{(?<script>[^}]*)\}|_(?<script>.)|[A-Za-z]+|.")]
    private static partial Regex Atom();
}
