namespace HmfCluster.Storage.Files;

/// <summary>
/// Splits and joins accented Latin letters, as string.Normalize does nothing in a program that runs without ICU.
/// </summary>
internal static class Accents
{
    private static readonly ImmutableArray<(string Whole, string Split)> Letters =
    [
        .. from accent in new (char Mark, string Accented, string Plain)[]
        {
            ('\u0300', "àèìòù", "aeiou"),
            ('\u0301', "áéíóúýćńśź", "aeiouycnsz"),
            ('\u0302', "âêîôû", "aeiou"),
            ('\u0303', "ãñõ", "ano"),
            ('\u0306', "ăğ", "ag"),
            ('\u0308', "äëïöüÿ", "aeiouy"),
            ('\u030A', "åů", "au"),
            ('\u030B', "őű", "ou"),
            ('\u030C', "čěňřšž", "cenrsz"),
            ('\u0327', "çş", "cs"),
        }
        from letter in (accent.Accented + accent.Accented.ToUpperInvariant()).Zip(
            accent.Plain + accent.Plain.ToUpperInvariant()
        )
        select ($"{letter.First}", $"{letter.Second}{accent.Mark}"),
    ];

    public static string Join(string text) =>
        Letters.Aggregate(text, (t, letter) => t.Replace(letter.Split, letter.Whole, StringComparison.Ordinal));

    public static string Split(string text) =>
        Letters.Aggregate(text, (t, letter) => t.Replace(letter.Whole, letter.Split, StringComparison.Ordinal));
}
