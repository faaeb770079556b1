using System.Globalization;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Files;
using HmfCluster.Sweeps;

namespace HmfCluster.Storage.SweepFiles;

/// <summary>Reads a map's <c>vary</c>: for each key of its method, a list or a range of values.</summary>
internal sealed record VaryReader(SettingConverter Converter, MethodKind? Kind, Faults Faults)
{
    public const string TogetherKey = "vary_together";

    /// <summary>Each gets files of its own.</summary>
    private const int MaxTables = 64;

    private const string Example = "vary = { field = [0, 0.1, 0.2] }";

    /// <summary>The keys that have no fault.</summary>
    public ImmutableArray<VariedKey> Read(TomlValue.Table map)
    {
        var together = map[TogetherKey];
        if (together is not (null or TomlValue.Flag))
            Faults.Add(together.Line, $"{TogetherKey} must be true or false, not {together.Shown}");
        var isTogether = together is TomlValue.Flag { Value: true };
        if (map["vary"] is not { } given)
        {
            if (isTogether)
                Faults.Add(together!.Line, $"{TogetherKey} has no effect without vary");
            return [];
        }

        if (given is not TomlValue.Table { Entries.Count: > 0 } vary)
        {
            Faults.Add(given.Line, $"vary must name keys with their values, as in {Example}");
            return [];
        }

        var before = Faults.Count;
        var lists = vary
            .Entries.Select(entry => ReadKey(entry.Key.ToLowerInvariant(), entry.Value, map))
            .Where(list => list.Values.Count > 0)
            .ToList();
        if (!isTogether)
            return [.. lists.Select(list => new VariedKey(list.Key, list.Values))];
        return Faults.Count == before && Together(lists, given.Line) is { } axis ? [axis] : [];
    }

    private static string? Problem(string key, TomlValue.Table map)
    {
        if (key is "m0" or "energy")
            return $"{key} is an axis of the map; give its list or range outside vary";
        if (MethodReader.MapKeys.Contains(key))
            return $"vary takes only keys of the method, not {key}; write one [[map]] for each {key}";
        return map[key] is null ? null : $"{TextFile.Excerpt(key)} is given both in vary and beside it; keep one";
    }

    /// <summary>A range that runs down by a negative step, with every sign changed. Null for any other.</summary>
    private static TomlValue.Table? Upwards(TomlValue.Table range)
    {
        if (range["step"] is not TomlValue.Number { Value: < 0 })
            return null;
        if (!((range["to"] as TomlValue.Number)?.Value <= (range["from"] as TomlValue.Number)?.Value))
            return null;

        static string Negated(string digits) => digits[0] == '-' ? digits[1..] : $"-{digits.TrimStart('+')}";
        var mirrored = new TomlValue.Table(range.Line);
        foreach (var (key, value) in range.Entries)
            mirrored.Entries[key] = value is TomlValue.Number number
                ? number with
                {
                    Value = -number.Value,
                    Digits = Negated(number.Digits),
                }
                : value;
        return mirrored;
    }

    /// <summary>Through its text, so that a range gives the very numbers that a list of them would.</summary>
    private static VariedValue OfRange(decimal value) =>
        VariedValue.FromSetting(double.Parse(GridPoint.Format(value), CultureInfo.InvariantCulture));

    /// <summary>The first key, whose values carry those of the others. Null if they do not line up.</summary>
    private VariedKey? Together(List<(string Key, List<VariedValue> Values)> lists, int line)
    {
        var (axis, values) = lists[0];
        var before = Faults.Count;
        foreach (var (key, own) in lists[1..])
        {
            if (own.Count != values.Count)
                Faults.Add(
                    line,
                    $"with {TogetherKey}, vary.{key} needs {values.Count} values as {axis} has, not {own.Count}"
                );
            if (own.Exists(value => value.Setting is Setting.Table))
                Faults.Add(line, $"with {TogetherKey}, only the first key can take tables; write {key} first");
        }

        if (values.DistinctBy(value => value.Literal).Count() < values.Count)
            Faults.Add(line, $"with {TogetherKey}, the first key is the axis, so {axis} may not repeat a value");
        if (Faults.Count > before)
            return null;
        return new(
            axis,
            values.Select(
                (value, place) =>
                    value with
                    {
                        Followers = [.. lists[1..].Select(list => (list.Key, list.Values[place]))],
                    }
            )
        );
    }

    /// <summary>In the order written. None if it has a fault.</summary>
    private (string Key, List<VariedValue> Values) ReadKey(string key, TomlValue given, TomlValue.Table map)
    {
        if (Problem(key, map) is { } problem)
        {
            Faults.Add(given.Line, problem);
            return (key, []);
        }

        var before = Faults.Count;
        var values = ReadValues(key, given).ToList();
        if (values.Count(value => value.Setting is Setting.Table) > MaxTables)
            Faults.Add(given.Line, $"vary.{key} is over the limit of {MaxTables} tables; split the sweep");
        return (key, Faults.Count == before ? values : []);
    }

    /// <summary>The values of one list or range, in the order written.</summary>
    public IEnumerable<VariedValue> ReadValues(string key, TomlValue given)
    {
        var name = $"vary.{TextFile.Excerpt(key)}";
        switch (given)
        {
            case TomlValue.Array { Items.Count: > AxisReader.MaxValues } list:
                Faults.Add(
                    given.Line,
                    $"{name} has {list.Items.Count} values, over the limit of {AxisReader.MaxValues}"
                );
                return [];
            case TomlValue.Array { Items.Count: > 0 } list:
                return list.Items.Select((item, index) => ReadValue(key, item, index)).OfType<VariedValue>();
            case TomlValue.Table range when CountedRange.IsOne(range):
                var multiple = Kind?.MultipleOf(key);
                return CountedRange
                    .Read(range, name, Faults)
                    .Select(value =>
                        multiple is { } whole ? whole * Math.Round(value / whole, MidpointRounding.AwayFromZero) : value
                    )
                    .Select(value => VariedValue.FromSetting(value));
            case TomlValue.Table range when Upwards(range) is { } mirrored:
                var falling = new AxisReader(name, RangeProblem).Read(mirrored, Faults);
                return falling?.Values.Select(value => OfRange(-value)) ?? [];
            case TomlValue.Table range:
                return new AxisReader(name, RangeProblem).Read(range, Faults)?.Values.Select(OfRange) ?? [];
            default:
                Faults.Add(given.Line, $"{name} must be a list of values or {{ from, to, step }}, not {given.Shown}");
                return [];
        }

        string? RangeProblem(decimal end) =>
            Math.Abs(end) > 1e12m ? $"the range of {name} must stay within 1e12" : null;
    }

    private VariedValue? ReadValue(string key, TomlValue item, int index) =>
        Converter.Convert(key, item, Faults) switch
        {
            null => null,
            Setting.Number when item is TomlValue.Number number && ScriptNumber.Intended(number) is { } intended =>
                VariedValue.FromSetting(intended),
            Setting.Table table when item is TomlValue.Text path => new(table, path.Value),
            Setting.Table table => new(table, VariedValue.TableLabel(index + 1)),
            Setting.Text name => VariedValue.FromSetting(name.Value.Trim().ToLowerInvariant()),
            var other => VariedValue.FromSetting(other),
        };
}
