using HmfCluster.Core;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Files;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Storage.SweepFiles;

/// <summary>The TOML file that describes a sweep.</summary>
internal static class SweepFile
{
    /// <exception cref="InputException">Lists every fault of the file, each with its line.</exception>
    public static Sweep Read(string path, MethodCatalog catalog) =>
        Parse(TextFile.Read(path), path, catalog) with
        {
            Edited = File.GetLastWriteTimeUtc(path),
        };

    /// <summary>The same for a text that has this path, or would have.</summary>
    public static Sweep Parse(string text, string path, MethodCatalog catalog)
    {
        var faults = Faults.In(path);
        var root = TomlDocument.Parse(text, faults);
        var maps = root is null ? [] : ReadMaps(root, new(catalog, Path.GetDirectoryName(path) ?? ""), faults);
        faults.ThrowIfAny();
        return new(maps) { Remarks = faults.Remarks };
    }

    private static ImmutableArray<Map> ReadMaps(TomlValue.Table root, MethodReader methods, Faults faults)
    {
        root.RefuseKeysBut(["grid", "map"], "section", faults);
        if (root["grid"] is { } given and not TomlValue.Table)
            faults.Add(given.Line, "grid must be one section, written [grid]");
        var grid = root["grid"] as TomlValue.Table ?? new(0);
        grid.RefuseKeysBut(["m0", "energy"], "[grid] key", faults);
        var m0Of = AxisOf(AxisReader.M0, grid, faults);
        var energyOf = AxisOf(AxisReader.Energy, grid, faults);

        var names = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        var maps = new List<Map>();
        foreach (var table in MapSections(root["map"], faults))
        {
            var name = Name(table, names, faults);
            var (variation, slices) = methods.Read(table, faults);
            var refine = Refine(table["refine"], faults);
            var m0 = TakesM0(table, slices, faults) ? m0Of(table) : Axis.FromValues(ThermalStart.NoM0);
            var energy = energyOf(table);
            if (m0 is null || energy is null)
                continue;

            CheckGrid(table, m0, energy, refine, faults);
            var locate = slices.IsEmpty ? null : LocateReader.Read(table, variation, m0, energy, faults);
            maps.AddRange(
                slices.Select(
                    (method, slice) =>
                        new Map(name, method, m0, energy, refine)
                        {
                            Variation = variation,
                            Slice = slice,
                            Locate = locate,
                        }
                )
            );
            if (maps.Count > SweepLimits.MaxDefinitions)
                break;
        }

        foreach (var problem in SweepLimits.Problems(maps))
            faults.Add(0, problem);
        return [.. maps];
    }

    /// <summary>A map of thermal states leaves the grid's m0 to the others.</summary>
    private static bool TakesM0(TomlValue.Table map, ImmutableArray<Method> slices, Faults faults)
    {
        if (!PointRequest.IsThermal(map) && slices.All(method => method.TakesM0))
            return true;
        if (map["m0"] is { } given)
            faults.Add(given.Line, PointRequest.NoM0);
        if (slices.Any(method => method.TakesM0))
            faults.Add(map.Line, $"{PointRequest.NoM0}, so it needs a [[map]] of its own beside other families");
        return false;
    }

    private static void CheckGrid(TomlValue.Table map, Axis m0, Axis energy, int refine, Faults faults)
    {
        var count = (long)m0.Count * energy.Count;
        if (count > SweepLimits.MaxMapPoints)
            faults.Add(
                map.Line,
                $"this map has {count} points, over the limit of {SweepLimits.MaxMapPoints}; use larger steps"
            );
        if (!m0.CanBeHalved(refine) || !energy.CanBeHalved(refine))
            faults.Add(
                map["refine"]!.Line,
                $"refine = {refine} would give points that differ only after {GridPoint.MaxDecimals} decimals"
            );
    }

    private static List<TomlValue.Table> MapSections(TomlValue? value, Faults faults)
    {
        switch (value)
        {
            case TomlValue.Array { Items.Count: > SweepLimits.MaxMaps } many:
                faults.Add(
                    0,
                    $"the file has {many.Items.Count} maps, over the limit of {SweepLimits.MaxMaps}; split the sweep"
                );
                return [];
            case TomlValue.Array { Items.Count: > 0 } list when list.Items.TrueForAll(item => item is TomlValue.Table):
                return [.. list.Items.Cast<TomlValue.Table>()];
            case TomlValue.Table single:
                faults.Add(single.Line, "a map starts with [[map]], in double brackets");
                return [single];
            default:
                faults.Add(
                    value?.Line ?? 0,
                    "a sweep needs at least one [[map]] section; 'hmf init' writes an example"
                );
                return [];
        }
    }

    /// <summary>Reads the grid's axis once, and returns what finds a map's axis: its own, or else that one.</summary>
    private static Func<TomlValue.Table, Axis?> AxisOf(AxisReader reader, TomlValue.Table grid, Faults faults)
    {
        var shared = grid[reader.Key] is { } value ? reader.Read(value, faults) : null;
        return map =>
        {
            if ((map[reader.Key] ?? grid[reader.Key]) is null)
                faults.Add(map.Line, $"this map has no {reader.Key}; give it here or in [grid]");
            return map[reader.Key] is { } own ? reader.Read(own, faults) : shared;
        };
    }

    private static string Name(TomlValue.Table map, Dictionary<string, int> taken, Faults faults)
    {
        if (map["name"] is not TomlValue.Text(var line, var typed))
        {
            faults.Add((map["name"] ?? map).Line, "a map needs name = \"...\", which names its files");
            return "";
        }

        // Some systems store é as e and an accent, and take the two spellings for one file.
        var name = Accents.Join(typed);
        if (MapName.Problem(name) is { } problem)
            faults.Add(line, $"the name \"{TextFile.Excerpt(name)}\" {problem}");
        else if (!taken.TryAdd(name, line))
            faults.Add(
                line,
                $"the name \"{name}\" is already used on line {taken[name]}; letter case does not tell files apart"
            );
        return name;
    }

    private static int Refine(TomlValue? value, Faults faults)
    {
        if (value is TomlValue.Number { Value: >= 0 and <= Map.MaxRefine } number && double.IsInteger(number.Value))
            return (int)number.Value;
        if (value is not null)
            faults.Add(value.Line, $"refine must be a whole number from 0 to {Map.MaxRefine}, not {value.Shown}");
        return 0;
    }
}
