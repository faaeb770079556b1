using System.Globalization;
using HmfCluster.Core;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using HmfCluster.Core.NBody;
using HmfCluster.Core.Physics;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Storage.Files;
using HmfCluster.Storage.ParticleFiles;
using HmfCluster.Sweeps.Transitions;

namespace HmfCluster.Storage.SweepFiles;

/// <summary>One point of one method, given on the command line by the keys of a [[map]].</summary>
internal sealed record PointRequest(Method Method, GridPoint Point)
{
    public const string NoM0 = "family = \"equilibrium\" takes no m0, as the energy fixes it";

    /// <summary>What was changed in reading it, for the log.</summary>
    public ImmutableArray<string> Remarks { get; init; } = [];

    /// <summary>Those that it has read.</summary>
    public ImmutableArray<string> Files { get; init; } = [];

    /// <param name="pairs">
    /// KEY=VALUE, each with the option that gave it. A value that is not TOML is text, as shells strip quotes.
    /// </param>
    /// <param name="catalog">The known methods.</param>
    /// <param name="particles">The path of the user's own, which then give m0 and the energy.</param>
    /// <exception cref="InputException">Lists every fault, each with its option.</exception>
    public static PointRequest Read(
        IReadOnlyList<(string Option, string Pair)> pairs,
        MethodCatalog catalog,
        string? particles = null
    )
    {
        var faults = new Faults(line => line > 0 ? TextFile.Excerpt(pairs[line - 1].Option) : "hmf point");
        var map = new TomlValue.Table(0);
        foreach (var (index, (_, pair)) in pairs.Index())
        {
            if (pair.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, { Length: > 0 } text])
                faults.Add(index + 1, "expected KEY=VALUE, such as t_max=400");
            else if (Value(text, index + 1, faults) is { } value && !map.Entries.TryAdd(key, value))
                faults.Add(index + 1, $"{key} is given twice");
        }

        foreach (var key in (string[])(particles is null ? [] : ["m0", "energy"]))
        {
            if (!map.Entries.TryAdd(key, new TomlValue.Number(0, 0, "0")))
                faults.Add(map[key]!.Line, $"with --from, {key} is measured from the particles; leave it out");
        }

        var (method, point) = Resolve(
            map,
            faults,
            spell: key => $"--{key}",
            readMethod: () => new MethodReader(catalog, "").Read(map, faults).Slices.FirstOrDefault(),
            hasOwnParticles: particles is not null
        );
        var request = particles is null ? new(method, point) { Remarks = faults.Remarks } : From(particles, method);
        return request with { Files = [.. TablePaths(map).Append(particles).OfType<string>()] };
    }

    /// <summary>The request that these keys make.</summary>
    /// <param name="map">The keys.</param>
    /// <param name="faults">Those found so far.</param>
    /// <param name="spell">Names a key as the user would give it.</param>
    /// <param name="readMethod">Builds the method from the keys, or adds its faults.</param>
    /// <param name="hasOwnParticles">Whether m0 only holds a place.</param>
    /// <exception cref="InputException">Lists every fault.</exception>
    public static PointRequest Resolve(
        TomlValue.Table map,
        Faults faults,
        Func<string, string> spell,
        Func<Method?> readMethod,
        bool hasOwnParticles = false
    )
    {
        if (!hasOwnParticles && IsThermal(map) && !map.Entries.TryAdd("m0", new TomlValue.Number(0, 0, "0")))
            faults.Add(map["m0"]!.Line, NoM0);
        foreach (var key in ((string[])["method", "m0", "energy"]).Where(key => map[key] is null))
            faults.Add(0, $"{spell(key)} is required");
        if (map.Entries.Remove("vary", out var vary))
            faults.Add(vary.Line, "vary needs a sweep file; one point takes one value of each key");
        if ((map[Locate.Key] ?? map[Locate.WithinKey]) is { } locate)
            faults.Add(locate.Line, $"{Locate.Key} needs a sweep file, with a line of points to search");
        var method = map["method"] is null ? null : readMethod();
        var m0 = AxisReader.M0.Coordinate(map["m0"], "m0", faults);
        var energy = AxisReader.Energy.Coordinate(map["energy"], "energy", faults);
        faults.ThrowIfAny();
        return new(method!, new(m0!.Value, energy!.Value));
    }

    /// <summary>The files that these keys name.</summary>
    public static IEnumerable<string> TablePaths(TomlValue.Table map) =>
        map.Entries.Select(entry => new SettingConverter("").TablePath(entry.Key, entry.Value)).OfType<string>();

    public static bool IsThermal(TomlValue.Table map) =>
        map["family"] is TomlValue.Text family && Names.Match(ThermalStart.Name, family.Value);

    /// <summary>The value of --m0 or --energy by itself.</summary>
    public static decimal Coordinate(AxisReader axis, string text)
    {
        var faults = new Faults(_ => $"--{axis.Key}");
        var coordinate = axis.Coordinate(Value(text.Length > 0 ? text : "''", 1, faults), axis.Key, faults);
        faults.ThrowIfAny();
        return coordinate!.Value;
    }

    private static PointRequest From(string path, Method method)
    {
        void Check(Sample? sample)
        {
            if (OwnParticles.Problems(method, sample).ToList() is [_, ..] problems)
                throw new InputException(problems.Select(problem => $"--from {path}: {problem}"));
        }

        // The keys first, as a large file takes seconds.
        Check(sample: null);
        List<string> remarks = [];
        var file = new ParticleFile(path, remark => remarks.Add($"{path}: {remark}"));
        var sample = file.Read();
        Check(sample);

        static string Forces(IEnumerable<(string Key, Setting Value)> settings) =>
            MethodDefinition.Literal(settings.Where(setting => Model.Keys.Contains(setting.Key)));
        if (
            file.IsArchive
            && PointArchive.SettingsIn(path) is { } earlier
            && Forces(earlier) != Forces(method.Settings)
        )
            remarks.Add(
                $"{path} was run with {Forces(earlier)}, "
                    + $"and this run has {Forces(method.Settings)}; --set gives a key again"
            );
        var (following, point) = method.From(sample);
        return new(following, point) { Remarks = [.. remarks] };
    }

    private static TomlValue? Value(string text, int line, Faults faults)
    {
        // Wider than TOML, which refuses .5 and 1.
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            return new TomlValue.Number(line, number, text);
        var syntax = new Faults(_ => "");
        var parsed = TomlDocument.Parse($"value = {text}", syntax);
        if (syntax.Count == 0 && parsed is { Entries.Count: 1 } && parsed["value"] is { } value)
            return value with { Line = line };
        if (text[0] is not ('[' or '{' or '"' or '\''))
            return new TomlValue.Text(line, text);
        faults.Add(line, "this is not a TOML value; write a list as \"damping=[0.1, 0.03]\", with decimal points");
        return null;
    }
}
