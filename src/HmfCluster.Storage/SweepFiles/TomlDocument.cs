using System.Globalization;
using System.Text.RegularExpressions;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Files;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace HmfCluster.Storage.SweepFiles;

/// <summary>Turns TOML text into <see cref="TomlValue"/>s, and the parser's complaints into advice.</summary>
internal static partial class TomlDocument
{
    /// <summary>
    /// The syntax tree takes a few hundred bytes a token, so their number bounds memory better than the size does.
    /// </summary>
    public const int MaxTokens = 450_000;

    /// <summary>Null if the syntax is wrong.</summary>
    public static TomlValue.Table? Parse(string text, Faults faults)
    {
        if (Syntax(text, faults) is not { } document)
            return null;
        var root = new TomlValue.Table(0);
        Fill(root, document.KeyValues, faults);
        foreach (var section in document.Tables)
            Fill(Open(root, section, faults), section.Items, faults);
        return root;
    }

    private static DocumentSyntax? Syntax(string text, Faults faults)
    {
        try
        {
            if (HasTooManyTokens(text))
            {
                faults.Add(
                    0,
                    $"the file has over {MaxTokens} keys, values and signs; give long axes as {{ from, to, step }}"
                );
                return null;
            }

            var document = SyntaxParser.Parse(text, "", validate: false);
            if (!document.HasErrors)
                return document;
            var lines = text.Split('\n');
            foreach (var error in document.Diagnostics.DistinctBy(error => error.Span.Start.Line))
            {
                var index = Math.Clamp(error.Span.Start.Line, 0, lines.Length - 1);
                var advice = Advice(lines[index].Split('#')[0]) ?? TextFile.Excerpt(error.Message);
                faults.Add(index + 1, $"cannot read '{TextFile.Excerpt(lines[index])}': {advice}");
            }
        }
        catch (TomlException e)
        {
            faults.Add(0, $"this is not valid TOML: {TextFile.Excerpt(e.Message)}");
        }

        return null;
    }

    private static bool HasTooManyTokens(string text)
    {
        var lexer = TomlLexer.Create(text, "");
        var count = 0;
        lexer.Mode = TomlLexerMode.Value;
        while (count <= MaxTokens && lexer.MoveNext())
            count += lexer.Current.Kind == TokenKind.Whitespaces ? 0 : 1;
        return count > MaxTokens;
    }

    private static string? Advice(string line) =>
        line switch
        {
            _ when line.AsSpan().ContainsAny("“”‘’„") => "use straight quotes (\")",
            _ when line.AsSpan().ContainsAny("−–—") => "use a plain hyphen (-) as the minus sign",
            _ when line.Contains(TextFile.Undecodable, StringComparison.Ordinal) =>
                "the line has a no-break space or a letter of an unknown code page; save the file as UTF-8",
            _ when line.Any(Names.IsOddSpace) => "the line has a no-break or invisible space; retype its spaces",
            _ when line.Contains('\\', StringComparison.Ordinal) =>
                "write a path with / or in single quotes, as \\ starts an escape",
            _ when DecimalComma().IsMatch(line) => "decimals take a point, not a comma",
            _ when BarePoint().IsMatch(line) => "a decimal point needs a digit on each side, as in 0.5 or 1.0",
            _ when CapitalFlag().IsMatch(line) => "write true and false in lower case",
            _ when BareWord().IsMatch(line) => "put text in quotes",
            _ => null,
        };

    private static TomlValue.Table Open(TomlValue.Table root, TableSyntaxBase section, Faults faults)
    {
        var line = section.Span.Start.Line + 1;
        var keys = Keys(section.Name);
        var parent = Descend(root, keys[..^1], line, faults);
        var fresh = new TomlValue.Table(line) { HasHeader = true };
        switch (section, parent[keys[^1]])
        {
            case (TableArraySyntax, TomlValue.Array array):
                array.Items.Add(fresh);
                break;
            case (TableSyntax, TomlValue.Table { HasHeader: false } implied):
                implied.HasHeader = true;
                return implied;
            default:
                Put<TomlValue>(
                    parent,
                    keys[^1],
                    section is TableArraySyntax ? new TomlValue.Array(line, [fresh]) : fresh,
                    faults
                );
                break;
        }

        return fresh;
    }

