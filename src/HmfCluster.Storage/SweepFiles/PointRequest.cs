using System.Globalization;
using HmfCluster.Core;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Files;

namespace HmfCluster.Storage.SweepFiles;

/// <summary>One point of one method, given on the command line by the keys of a [[map]].</summary>
internal sealed record PointRequest(Method Method, GridPoint Point)
{
    public const string NoM0 = "family = \"equilibrium\" takes no m0, as the energy fixes it";

    /// <summary>What was changed in reading it, for the log.</summary>
    public ImmutableArray<string> Remarks { get; init; } = [];

    /// <param name="pairs">
    /// KEY=VALUE, each with the option that gave it. A value that is not TOML is text, as shells strip quotes.
    /// </param>
    /// <param name="catalog">The known methods.</param>
    /// <exception cref="InputException">Lists every fault, each with its option.</exception>
    public static PointRequest Read(IReadOnlyList<(string Option, string Pair)> pairs, MethodCatalog catalog)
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

        if (IsThermal(map) && !map.Entries.TryAdd("m0", new TomlValue.Number(0, 0, "0")))
            faults.Add(map["m0"]!.Line, NoM0);
        foreach (var key in ((string[])["method", "m0", "energy"]).Where(key => map[key] is null))
            faults.Add(0, $"--{key} is required");
        if (map.Entries.Remove("vary", out var vary))
            faults.Add(vary.Line, "vary needs a sweep file; one point takes one value of each key");
        var methods = map["method"] is null ? [] : new MethodReader(catalog, "").Read(map, faults).Slices;
        var m0 = AxisReader.M0.Coordinate(map["m0"], "m0", faults);
        var energy = AxisReader.Energy.Coordinate(map["energy"], "energy", faults);
        faults.ThrowIfAny();
        return new(methods[0], new(m0!.Value, energy!.Value)) { Remarks = faults.Remarks };
    }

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
