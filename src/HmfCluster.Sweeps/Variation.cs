using HmfCluster.Core;
using HmfCluster.Core.Methods;

namespace HmfCluster.Sweeps;

/// <summary>
/// The keys that a map varies. Each combination of their values is one slice: an ordinary map with a method of its own.
/// From one slice to the next, the last key changes fastest.
/// </summary>
/// <param name="Fixed">
/// The map's other keys, as they were given. A default may differ between slices, so none is filled in.
/// </param>
/// <param name="Keys">In the order in which they were given.</param>
internal sealed record Variation(ImmutableArray<(string Key, Setting Value)> Fixed, ImmutableArray<VariedKey> Keys)
{
    public static Variation None { get; } = new([], []);

    public bool IsNone => Keys.IsEmpty;

    public IEnumerable<string> KeyNames => Keys.Select(key => key.Name);

    /// <summary>With the keys that follow each, as a table has them.</summary>
    public IEnumerable<string> ColumnNames => Keys.SelectMany(key => key.Values[0].With(key.Name), (_, one) => one.Key);

    /// <summary>A double, so that it can be checked against a limit however large it is.</summary>
    public double SliceCount => Keys.Aggregate(1.0, (count, key) => count * key.Values.Length);

    /// <summary>
    /// What every slice has in common: the settings that are the same in all, and any other key that was given. With a
    /// slice's own values, they give that slice's method.
    /// </summary>
    public static ImmutableArray<(string Key, Setting Value)> SharedSettings(IReadOnlyList<Map> slices)
    {
        var variation = slices[0].Variation;
        var same = slices[0]
            .Method.Settings.Where(setting => !variation.ColumnNames.Contains(setting.Key))
            .Where(setting => slices.All(slice => Has(slice.Method, setting.Key, setting.Value)));
        return [.. same.UnionBy(variation.Fixed, setting => setting.Key)];
    }

    /// <summary>Which of a key's values a slice has.</summary>
    public int PlaceOf(int slice, int key)
    {
        for (var later = Keys.Length - 1; later > key; later--)
            slice /= Keys[later].Values.Length;
        return slice % Keys[key].Values.Length;
    }

    public ImmutableArray<(string Key, VariedValue Value)> ValuesAt(int slice)
    {
        var values = ImmutableArray.CreateBuilder<(string, VariedValue)>(Keys.Length);
        for (var key = 0; key < Keys.Length; key++)
            values.Add((Keys[key].Name, Keys[key].Values[PlaceOf(slice, key)]));
        return values.MoveToImmutable();
    }

    /// <summary>The same, with the keys that follow each.</summary>
    public IEnumerable<(string Key, VariedValue Value)> ColumnsAt(int slice) =>
        ValuesAt(slice).SelectMany(varied => varied.Value.With(varied.Key));

    /// <summary>The method of each slice in turn, or its faults.</summary>
    public IEnumerable<MethodOrErrors> Build(
        MethodCatalog catalog,
        string method,
        IEnumerable<string>? otherKeys = null
    ) => Enumerable.Range(0, (int)SliceCount).Select(slice => catalog.Build(method, SettingsAt(slice), otherKeys));

    public IEnumerable<(string Key, Setting Value)> SettingsAt(int slice) =>
        Fixed.Concat(ColumnsAt(slice).Select(varied => (varied.Key, varied.Value.Setting)));

    /// <summary>The place of a key, or of the one that it follows. −1 if it is not varied.</summary>
    public int AxisOf(string key) =>
        Keys.ToList().FindIndex(axis => axis.Values[0].With(axis.Name).Any(one => one.Key == key));

    private static bool Has(Method method, string key, Setting value) =>
        method.Settings.Any(other => other.Key == key && AreEqual(other.Value, value));

    /// <summary>Spelling a number is slow, and there may be a million of them.</summary>
    private static bool AreEqual(Setting first, Setting second) =>
        (first, second) is (Setting.Number one, Setting.Number other)
            ? one.Value.Equals(other.Value)
            : first == second || MethodDefinition.Literal(first) == MethodDefinition.Literal(second);
}

