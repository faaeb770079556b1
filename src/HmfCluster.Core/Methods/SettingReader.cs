using HmfCluster.Core.Measurements;
using static System.FormattableString;

namespace HmfCluster.Core.Methods;

/// <summary>
/// Hands a method its keys, and notes their resolved values and faults. A faulty key reads as its default, so one pass
/// finds every fault. It lives only while one method is built.
/// </summary>
internal sealed class SettingReader
{
    private readonly Dictionary<string, Setting> given = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> known = [];
    private readonly List<Key> offered = [];
    private readonly List<(string Key, Setting Value)> resolved = [];
    private readonly List<SettingError> errors = [];

    public SettingReader(IEnumerable<(string Key, Setting Value)> settings)
    {
        foreach (var (key, value) in settings)
            Require(given.TryAdd(key, value), key, $"{key} is given twice");
    }

    /// <summary>The keys that the method has asked for, or would take with other settings.</summary>
    public ImmutableArray<Key> Offered => [.. offered.DistinctBy(key => key.Name)];

    public ImmutableArray<string> GivenKeys => [.. given.Keys.Select(key => key.ToLowerInvariant())];

    public ImmutableArray<(string Key, Setting Value)> Resolved => [.. resolved];

    /// <summary>Those that the key <c>measure</c> may name.</summary>
    public ImmutableArray<Measurement> Measurements { get; init; } = [];

    /// <summary>The columns that these settings add to the table.</summary>
    public ImmutableArray<Quantity> AddedColumns { get; private set; } = [];

    /// <summary>What a user should know about these settings, though they are valid.</summary>
    public ImmutableArray<string> Remarks { get; private set; } = [];

    /// <summary>The corrections that only these settings meet.</summary>
    public ImmutableArray<Correction> Corrections { get; private set; } = [];

    /// <summary>
    /// Whether a fault was found in any of these keys; a check that combines them would then only mislead.
    /// </summary>
    public bool Faulty(params string[] keys) =>
        errors.Any(error => keys.Contains(error.Key, StringComparer.OrdinalIgnoreCase));

    public ImmutableArray<SettingError> Errors(string method, IEnumerable<string> otherKeys) =>
        [
            .. errors,
            .. given
                .Keys.Except(known, StringComparer.OrdinalIgnoreCase)
                .Select(key => new SettingError(
                    key,
                    Names.Unknown($"{method} key", key, known.Concat(otherKeys).Distinct())
                )),
        ];

    public bool Has(string key) => given.ContainsKey(key);

    public void Require(bool holds, string key, string otherwise)
    {
        if (!holds)
            errors.Add(new(key, otherwise));
    }

    /// <summary>For a key that has a default.</summary>
    public double Number(Key key) => OptionalNumber(key) ?? throw new ArgumentException($"{key.Name} has no default");

    public double? OptionalNumber(Key key)
    {
        var own = Read<Setting.Number>(key, "a number") is { } number && InRange(key, number.Value) ? number : null;
        return Resolve(key, own)?.Value;
    }

    /// <summary>Refuses a key that does not go with the others. Without a reason it is only passed over.</summary>
    public void Refuse(string key, string? why)
    {
        known.Add(key);
        if (Has(key) && why is not null)
            errors.Add(new(key, why));
    }

    /// <summary>Lists a key that the method reads only with other settings.</summary>
    public void Offer(Key key) => offered.Add(key);

    /// <summary>Refuses any value but one of a key that other methods have.</summary>
    public void RefuseUnless(string key, double allowed, string why)
    {
        if (given.Remove(key, out var value))
            Require((value as Setting.Number)?.Value == allowed, key, why);
    }

    public int Whole(Key key)
    {
        var name = key.Name;

        // A script prints 500 as 499.99999999999994.
        if (
            given.GetValueOrDefault(name) is Setting.Number { Value: var near }
            && Math.Abs(near - Math.Round(near)) < 2e-14 * near
        )
            given[name] = Math.Round(near);
        if (
            given.GetValueOrDefault(name) is Setting.Number { Value: var value }
            && value >= key.Min
            && value <= key.Max
            && value % key.MultipleOf != 0
        )
        {
            var expected = key.MultipleOf == 1 ? "whole number" : $"multiple of {key.MultipleOf}";
            errors.Add(new(name, Invariant($"{name} must be a {expected}, not {value}")));
            given[name] = key.Default!;
        }

        return (int)Number(key);
    }

    public bool Flag(Key key) => Resolve(key, Read<Setting.Flag>(key, "true or false"))?.Value == true;

