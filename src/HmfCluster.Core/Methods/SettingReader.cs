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
    private readonly List<(string Key, Setting Value)> resolved = [];
    private readonly List<SettingError> errors = [];

    public SettingReader(IEnumerable<(string Key, Setting Value)> settings)
    {
        foreach (var (key, value) in settings)
            Require(given.TryAdd(key, value), key, $"{key} is given twice");
    }

    /// <summary>For each key that was read as a whole number, what that must be a multiple of.</summary>
    public Dictionary<string, int> Multiples { get; } = [];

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

    public double Number(string key, double fallback, double min, double max) =>
        Resolve(key, ReadNumber(key, min, max) ?? fallback);

    public double? OptionalNumber(string key, double min, double max) =>
        ReadNumber(key, min, max) is { } x ? Resolve(key, x) : null;

    /// <summary>
    /// A number that stays out of the definition at its default, so that a map which does not name it keeps its place
    /// in the checkpoint.
    /// </summary>
    public double NumberUnlessDefault(string key, double fallback, double min, double max)
    {
        var value = ReadNumber(key, min, max) ?? fallback;
        return value == fallback ? fallback : Resolve(key, value);
    }

    /// <summary>Refuses a key that does not go with the others. Without a reason it is only passed over.</summary>
    public void Refuse(string key, string? why)
    {
        known.Add(key);
        if (Has(key) && why is not null)
            errors.Add(new(key, why));
    }

    /// <summary>Refuses any value but one of a key that other methods have.</summary>
    public void RefuseUnless(string key, double allowed, string why)
    {
        if (given.Remove(key, out var value))
            Require((value as Setting.Number)?.Value == allowed, key, why);
    }

    public int Integer(string key, int fallback, int min, int max, int multipleOf = 1)
    {
        Multiples[key] = multipleOf;

        // A script prints 500 as 499.99999999999994.
        if (
            given.GetValueOrDefault(key) is Setting.Number { Value: var near }
            && Math.Abs(near - Math.Round(near)) < 2e-14 * near
        )
            given[key] = Math.Round(near);
        var value = ReadNumber(key, min, max) ?? fallback;
        var fits = value % multipleOf == 0;
        var expected = multipleOf == 1 ? "whole number" : $"multiple of {multipleOf}";
        Require(fits, key, Invariant($"{key} must be a {expected}, not {value}"));
        return (int)Resolve(key, fits ? value : fallback);
    }

    public bool Flag(string key, bool fallback)
    {
        var value = Read<Setting.Flag>(key, "true or false")?.Value ?? fallback;
        Record(key, value);
        return value;
    }

    /// <summary>A list as long as the fallback. One bare number stands for every entry.</summary>
    public ImmutableArray<double> Numbers(string key, ImmutableArray<double> fallback, double min, double max)
    {
        if (given.GetValueOrDefault(key) is Setting.Number one)
            given[key] = new Setting.Numbers([.. fallback.Select(_ => one.Value)]);

        var listed = Read<Setting.Numbers>(key, "a list of numbers")?.Values ?? fallback;
        var hasRightLength = listed.Length == fallback.Length;
        Require(hasRightLength, key, $"{key} must have {fallback.Length} value(s) here, not {listed.Length}");
        var areInRange = listed.All(value => InRange(key, value, min, max));
        var values = areInRange && hasRightLength ? listed : fallback;
        Record(key, values.ToArray());
        return values;
    }

    /// <summary>One of the names, or null. The caller records it, as several spellings may mean one thing.</summary>
    public string? Choice(string key, IReadOnlyCollection<string> names)
    {
        if (Read<Setting.Text>(key, $"one of {string.Join(", ", names)}, in quotes") is not { } text)
            return null;
        var name = names.FirstOrDefault(name => Names.Match(name, text.Value));
        Require(name is not null, key, Names.Unknown(key, text.Value, names));
        return name;
    }

    /// <summary>
    /// Any of the names, in their order. One bare name stands for a list. With none, the key stays out of the
    /// definition.
    /// </summary>
    public ImmutableArray<string> Choices(string key, ImmutableArray<string> names)
    {
        if (given.GetValueOrDefault(key) is Setting.Text one)
            given[key] = new Setting.Texts([one.Value]);
        if (given.GetValueOrDefault(key) is Setting.Numbers { Values.IsEmpty: true })
            given[key] = new Setting.Texts([]);

        var listed = Read<Setting.Texts>(key, $"a list of any of {string.Join(", ", names)}, in quotes")?.Values ?? [];
        foreach (var text in listed)
            Require(names.Any(name => Names.Match(name, text)), key, Names.Unknown(key, text, names));
        var chosen = names.RemoveAll(name => !listed.Any(text => Names.Match(name, text)));
        if (!chosen.IsEmpty)
            Record(key, new Setting.Texts(chosen));
        return chosen;
    }

    /// <summary>A table, or null. The caller records it.</summary>
    public Setting.Table? Table(string key, string expected = "a table of [x, density] rows")
    {
        // An empty list could be of either kind.
        if (given.GetValueOrDefault(key) is Setting.Numbers { Values.IsEmpty: true })
            given[key] = new Setting.Table([]);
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

    private double Resolve(string key, double value)
    {
        Record(key, value);
        return value;
    }

    private double? ReadNumber(string key, double min, double max) =>
        Read<Setting.Number>(key, "a number") is { } number && InRange(key, number.Value, min, max)
            ? number.Value
            : null;

    private bool InRange(string key, double value, double min, double max)
    {
        var inside = value >= min && value <= max;
        Require(inside, key, Invariant($"{key} must be between {min} and {max}, not {value}"));
        return inside;
    }

    private T? Read<T>(string key, string expected)
        where T : Setting
    {
        known.Add(key);
        var value = given.GetValueOrDefault(key);
        if (value is null or T)
            return value as T;

        var shown = value is Setting.Table ? "a table" : MethodDefinition.Literal(value);
        errors.Add(new(key, $"{key} must be {expected}, not {shown}"));
        return null;
    }
}
