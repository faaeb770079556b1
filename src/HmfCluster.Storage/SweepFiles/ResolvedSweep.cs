using System.Security.Cryptography;
using System.Text;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Files;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Transitions;

namespace HmfCluster.Storage.SweepFiles;

/// <summary>A sweep as TOML, with every default filled in and every shape table spelt out.</summary>
internal static class ResolvedSweep
{
    /// <summary>More than the line that a file has above the text.</summary>
    public const int HeadBytes = 100;

    public static string Text(Sweep sweep)
    {
        var m0 = Commonest(sweep.FirstSlices.Select(M0Of));
        var energy = Commonest(sweep.FirstSlices.Select(EnergyOf));
        string[] lines =
        [
            "[grid]",
            $"m0 = {m0}",
            $"energy = {energy}",
            .. sweep.Stacks.SelectMany(slices => Lines(slices, m0, energy)),
        ];
        return string.Join('\n', lines) + '\n';
    }

    /// <summary>Writes the sweep as a runnable file in its output folder.</summary>
    public static void Write(Sweep sweep, string folder) => AtomicFile.Write(PathIn(folder), Sealed(Text(sweep)));

    /// <summary>A file that hmf wrote and that nobody has edited since, or else the next free name.</summary>
    public static string PathIn(string folder)
    {
        var stem = Path.Combine(folder, "sweep.resolved");
        return Numbering.FirstFree(
            number => number == 1 ? $"{stem}.toml" : (FormattableString)$"{stem}.{number}.toml",
            isFree: path => !Path.Exists(path) || IsUnedited(path)
        );
    }

    /// <summary>A default that differs between the slices is left to be filled in again.</summary>
    private static IEnumerable<string> Lines(ImmutableArray<Map> slices, string gridM0, string gridEnergy)
    {
        var map = slices[0];
        yield return "";
        yield return "[[map]]";
        yield return $"name = \"{map.Name}\"";
        yield return $"method = \"{map.Method.Name}\"";
        foreach (var (key, value) in Variation.SharedSettings(slices))
            yield return $"{key} = {MethodDefinition.Literal(value)}";
        var varied =
            from key in map.Variation.Keys
            from value in key.Values
            from column in value.With(key.Name)
            group column.Value by column.Key;
        foreach (var values in varied)
            yield return $"vary.{values.Key} = {RangeText.OfKey(values.Key, values, map.Method.Kind)}";
        if (varied.Count() > map.Variation.Keys.Length)
            yield return $"{VaryReader.TogetherKey} = true";
        if (map.Method.TakesM0 && M0Of(map) != gridM0)
            yield return $"m0 = {M0Of(map)}";
        if (EnergyOf(map) != gridEnergy)
            yield return $"energy = {EnergyOf(map)}";
        yield return $"refine = {map.Refine}";
        if (map.Locate is { } locate)
            yield return $"{Locate.Key} = \"{locate.Along}\"";
        if (map.Locate?.Within is { } width)
            yield return $"{Locate.WithinKey} = {GridPoint.Format(width)}";
    }

    private static bool IsUnedited(string path)
    {
        try
        {
            if (new FileInfo(path) is not { Exists: true, Length: <= 2 * TextFile.MaxBytes })
                return false;
            var text = File.ReadAllText(path);
            var belowFirstLine = text[(text.IndexOf('\n', StringComparison.Ordinal) + 1)..];
            return text == Sealed(belowFirstLine);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // Whoever has it locked may be editing it.
            return false;
        }
    }

    private static string Sealed(string body) =>
        $"# Written by hmf, with every default filled in. Checksum {Checksum(body)}\n{body}";

    private static string Checksum(string body) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(body)))[..16];

    private static string Commonest(IEnumerable<string> axes) => axes.CountBy(axis => axis).MaxBy(one => one.Value).Key;

    private static string M0Of(Map map) => RangeText.OfAxis(map.M0, AxisReader.M0);

    private static string EnergyOf(Map map) => RangeText.OfAxis(map.Energy, AxisReader.Energy);
}