    /// <summary>A list as long as the default. One bare number stands for every entry.</summary>
    public ImmutableArray<double> Numbers(Key key)
    {
        var fallback = (Setting.Numbers)key.Default!;
        var length = fallback.Values.Length;
        if (given.GetValueOrDefault(key.Name) is Setting.Number one)
            given[key.Name] = new Setting.Numbers([.. Enumerable.Repeat(one.Value, length)]);

        var listed = Read<Setting.Numbers>(key, "a list of numbers") ?? fallback;
        var hasRightLength = listed.Values.Length == length;
        Require(hasRightLength, key.Name, $"{key.Name} must have {length} value(s) here, not {listed.Values.Length}");
        var isValid = listed.Values.All(value => InRange(key, value)) && hasRightLength;
        return Resolve(key, isValid ? listed : fallback)!.Values;
    }

    public string Choice(Key key) => Resolve(key, GivenChoice(key) is { } word ? new Setting.Text(word) : null)!.Value;

    /// <summary>Null if it is not given. The caller records it, as several spellings may mean one thing.</summary>
    public string? GivenChoice(Key key)
    {
        if (Read<Setting.Text>(key, $"one of {string.Join(", ", key.Choices)}, in quotes") is not { } text)
            return null;
        var word = key.Choices.FirstOrDefault(word => Names.Match(word, text.Value));
        if (word is null)
            errors.Add(new(key.Name, Names.Unknown(key.Name, text.Value, key.Choices)));
        return word;
    }

    /// <summary>Any of its words, in their order. One bare word stands for a list.</summary>
    public ImmutableArray<string> Choices(Key key)
    {
        if (given.GetValueOrDefault(key.Name) is Setting.Text one)
            given[key.Name] = new Setting.Texts([one.Value]);
        if (given.GetValueOrDefault(key.Name) is Setting.Numbers { Values.IsEmpty: true })
            given[key.Name] = new Setting.Texts([]);

        var words = key.Choices;
        var listed = Read<Setting.Texts>(key, $"a list of any of {string.Join(", ", words)}, in quotes")?.Values ?? [];
        foreach (var text in listed.Where(text => !words.Any(word => Names.Match(word, text))))
            errors.Add(new(key.Name, Names.Unknown(key.Name, text, words)));
        var chosen = words.RemoveAll(word => !listed.Any(text => Names.Match(word, text)));
        return Resolve(key, new Setting.Texts(chosen))!.Values;
    }

    /// <summary>Null if it is not given. The caller checks and records it.</summary>
    public Setting.Table? GivenTable(Key key, string expected = "a table of [x, density] rows")
    {
        // An empty list could be of either kind.
        if (given.GetValueOrDefault(key.Name) is Setting.Numbers { Values.IsEmpty: true })
            given[key.Name] = new Setting.Table([]);
        return Read<Setting.Table>(key, expected);
    }

    /// <summary>
    /// Raises the numerics version for these settings alone. A correction that moves only their results then leaves
    /// all other stored results of the method in use.
    /// </summary>
    public void Note(Correction correction) => Corrections = Corrections.Add(correction);

    /// <summary>Gives the method's table further columns, after all that it has without these settings.</summary>
    public void AddColumns(IEnumerable<Quantity> quantities) => AddedColumns = AddedColumns.AddRange(quantities);

    public void Remark(string remark) => Remarks = Remarks.Add(remark);

    public void Record(string key, Setting value) => resolved.Add((key, value));

    /// <summary>
    /// Gives a key's own value or else its default, and records that unless the key omits its default.
    /// </summary>
    public T? Resolve<T>(Key key, T? own)
        where T : Setting
    {
        var value = own ?? key.Default as T;
        var isOmitted =
            key.OmitsDefault
            && (own is null || MethodDefinition.Literal(own) == MethodDefinition.Literal(key.Default!));
        if (value is not null && !isOmitted)
            Record(key.Name, value);
        return isOmitted ? (T?)key.Default : value;
    }

    private bool InRange(Key key, double value)
    {
        var inside = value >= key.Min && value <= key.Max;
        if (!inside)
            errors.Add(new(key.Name, Invariant($"{key.Name} must be between {key.Min} and {key.Max}, not {value}")));
        return inside;
    }

    private T? Read<T>(Key key, string expected)
        where T : Setting
    {
        known.Add(key.Name);
        offered.Add(key);
        var value = given.GetValueOrDefault(key.Name);
        if (value is null or T)
            return value as T;
        var shown = value is Setting.Table ? "a table" : MethodDefinition.Literal(value);
        errors.Add(new(key.Name, $"{key.Name} must be {expected}, not {shown}"));
        return null;
    }
}
