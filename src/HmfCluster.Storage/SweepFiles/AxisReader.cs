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
                var values = list
                    .Items.Select(item => Coordinate(item, $"each {Key}", faults))
                    .OfType<decimal>()
                    .ToList();
                return values.Count == list.Items.Count ? Axis.Of(values) : null;
            case TomlValue.Table range:
                return CountedRange.IsOne(range) ? Counted(range, faults) : Range(range, faults);
            default:
                faults.Add(
                    value.Line,
                    $"{Key} must be a number, a list of numbers or {{ from, to, step }}, not {value.Shown}"
                );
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
        if (value is TomlValue.Number computed && ScriptNumber.Intended(computed) is > -1e6 and < 1e6 and var intended)
            return Math.Abs(intended) < 2e-14 ? 0 : (decimal)intended;

        // Parsing rounds 1e-40 to zero without a word.
        if (
            value is TomlValue.Number number
            && decimal.TryParse(number.Digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var exact)
            && (exact != 0 || number.Value == 0)
        )
        {
            return exact;
        }

        var expected =
            value is TomlValue.Number
                ? $"a finite number, small and of at most {GridPoint.MaxDecimals} decimals"
                : "a number";
        if (value is not null)
            faults.Add(value.Line, $"{what} must be {expected}, not {value.Shown}");
        return null;
    }

    /// <summary>
    /// Nine decimals leave three for refinement. Values closer than they can tell apart get all twelve.
    /// </summary>
    private Axis? Counted(TomlValue.Table range, Faults faults)
    {
        var values = CountedRange.Read(range, Key, faults);
        if (
            values.Length == 0
            || Coordinate(range["from"], $"{Key}.from", faults) is not { } from
            || Coordinate(range["to"], $"{Key}.to", faults) is not { } to
        )
            return null;
        var closest = values.Zip(values.Skip(1), (a, b) => Math.Abs(a - b)).Min();
        var inner = values[1..^1]
            .Select(value => decimal.Round((decimal)value, closest < 1e-5 ? GridPoint.MaxDecimals : 9));
        var axis = Axis.Of([from, .. inner, to]);
        if (axis.Count == values.Length || from == to)
            return axis.AsRangeIfEven();
        faults.Add(
            range.Line,
            $"these values of {Key} differ only after {GridPoint.MaxDecimals} decimals; lower the count"
        );
        return null;
    }

    private Axis? Range(TomlValue.Table range, Faults faults)
    {
        string[] keys = ["from", "to", "step"];
        range.RefuseKeysBut([.. CountedRange.Keys], $"{Key} range key", faults);
        foreach (var missing in keys.Where(key => range[key] is null))
            faults.Add(
                range.Line,
                $"the range of {Key} needs '{missing}', as in {{ from = 0.0, to = 0.5, step = 0.01 }}"
            );
        var from = Coordinate(range["from"], $"{Key}.from", faults);
        var to = Coordinate(range["to"], $"{Key}.to", faults);
        if (Exact(range["step"], $"{Key}.step", faults) is not { } step)
            return null;
        if (StepProblem(from, to, step) is { } problem)
        {
            faults.Add(range.Line, problem);
            return null;
        }

        if (from is not { } first || to is not { } last)
            return null;

        // A descending range starts at its top too, so it is its lower end that a step may miss.
        var spacing = Math.Abs(step);
        var lowest = first <= last ? first : first - (Axis.CountOf(last, first, spacing) - 1) * spacing;
        return Axis.Range(lowest, Math.Max(first, last), spacing);
    }

    private string? StepProblem(decimal? from, decimal? to, decimal step)
    {
        if (step == 0 || (step < 0 && from < to))
            return $"{Key}.step must be above 0, not {GridPoint.Format(step)}";
        if (GridPoint.Decimals(step) > GridPoint.MaxDecimals)
            return $"{Key}.step may have at most {GridPoint.MaxDecimals} decimals, not {GridPoint.Format(step)}";
        var count = Axis.CountOf(0, Math.Abs(to - from ?? 0), Math.Abs(step));
        return count > MaxValues
            ? $"{Key} has {GridPoint.Format(count)} values, over the limit of {MaxValues}; use a larger step"
            : null;
    }
}
