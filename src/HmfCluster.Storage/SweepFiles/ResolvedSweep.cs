using System.Security.Cryptography;
using System.Text;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Storage.SweepFiles;

/// <summary>A sweep as TOML, with every default filled in and every shape table spelt out.</summary>
internal static class ResolvedSweep
{
    public static string Text(IReadOnlyList<Map> maps)
    {
        var (m0, energy) = (Commonest(maps.Select(map => map.M0)), Commonest(maps.Select(map => map.Energy)));
        var lines = new List<string> { "[grid]", $"m0 = {m0}", $"energy = {energy}" };
        foreach (var map in maps)
        {
            lines.AddRange("", "[[map]]", $"name = \"{map.Name}\"", $"method = \"{map.Method.Name}\"");
            lines.AddRange(map.Method.Settings.Select(setting => $"{setting.Key} = {MethodDefinition.Literal(setting.Value)}"));
            lines.AddRange(new[] { ("m0", Literal(map.M0), m0), ("energy", Literal(map.Energy), energy) }
                .Where(axis => axis.Item2 != axis.Item3).Select(axis => $"{axis.Item1} = {axis.Item2}"));
            lines.Add($"refine = {map.Refine}");
        }

        return string.Join('\n', lines) + '\n';
    }

    /// <summary>Writes the sweep as a runnable file in its output folder.</summary>
    public static void Write(Sweep sweep, string folder) => AtomicFile.Write(PathIn(folder), Sealed(Text(sweep.Maps)));

    /// <summary>A file that hmf wrote and that nobody has edited since, or else the next free name.</summary>
    public static string PathIn(string folder) => Enumerable.Range(1, int.MaxValue)
        .Select(n => Path.Combine(folder, n == 1 ? "sweep.resolved.toml" : $"sweep.resolved.{n}.toml"))
        .First(path => !Path.Exists(path) || IsUnedited(path));

    private static bool IsUnedited(string path)
    {
        try
        {
            return new FileInfo(path) is { Exists: true, Length: <= 2 * TextFile.MaxBytes }
                && File.ReadAllText(path) is var text
                && text == Sealed(text[(text.IndexOf('\n', StringComparison.Ordinal) + 1)..]);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // Whoever has it locked may be editing it.
            return false;
        }
    }

    private static string Sealed(string body) =>
        $"# Written by hmf, with every default filled in. Checksum {Checksum(body)}\n{body}";

    private static string Checksum(string body) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(body)))[..16];

    private static string Commonest(IEnumerable<Axis> axes) => axes.CountBy(Literal).MaxBy(literal => literal.Value).Key;

    private static string Literal(Axis axis) => axis.Step is { } step
        ? $"{{ from = {GridPoint.Format(axis.Values[0])}, to = {GridPoint.Format(axis.Values[^1])}, step = {GridPoint.Format(step)} }}"
        : $"[{string.Join(", ", axis.Values.Select(GridPoint.Format))}]";
}
