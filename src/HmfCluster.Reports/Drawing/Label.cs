using System.Text.RegularExpressions;
using HmfCluster.Storage.Files;
using SkiaSharp;

namespace HmfCluster.Reports.Drawing;

/// <summary>Sets text that has <see cref="Markup"/>.</summary>
internal static partial class Label
{
    private const float Em = 100;
    private const float SubscriptDrop = 0.17f * Em;
    private const float SuperscriptDrop = -0.4f * Em;

    // The fonts have no accented letters, and have each combining mark only as a character of its own.
    private const string Marks = "\u0300\u0301\u0302\u0303\u0306\u0308\u030A\u030B\u030C\u0327";
    private const string MarksAlone = "ˋˊˆ˜˘¨˚˝ˇ¸";

    // Nor have they letters with a stroke, or the Greek capitals that look like Latin ones.
    private const string Stroked = "ŁłĐđ";
    private const string Unstroked = "LlDd";
    private const string Missing = "ΑΒΕΖΗΙΚΜΝΟΡΤΧµ·";
    private const string Alike = "ABEZHIKMNOPTXμ⋅";

    private static readonly (char Shown, SKPoint? Over)[] Strokes =
    [
        ('ˊ', new(-0.16f, 0.24f)),
        ('ˊ', new(-0.04f, 0.24f)),
        ('-', new(-0.18f, -0.13f)),
        ('-', new(0.11f, -0.33f)),
    ];

    /// <summary>The letters that will be set as question marks.</summary>
    public static string Unknown(string text) =>
        string.Concat(
            Markup
                .Atoms(text)
                .SelectMany(atom => Letters(atom.Letters), (_, letter) => letter.Shown)
                .Where(letter => Fonts.WithLetter(letter, isItalic: false) is null)
                .Distinct()
        );

    public static float Width(string text, float size) => Set(text).Width * size / Em;

    /// <summary>Breaks the text at spaces into lines that fit the room. Empty text has none.</summary>
    public static List<string> Lines(string text, float size, float room)
    {
        List<string> lines = [];
        foreach (var word in Word().Matches(text).Select(match => match.Value))
        {
            if (lines is [.., var last] && Width(last + word, size) <= room)
                lines[^1] += word;
            else
                lines.Add(word.TrimStart());
        }

        return lines;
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
        var (runs, width) = Set(text);
        var scale = Math.Min(size / Em, room / width);
        SKPoint Scaled(SKPoint place) => new(scale * (place.X - align * width), scale * (place.Y + 0.32f * Em));

        using var ink = new SKPaint { Color = SKColors.Black, IsAntialias = true };
        using var restore = new SKAutoCanvasRestore(canvas);
        canvas.Translate(at);
        canvas.RotateDegrees(degrees);
        foreach (var run in runs)
        {
            using var font = FontOf(run.Face, scale * run.Size);
            using var blob = SKTextBlob.CreatePositioned([.. run.Letters], font, [.. run.Places.Select(Scaled)]);
            canvas.DrawText(blob, 0, 0, ink);
        }
    }

    private static (List<Run> Runs, float Width) Set(string text)
    {
        List<Run> runs = [];
        var width = Markup.Atoms(text).Aggregate(0f, (x, atom) => Append(runs, atom, x));
        return (runs, width);
    }

    /// <summary>Returns where the text ends. Text that is off the baseline is smaller.</summary>
    private static float Append(List<Run> runs, Atom atom, float x)
    {
        var size = atom.Script == Script.None ? Em : 0.7f * Em;
        var drop = atom.Script switch
        {
            Script.Below => SubscriptDrop,
            Script.Above => SuperscriptDrop,
            _ => 0,
        };
        var middleOfLast = 0f;
        foreach (var (typed, over) in Letters(atom.Letters))
        {
            var face = Fonts.WithLetter(typed, atom.IsVariable);
            var letter = face is null ? '?' : typed;
            face ??= Fonts.Upright;
            if (runs is not [.., var run] || run.Face != face || run.Size != size)
            {
                run = new(face, size, [], []);
                runs.Add(run);
            }

            using var font = FontOf(face, size);
            var advance = font.MeasureText([letter]);
            run.Letters.Add(letter);
            if (over is { } shift)
            {
                run.Places.Add(new(middleOfLast - advance / 2 + shift.X * size, drop + shift.Y * size));
                continue;
            }

            run.Places.Add(new(x, drop));
            middleOfLast = x + advance / 2;
            x += advance + (atom.IsVariable && letter is 'V' or 'f' ? 0.08f * Em : 0);
        }

        return x;
    }

    /// <summary>A mark goes over the letter before it, and is shifted from its middle by so many ems.</summary>
    private static IEnumerable<(char Shown, SKPoint? Over)> Letters(string text)
    {
        var last = ' ';
        foreach (var letter in Accents.Split(text))
        {
            int PlaceIn(string letters) => letters.IndexOf(letter, StringComparison.Ordinal);
            if (PlaceIn(Marks) is >= 0 and var mark)
            {
                yield return (MarksAlone[mark], new(0, char.IsUpper(last) && MarksAlone[mark] != '¸' ? -0.25f : 0));
            }
            else if (PlaceIn(Stroked) is >= 0 and var stroked)
            {
                yield return (Unstroked[stroked], null);
                yield return Strokes[stroked];
            }
            else
            {
                yield return (PlaceIn(Missing) is >= 0 and var missing ? Alike[missing] : letter, null);
            }

            last = letter;
        }
    }

    private static SKFont FontOf(SKTypeface face, float size) =>
        new(face, size)
        {
            Hinting = SKFontHinting.None,
            LinearMetrics = true,
            Subpixel = true,
            BaselineSnap = false,
        };

    /// <summary>A formula is one word, and so is a name with its value.</summary>
    [GeneratedRegex(@" *(\$[^$]*\$| = |[^ $])+")]
    private static partial Regex Word();

    /// <summary>Letters of one face and size, each with its place.</summary>
    private sealed record Run(SKTypeface Face, float Size, List<char> Letters, List<SKPoint> Places);
}
