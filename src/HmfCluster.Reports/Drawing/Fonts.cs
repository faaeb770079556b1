using SkiaSharp;

namespace HmfCluster.Reports.Drawing;

/// <summary>The two bundled faces. Every figure carries them, so that it looks the same on any machine.</summary>
internal static class Fonts
{
    private static readonly byte[] UprightFile = Read("KaTeX_Main-Regular.ttf");
    private static readonly byte[] ItalicFile = Read("KaTeX_Math-Italic.ttf");

    public static SKTypeface Upright { get; } = SKTypeface.FromData(SKData.CreateCopy(UprightFile));

    /// <summary>Only this one has the Greek letters.</summary>
    public static SKTypeface Italic { get; } = SKTypeface.FromData(SKData.CreateCopy(ItalicFile));

    /// <summary>Embeds both in an SVG. An editor that ignores embedded fonts takes the nearest that it has.</summary>
    public static string StyleSheet { get; } =
        Embedded(Upright, UprightFile, "normal") + Embedded(Italic, ItalicFile, "italic");

    /// <summary>Null if neither has the letter.</summary>
    public static SKTypeface? WithLetter(char letter, bool isItalic) =>
        Array.Find([isItalic ? Italic : Upright, Italic, Upright], face => face.ContainsGlyph(letter));

    private static string Embedded(SKTypeface face, byte[] file, string style) =>
        $"@font-face {{ font-family: {face.FamilyName}; font-style: {style}; "
        + $"src: url(data:font/ttf;base64,{Convert.ToBase64String(file)}) }}\n"
        + $"text[font-family={face.FamilyName}] {{ font-family: {face.FamilyName}, 'Times New Roman', serif }}\n";

    private static byte[] Read(string name)
    {
        using var stream = Resources.Open(name);
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