    private static TomlValue.Table Fill(TomlValue.Table table, IEnumerable<KeyValueSyntax?> pairs, Faults faults)
    {
        foreach (var pair in pairs.OfType<KeyValueSyntax>())
        {
            var line = pair.Span.Start.Line + 1;
            var keys = Keys(pair.Key);
            Put(Descend(table, keys[..^1], line, faults), keys[^1], Convert(pair.Value, line, faults), faults);
        }

        return table;
    }

    private static TomlValue.Table Descend(TomlValue.Table table, string[] keys, int line, Faults faults) =>
        keys.Aggregate(table, (parent, key) => parent[key] switch
            {
                TomlValue.Table child => child,
                TomlValue.Array { Items: [.., TomlValue.Table last] } => last,
                _ => Put(parent, key, new TomlValue.Table(line), faults),
            });

    private static T Put<T>(TomlValue.Table table, string key, T value, Faults faults)
        where T : TomlValue
    {
        if (!table.Entries.TryAdd(key, value))
            faults.Add(value.Line, $"{TextFile.Excerpt(key)} is given twice");
        return value;
    }

    private static TomlValue Convert(ValueSyntax? value, int line, Faults faults)
    {
        switch (value)
        {
            case IntegerValueSyntax integer:
                return new TomlValue.Number(line, integer.Value, integer.Value.ToString(CultureInfo.InvariantCulture));
            case FloatValueSyntax real:
                return new TomlValue.Number(
                    line,
                    real.Value,
                    (real.Token?.Text ?? "").Replace("_", "", StringComparison.Ordinal)
                );
            case BooleanValueSyntax flag:
                return new TomlValue.Flag(line, flag.Value);
            case StringValueSyntax { Value: { } text }:
                if (text.Contains(TextFile.Undecodable, StringComparison.Ordinal))
                    faults.Add(
                        line,
                        $"\"{TextFile.Excerpt(text)}\" is in an unknown code page; save the file as UTF-8"
                    );
                return new TomlValue.Text(line, text);
            case ArraySyntax array:
                var areIntegers = array.Items.All(item => item.Value is IntegerValueSyntax);
                if (areIntegers && CommaList().IsMatch(array.ToString()))
                    faults.Add(
                        line,
                        $"'{TextFile.Excerpt(array.ToString())}' looks like decimal commas; decimals take a point"
                    );
                return new TomlValue.Array(line, [.. array.Items.Select(item => Convert(item.Value, line, faults))]);
            case InlineTableSyntax table:
                return Fill(new(line) { HasHeader = true }, table.Items.Select(item => item.KeyValue), faults);
            default:
                return new TomlValue.Date(line);
        }
    }

    private static string[] Keys(KeySyntax? key) =>
        [Word(key?.Key), .. key?.DotKeys.Select(dotted => Word(dotted.Key)) ?? []];

    private static string Word(BareKeyOrStringValueSyntax? key) =>
        ((key as BareKeySyntax)?.Key?.Text ?? (key as StringValueSyntax)?.Value ?? "").Trim();

    [GeneratedRegex(@"(?<![\d.])\d+,\d")]
    private static partial Regex DecimalComma();

    [GeneratedRegex(@"[=,\[]\s*[-+]?(\.\d|\d+\.(?!\d))")]
    private static partial Regex BarePoint();

    [GeneratedRegex(@"=\s*(True|TRUE|False|FALSE)\b")]
    private static partial Regex CapitalFlag();

    [GeneratedRegex(@"=\s*\p{L}[^=""']*$")]
    private static partial Regex BareWord();

    // [0,1, 0,2], [0,1,0,2] and [-0,5] are valid TOML, but nobody who types them means whole numbers.
    [GeneratedRegex(@"\d,\d+,\s|,\s+-?\d+,\d|-0,\d|\b0,\d+,0,\d")]
    private static partial Regex CommaList();
}