/// <summary>A key and its values: at least one, each once, and ascending if they are numbers.</summary>
internal sealed class VariedKey
{
    private readonly Lazy<int> digits;

    public VariedKey(string name, IEnumerable<VariedValue> values)
    {
        var distinct = values.DistinctBy(value => value.Literal).ToList();
        Name = name;
        IsNumeric = distinct.TrueForAll(value => value.Number is not null);
        Values = IsNumeric ? [.. distinct.OrderBy(value => value.Number)] : [.. WithDistinctLabels(distinct)];
        digits = new(() => Enumerable.Range(3, 15).FirstOrDefault(AreDistinctWith, 17));
    }

    public string Name { get; }

    public ImmutableArray<VariedValue> Values { get; }

    public bool IsNumeric { get; }

    /// <summary>
    /// Whether the values are positive, but for a zero, and more evenly spaced on a logarithmic axis than on a linear
    /// one.
    /// </summary>
    public bool GrowsByFactors
    {
        get
        {
            double[] numbers = [.. Values.Select(value => value.Number ?? 0).SkipWhile(number => number == 0)];
            if (!IsNumeric || numbers.Length < 3)
                return false;
            var low = numbers[0];
            var high = numbers[^1];
            var median = (numbers[(numbers.Length - 1) / 2] + numbers[numbers.Length / 2]) / 2;
            var betweenMeans = (Math.Sqrt(low * high) + (low + high) / 2) / 2;
            return low > 0 && high >= 8 * low && median < betweenMeans;
        }
    }

    /// <summary>The key with other values. It stays itself if they are its own, which spares sorting them.</summary>
    public VariedKey With(IEnumerable<VariedValue> values) =>
        values.Select(value => value.Literal).Distinct().SequenceEqual(Values.Select(value => value.Literal))
            ? this
            : new(Name, values);

    /// <summary>Sorts values as its own are sorted, also a number that lies between them.</summary>
    public double RankOf(VariedValue value) =>
        value.Number ?? Values.TakeWhile(own => own.Literal != value.Literal).Count();

    /// <summary>For a figure: a number has only as many digits as tell it from the key's other values.</summary>
    public string ShortLabelOf(VariedValue value) => Rounded(value, digits.Value);

    /// <summary>The tables of two merged sweeps may have one label, and a slice is picked by its label.</summary>
    private static IEnumerable<VariedValue> WithDistinctLabels(List<VariedValue> values)
    {
        HashSet<string> taken = [];
        foreach (var (place, value) in values.Index())
        {
            var label = value.Label;
            for (var number = place + 1; !taken.Add(label); number++)
                label = VariedValue.TableLabel(number);
            yield return value with
            {
                Label = label,
            };
        }
    }

    private static string Rounded(VariedValue value, int digits) =>
        value.Number is { } number && !double.IsInteger(number)
            ? MethodDefinition.Literal(Digits.Round(number, digits))
            : value.Label;

    private bool AreDistinctWith(int digits) =>
        Values.DistinctBy(value => Rounded(value, digits)).Count() == Values.Length;
}

/// <summary>One value of a varied key, and how tables and figures show it.</summary>
internal sealed record VariedValue(Setting Setting, string Label)
{
    public string Literal { get; } = MethodDefinition.Literal(Setting);

    /// <summary>The values that other keys take along with this one, under <c>vary_together</c>.</summary>
    public ImmutableArray<(string Key, VariedValue Value)> Followers { get; init; } = [];

    public double? Number => (Setting as Setting.Number)?.Value;

    /// <summary>Itself, under its key, and then its followers.</summary>
    public IEnumerable<(string Key, VariedValue Value)> With(string key) => Followers.Prepend((key, this));

    /// <summary>For a table that has no file's name.</summary>
    public static string TableLabel(int number) => FormattableString.Invariant($"table {number}");

    public static VariedValue FromSetting(Setting setting) =>
        new(setting, setting is Setting.Text text ? text.Value : MethodDefinition.Literal(setting));
}
