using System.Globalization;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Storage.SweepFiles;

/// <summary>Writes a long list of numbers as the range that gives it, so that a sweep file stays short.</summary>
internal static class RangeText
{
    /// <summary>A list of up to so many values is easier to read and to edit than a range.</summary>
    private const int LongestList = 100;

    public static string OfAxis(Axis axis, AxisReader reader)
    {
        string[] values = [.. axis.Values.Select(GridPoint.Format)];
        if (axis.Step is { } step)
            return $"{{ from = {values[0]}, to = {values[^1]}, step = {GridPoint.Format(step)} }}";
        return Shortest(values, (range, faults) => reader.Read(range, faults)?.Values.Select(GridPoint.Format) ?? []);
    }

    public static string OfKey(string key, IEnumerable<VariedValue> values, MethodKind kind) =>
        Shortest([.. values.Select(value => value.Literal)], (range, faults) =>
            new VaryReader(new(""), kind, faults).ReadValues(key, range).Select(value => value.Literal)
        );

    /// <summary>A range serves only if reading it gives the very same values.</summary>
    private static string Shortest(string[] values, Func<TomlValue, Faults, IEnumerable<string>> read)
    {
        bool GivesValues(string range)
        {
            var faults = Faults.In("");
            return TomlDocument.Parse($"range = {range}", faults)?["range"] is { } parsed
                && read(parsed, faults).SequenceEqual(values);
        }

        var range = values.Length > LongestList ? Candidates(values).FirstOrDefault(GivesValues) : null;
        return range ?? $"[{string.Join(", ", values)}]";
    }

    private static IEnumerable<string> Candidates(string[] values)
    {
        static decimal? Number(string text) =>
            decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;

        if (Number(values[1]) - Number(values[0]) is not { } step)
            yield break;
        var ends = $"from = {values[0]}, to = {values[^1]}";
        yield return $"{{ {ends}, step = {GridPoint.Format(step)} }}";
        yield return FormattableString.Invariant($"{{ {ends}, count = {values.Length} }}");
        yield return FormattableString.Invariant($"{{ {ends}, count = {values.Length}, scale = \"log\" }}");
    }
}
