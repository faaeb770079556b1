using System.Globalization;
using HmfCluster.Core;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Storage.SweepFiles;

/// <summary>
/// Reads <c>m0</c> or <c>energy</c>: one number, a list or a range, in exact decimals. A number that is too long for
/// that is rounded.
/// </summary>
/// <param name="Key">Names the axis in messages.</param>
/// <param name="Problem">Why a value is outside the axis's limits, if it is.</param>
internal sealed record AxisReader(string Key, Func<decimal, string?> Problem)
{
    public const int MaxValues = 100_001;

    /// <summary>A step such as 1/6, as a script prints it, may miss the range's end by this share of itself.</summary>
    private const decimal Slack = 1e-7m;

    public static AxisReader M0 { get; } = new("m0", GridPoint.M0Problem);

    public static AxisReader Energy { get; } = new("energy", GridPoint.EnergyProblem);

    /// <summary>Null if it has a fault.</summary>
    public Axis? Read(TomlValue value, Faults faults)
    {
        switch (value)
        {
            case TomlValue.Number:
                return Coordinate(value, Key, faults) is { } single ? Axis.FromValues(single) : null;
            case TomlValue.Array { Items.Count: > MaxValues } list:
                faults.Add(value.Line, $"{Key} has {list.Items.Count} values, over the limit of {MaxValues}");
                return null;
            case TomlValue.Array { Items.Count: > 0 } list:
                return Listed(list, faults);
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
    public decimal? Coordinate(TomlValue? value, string what, Faults faults) =>
        Checked(value, what, faults) is { } exact ? Fitted([exact], value!.Line, faults)[0] : null;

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

        var expected = value is TomlValue.Number ? "a finite number, neither huge nor tiny" : "a number";
        if (value is not null)
            faults.Add(value.Line, $"{what} must be {expected}, not {value.Shown}");
        return null;
    }

    private static bool IsTooLong(decimal value) => GridPoint.Decimals(value) > GridPoint.MaxDecimals;

    /// <summary>A number with all its decimals, if it is within the limits.</summary>
    private decimal? Checked(TomlValue? value, string what, Faults faults)
    {
        if (Exact(value, what, faults) is not { } exact)
            return null;
        if (Problem(decimal.Round(exact, GridPoint.MaxDecimals)) is not { } problem)
            return exact;
        faults.Add(value!.Line, problem);
        return null;
    }

    /// <summary>Rounds the values that the axis cannot take as they are, and says so.</summary>
    private decimal[] Fitted(decimal[] values, int line, Faults faults)
    {
        var unfit = Array.FindAll(values, value => Problem(value) is not null);
        if (unfit.Length == 0)
            return values;

        // With 0 among them, a tiny value keeps as many digits as it can.
        var decimals = Axis.DecimalsFor([0, .. values]);
        var example =
            $"{GridPoint.Format(unfit[0])} is rounded to {GridPoint.Format(decimal.Round(unfit[0], decimals))}";
        faults.Remark(line, $"{Key} = {example}" + (unfit.Length > 1 ? $", and {unfit.Length - 1} more alike" : ""));
        return Array.ConvertAll(values, value => Problem(value) is null ? value : decimal.Round(value, decimals));
    }

    private Axis? Listed(TomlValue.Array list, Faults faults)
    {
        decimal[] values = [.. list.Items.Select(item => Checked(item, $"each {Key}", faults)).OfType<decimal>()];
        return values.Length == list.Items.Count ? Axis.FromValues(Fitted(values, list.Line, faults)) : null;
    }

    private Axis? Counted(TomlValue.Table range, Faults faults)
    {
        var values = CountedRange.Read(range, Key, faults);
        if (
            values.Length == 0
            || Coordinate(range["from"], $"{Key}.from", faults) is not { } from
            || Coordinate(range["to"], $"{Key}.to", faults) is not { } to
        )
            return null;
        if (from == to)
            return Axis.FromValues(from);

        var decimals = Axis.DecimalsFor(values.Select(value => (decimal)value));
        var inner = values[1..^1].Select(value => decimal.Round((decimal)value, decimals));
        return AllApart([from, .. inner, to], "lower the count", range.Line, faults);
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

        var from = Checked(range["from"], $"{Key}.from", faults);
        var to = Checked(range["to"], $"{Key}.to", faults);
        if (Exact(range["step"], $"{Key}.step", faults) is not { } step)
            return null;
        if (StepProblem(from, to, step) is { } problem)
        {
            faults.Add(range.Line, problem);
            return null;
        }

        if (from is not { } first || to is not { } last)
            return null;

        var spacing = Math.Abs(step);
        if (IsTooLong(step) || Problem(first) is not null || Problem(last) is not null)
            return RoundedRange(first, last, spacing, range.Line, faults);

        // A descending range starts at its top too, so it is its lower end that a step may miss.
        var lowest = first <= last ? first : first - (Axis.CountOf(last, first, spacing) - 1) * spacing;
        return Axis.Range(lowest, Math.Max(first, last), spacing);
    }

    /// <summary>Each value is rounded by itself, as the error of a rounded step would add up.</summary>
    private Axis? RoundedRange(decimal from, decimal to, decimal spacing, int line, Faults faults)
    {
        var count = (int)Axis.CountOf(0, Math.Abs(to - from) + Slack * spacing, spacing);
        decimal[] exact = [.. Enumerable.Range(0, count).Select(i => from + Math.Sign(to - from) * i * spacing)];
        var decimals = Axis.DecimalsFor(exact);
        faults.Remark(line, $"the values of {Key} are rounded to {decimals} decimals");
        return AllApart([.. exact.Select(value => decimal.Round(value, decimals))], "use a larger step", line, faults);
    }

    private Axis? AllApart(decimal[] values, string fix, int line, Faults faults)
    {
        var axis = Axis.FromValues(values);
        if (axis.Count == values.Length)
            return axis.AsRangeIfEven();
        faults.Add(line, $"these values of {Key} differ only after {GridPoint.MaxDecimals} decimals; {fix}");
        return null;
    }

    private string? StepProblem(decimal? from, decimal? to, decimal step)
    {
        if (step == 0 || (step < 0 && from < to))
            return $"{Key}.step must be above 0, not {GridPoint.Format(step)}";
        if (Math.Abs(step) < GridPoint.Resolution)
            return $"{Key}.step must be at least 1e-{GridPoint.MaxDecimals}, not {GridPoint.Format(step)}";
        var count = Axis.CountOf(0, Math.Abs(to - from ?? 0), Math.Abs(step));
        return count > MaxValues
            ? $"{Key} has {GridPoint.Format(count)} values, over the limit of {MaxValues}; use a larger step"
            : null;
    }
}
