using HmfCluster.Core.Methods;
using HmfCluster.Storage.Files;

namespace HmfCluster.Storage.SweepFiles;

/// <summary>A TOML value that remembers its line, and the digits that a number was typed with.</summary>
internal abstract record TomlValue(int Line)
{
    /// <summary>The value, as an error message names it.</summary>
    public string Shown =>
        this switch
        {
            Number number => TextFile.Excerpt(number.Digits),
            Text text => $"the text \"{TextFile.Excerpt(text.Value)}\"",
            Flag flag => flag.Value ? "true" : "false",
            Array array => array.Items.Count == 0 ? "an empty list" : "a list",
            Table => "a table",
            _ => "a date",
        };

    public sealed record Number(int Line, double Value, string Digits) : TomlValue(Line);

    public sealed record Text(int Line, string Value) : TomlValue(Line);

    public sealed record Flag(int Line, bool Value) : TomlValue(Line);

    public sealed record Date(int Line) : TomlValue(Line);

    public sealed record Array(int Line, List<TomlValue> Items) : TomlValue(Line);

    /// <summary>Keys match in any letter case.</summary>
    public sealed record Table(int Line) : TomlValue(Line)
    {
        public OrderedDictionary<string, TomlValue> Entries { get; } = new(StringComparer.OrdinalIgnoreCase);

        /// <summary>Whether a [header] has opened it, which may happen only once.</summary>
        public bool HasHeader { get; set; }

        public TomlValue? this[string key] => Entries.GetValueOrDefault(key);

        public void RefuseKeysBut(string[] valid, string what, Faults faults)
        {
            var unknown = Entries.Where(entry => !valid.Contains(entry.Key, StringComparer.OrdinalIgnoreCase));
            foreach (var (key, value) in unknown)
                faults.Add(value.Line, Names.Unknown(what, key, valid));
        }
    }
}
