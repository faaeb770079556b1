using System.Text.RegularExpressions;
using HmfCluster.Storage.Files;
using SkiaSharp;

namespace HmfCluster.Reports.Drawing;

/// <summary>
/// Sets text. Between $ signs a lone letter is italic, _x or _{xy} is a subscript, and ^{xy} is a superscript.
/// </summary>
internal static partial class Label
{
    private const float Em = 100;
    private const float SubscriptDrop = 0.17f * Em;
    private const float SuperscriptDrop = -0.4f * Em;

    /// <summary>Stands for a $ that starts no formula. It is from Unicode's private area.</summary>
    private const char Dollar = '\uE024';

    // The fonts have no accented letters, and have each combining mark only as a character of its own.
    private const string Marks = "\u0300\u0301\u0302\u0303\u0306\u0308\u030A\u030B\u030C\u0327";
    private const string MarksAlone = "ˋˊˆ˜˘¨˚˝ˇ¸";

    /// <summary>Text from a user, which is set as it stands.</summary>
    public static string Plain(string text) => Blank().Replace(text, " ").Replace('$', Dollar);

    /// <summary>The letters that will be set as question marks.</summary>
    public static IEnumerable<char> Unknown(string text) =>
        Letters(text).Where(letter => Fonts.WithLetter(letter.Shown, isItalic: false) is null).Select(l => l.Shown);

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
        var width = 0f;
        foreach (var (index, piece) in text.Split('$').Index())
        {
            if (index % 2 == 0)
            {
                width = Append(runs, piece, width, isVariable: false, drop: 0);
                continue;
            }

            foreach (Match atom in Atom().Matches(piece))
            {
                var script = atom.Groups["script"];
                var letters = script.Success ? script.Value : atom.Value;
                var drop = atom.Value[0] == '^' ? SuperscriptDrop : SubscriptDrop;
                var isVariable = letters is [not 'Δ' and var letter] && char.IsLetter(letter);
                width = Append(runs, letters, width, isVariable, script.Success ? drop : 0);
            }
        }

        return (runs, width);
    }

    /// <summary>Returns where the text ends. Text that is off the baseline is smaller.</summary>
    private static float Append(List<Run> runs, string text, float x, bool isVariable, float drop)
    {
        var size = drop == 0 ? Em : 0.7f * Em;
        (char Letter, float Middle) last = default;
        foreach (var (typed, isAccent) in Letters(text))
        {
            var face = Fonts.WithLetter(typed, isVariable);
            var letter = face is null ? '?' : typed;
            face ??= Fonts.Upright;
            if (runs is not [.., var run] || run.Face != face || run.Size != size)
            {
                run = new(face, size, [], []);
                runs.Add(run);
            }

            using var font = FontOf(face, size);
            var advance = font.MeasureText([letter]);
            var lift = char.IsUpper(last.Letter) && letter != '¸' ? -0.25f * Em : 0;
            run.Letters.Add(letter);
            run.Places.Add(isAccent ? new(last.Middle - advance / 2, lift) : new(x, drop));
            if (isAccent)
                continue;
            last = (letter, x + advance / 2);
            x += advance + (isVariable && letter is 'V' or 'f' ? 0.08f * Em : 0);
        }

        return x;
    }

    private static IEnumerable<(char Shown, bool IsAccent)> Letters(string text) =>
        from letter in Accents.Split(text.Replace(Dollar, '$'))
        let mark = Marks.IndexOf(letter, StringComparison.Ordinal)
        select mark >= 0 ? (MarksAlone[mark], true) : (letter, false);

    private static SKFont FontOf(SKTypeface face, float size) =>
        new(face, size)
        {
            Hinting = SKFontHinting.None,
            LinearMetrics = true,
            Subpixel = true,
            BaselineSnap = false,
        };

    [GeneratedRegex(@"[_^]\{(?<script>[^}]*)\}|_(?<script>.)|[A-Za-z]+|.")]
    private static partial Regex Atom();

    /// <summary>A formula is one word, and so is a name with its value.</summary>
    [GeneratedRegex(@" *(\$[^$]*\$| = |[^ $])+")]
    private static partial Regex Word();

    [GeneratedRegex(@"[\s\p{Cc}]")]
    private static partial Regex Blank();

    /// <summary>Letters of one face and size, each with its place.</summary>
    private sealed record Run(SKTypeface Face, float Size, List<char> Letters, List<SKPoint> Places);
}
