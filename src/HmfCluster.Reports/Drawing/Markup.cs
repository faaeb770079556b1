using System.Net;
using System.Text.RegularExpressions;

namespace HmfCluster.Reports.Drawing;

/// <summary>
/// The text of labels. Between $ signs a lone letter is italic, _x or _{xy} is a subscript, and ^x or ^{xy} is a
/// superscript.
/// </summary>
internal static partial class Markup
{
    /// <summary>Stands for a $ that starts no formula. It is from Unicode's private area.</summary>
    private const char Dollar = '\uE024';

    private const string Greek = "αβγδεζηθικλμνξοπρστυφχψω";

    private const string GreekNames =
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon "
        + "phi chi psi omega";

    private static readonly Dictionary<string, char> Symbols = GreekNames
        .Split(' ')
        .Zip(Greek)
        .SelectMany(letter => new[] { letter, (Capitalised(letter.First), (char)(letter.Second - 'α' + 'Α')) })
        .Concat([("varepsilon", 'ε'), ("varphi", 'φ'), ("langle", '⟨'), ("rangle", '⟩')])
        .Concat([("infty", '∞'), ("times", '×'), ("pm", '±')])
        .ToDictionary();

    /// <summary>A name from a user, which is set as it stands.</summary>
    public static string Plain(string text) => Blank().Replace(text, " ").Replace('$', Dollar);

    /// <summary>A label from a user. Its formulas take Greek names, with or without TeX's backslash.</summary>
    public static string Typed(string text)
    {
        var pieces = Blank().Replace(text, " ").Replace(@"\$", $"{Dollar}", StringComparison.Ordinal).Split('$');
        string Marked(string piece, int index)
        {
            if (index % 2 == 0)
                return piece;
            return index < pieces.Length - 1 ? $"${WithSymbols(piece)}$" : Dollar + piece;
        }

        return string.Concat(pieces.Select(Marked));
    }

    /// <summary>The text in the order that it is read, cut wherever its style changes.</summary>
    public static IEnumerable<Atom> Atoms(string text)
    {
        foreach (var (index, piece) in text.Split('$').Index())
        {
            var isFormula = index % 2 == 1;
            foreach (Match match in (isFormula ? InFormula() : InText()).Matches(piece))
                yield return AtomOf(match, isFormula);
        }
    }

    /// <summary>For the report's charts.</summary>
    public static string Html(string text) => string.Concat(Atoms(text).Select(Html));

    private static string Html(Atom atom)
    {
        var letters = WebUtility.HtmlEncode(atom.Letters);
        return atom switch
        {
            { Script: Script.Below } => $"<sub>{letters}</sub>",
            { Script: Script.Above } => $"<sup>{letters}</sup>",
            _ => atom.IsVariable ? $"<i>{letters}</i>" : letters,
        };
    }

    private static Atom AtomOf(Match match, bool isFormula)
    {
        static string Lowered(string text, string from) =>
            string.Concat(text.Select(letter => "0123456789+−"[from.IndexOf(letter, StringComparison.Ordinal)]));

        if (match.Groups["low"].Success)
            return new(Lowered(match.Value, "₀₁₂₃₄₅₆₇₈₉₊₋"), Script.Below, IsVariable: false);
        if (match.Groups["high"].Success)
            return new(Lowered(match.Value, "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"), Script.Above, IsVariable: false);

        var script = match.Groups["script"];
        var letters = (script.Success ? script.Value : match.Value).Replace(Dollar, '$');
        var isVariable = isFormula && letters is [not (>= 'Α' and <= 'Ω') and var letter] && char.IsLetter(letter);
        var place = match.Value[0] == '^' ? Script.Above : Script.Below;
        return new(letters, script.Success ? place : Script.None, isVariable);
    }

    private static string WithSymbols(string formula) =>
        Name()
            .Replace(Upright().Replace(formula, "$1"), name =>
                Symbols.TryGetValue(name.Groups[1].Value, out var symbol) ? $"{symbol}" : name.Value
            )
            .Replace('-', '−');

    private static string Capitalised(string name) => char.ToUpperInvariant(name[0]) + name[1..];

    [GeneratedRegex(@"(?<low>[₀-₋]+)|(?<high>[⁰¹²³⁴-⁻]+)|[_^]\{(?<script>[^}]*)\}|[_^](?<script>.)|[A-Za-z]+|.")]
    private static partial Regex InFormula();

    [GeneratedRegex(@"(?<low>[₀-₋]+)|(?<high>[⁰¹²³⁴-⁻]+)|[^₀-₋⁰¹²³⁴-⁻]+")]
    private static partial Regex InText();

    /// <summary>As in TeX, a space between a name with a backslash and a letter only ends that name.</summary>
    [GeneratedRegex(@"\\(?<1>[A-Za-z]+) (?=[A-Za-z\\])|\\?(?<1>[A-Za-z]+)")]
    private static partial Regex Name();

    /// <summary>Words are upright anyway.</summary>
    [GeneratedRegex(@"(?<=[_^])\\(?:mathrm|text)(?<1>\{[^}]*\})|\\(?:mathrm|text)\{(?<1>[^}]*)\}")]
    private static partial Regex Upright();

    [GeneratedRegex(@"[\s\p{Cc}]")]
    private static partial Regex Blank();
}

/// <summary>Letters of one style.</summary>
internal readonly record struct Atom(string Letters, Script Script, bool IsVariable);

internal enum Script
{
    None,
    Below,
    Above,
}
