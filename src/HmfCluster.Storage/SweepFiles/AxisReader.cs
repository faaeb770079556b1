using System.Globalization;
using HmfCluster.Core;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Storage.SweepFiles;

/// <summary>Reads <c>m0</c> or <c>energy</c>: one number, a list or a range, in exact decimals.</summary>
internal sealed record AxisReader(string Key, Func<decimal, string?> Problem)
{
    public const int MaxValues = 100_001;

    public static AxisReader M0 { get; } = new("m0", GridPoint.M0Problem);

    public static AxisReader Energy { get; } = new("energy", GridPoint.EnergyProblem);

    /// <summary>Null if it has a fault.</summary>
    public Axis? Read(TomlValue value, Faults faults)
    {
        switch (value)
        {
            case TomlValue.Number:
                return Coordinate(value, Key, faults) is { } single ? Axis.Of(single) : null;
            case TomlValue.Array { Items.Count: > MaxValues } list:
                faults.Add(value.Line, $"{Key} has {list.Items.Count} values, over the limit of {MaxValues}");
                return null;
            case TomlValue.Array { Items.Count: > 0 } list:
                var values = list.Items.Select(item => Coordinate(item, $"each {Key}", faults)).OfType<decimal>().ToList();
                return values.Count == list.Items.Count ? Axis.Of(values) : null;
            case TomlValue.Table range:
                return Range(range, faults);
            default:
                faults.Add(value.Line, $"{Key} must be a number, a list of numbers or {{ from, to, step }}, not {value.Shown}");
                return null;
        }
    }

    /// <summary>One coordinate within its limits, or null.</summary>
    public decimal? Coordinate(TomlValue? value, string what, Faults faults)
    {
        var exact = Exact(value, what, faults);
        if (value is null || exact is null || Problem(exact.Value) is not { } problem)
            return exact;
        faults.Add(value.Line, problem);
        return null;
    }

    private static decimal? Exact(TomlValue? value, string what, Faults faults)
    {
        // Parsing rounds 1e-40 to zero without a word.
        if (value is TomlValue.Number number
            && decimal.TryParse(number.Digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var exact)
            && (exact != 0 || number.Value == 0))
        {
            return exact;
        }

        var expected = value is TomlValue.Number ? $"a finite number, small and of at most {GridPoint.MaxDecimals} decimals" : "a number";
        if (value is not null)
            faults.Add(value.Line, $"{what} must be {expected}, not {value.Shown}");
        return null;
    }

    private Axis? Range(TomlValue.Table range, Faults faults)
    {
        string[] keys = ["from", "to", "step"];
        range.RefuseKeysBut(keys, $"{Key} range key", faults);
        foreach (var missing in keys.Where(key => range[key] is null))
            faults.Add(range.Line, $"the range of {Key} needs '{missing}', as in {{ from = 0.0, to = 0.5, step = 0.01 }}");
        var ends = (Coordinate(range["from"], $"{Key}.from", faults), Coordinate(range["to"], $"{Key}.to", faults));
        var step = Exact(range["step"], $"{Key}.step", faults);
        var problem = (ends, step) switch
        {
            (_, <= 0) => $"{Key}.step must be above 0, not {GridPoint.Format(step.Value)}",
            (_, { } by) when GridPoint.Decimals(by) > GridPoint.MaxDecimals =>
                $"{Key}.step may have at most {GridPoint.MaxDecimals} decimals, not {GridPoint.Format(by)}",
            (({ } from, { } to), _) when to < from => $"{Key}.to ({GridPoint.Format(to)}) is below {Key}.from ({GridPoint.Format(from)})",
            (({ } from, { } to), { } by) when Axis.CountOf(from, to, by) is > MaxValues and var count =>
                $"{Key} has {GridPoint.Format(count)} values, over the limit of {MaxValues}; use a larger step",
            _ => null,
        };
        if (problem is not null)
            faults.Add(range.Line, problem);
        return (problem, ends, step) is (null, ({ } first, { } last), { } spacing) ? Axis.Range(first, last, spacing) : null;
    }
}
