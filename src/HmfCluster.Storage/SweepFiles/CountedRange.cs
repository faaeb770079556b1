using HmfCluster.Sweeps;

namespace HmfCluster.Storage.SweepFiles;

/// <summary>
/// Reads { from, to, count }: so many values with both ends among them, in equal steps or equal ratios.
/// </summary>
internal static class CountedRange
{
    /// <summary>As many digits as survive a logarithm, so that 0.001 comes out as just that.</summary>
    private const int KeptDigits = 12;

    public static ImmutableArray<string> Keys { get; } = ["from", "to", "step", "count", "scale"];

    public static bool IsOne(TomlValue.Table range) => (range["count"] ?? range["scale"]) is not null;

    /// <summary>None if it has a fault.</summary>
    public static double[] Read(TomlValue.Table range, string key, Faults faults)
    {
        var before = faults.Count;
        range.RefuseKeysBut([.. Keys], $"{key} range key", faults);
        if (range["step"] is not null)
            faults.Add(range.Line, $"the range of {key} takes a step, or a count with its scale, but not both");

        double Number(string name)
        {
            if (range[name] is TomlValue.Number number && double.IsFinite(number.Value))
                return ScriptNumber.Intended(number) ?? number.Value;
            faults.Add(
                range.Line,
                $"the range of {key} needs a number for '{name}', as in {{ from = 0.01, to = 1, count = 9 }}"
            );
            return double.NaN;
        }

        var from = Number("from");
        var to = Number("to");
        var count = Number("count");
        var isLogarithmic = IsLogarithmic(range["scale"], key, faults);
        var fewest = from == to ? 1 : 2;
        if (count < fewest || count > AxisReader.MaxValues || count % 1 > 0)
            faults.Add(
                range.Line,
                $"{key}.count must be a whole number from {fewest} to {AxisReader.MaxValues}, not "
                    + $"{range["count"]?.Shown}"
            );
        if (isLogarithmic && (from <= 0 || to <= 0))
            faults.Add(
                range.Line,
                $"with scale = \"log\", both ends of {key} must be above 0; to have 0 too, give a list"
            );
        if (faults.Count > before)
            return [];

        double At(int index)
        {
            var share = index / (count - 1);
            if (isLogarithmic)
                return Digits.Round(from * Math.Pow(to / from, share), KeptDigits);

            // What is left where the two ends cancel is rounding.
            var value = from + share * (to - from);
            return Math.Abs(value) < 1e-14 * Math.Abs(from) ? 0 : Digits.Round(value, KeptDigits);
        }

        return [from, .. Enumerable.Range(1, Math.Max(0, (int)count - 2)).Select(At), to];
    }

    private static bool IsLogarithmic(TomlValue? scale, string key, Faults faults)
    {
        var name = (scale as TomlValue.Text)?.Value.Trim().ToLowerInvariant();
        if (scale is not null && name is not ("log" or "linear"))
            faults.Add(scale.Line, $"{key}.scale must be \"log\" or \"linear\", not {scale.Shown}");
        return name == "log";
    }
}
