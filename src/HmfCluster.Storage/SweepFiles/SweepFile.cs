using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Storage.SweepFiles;

/// <summary>The TOML file that describes a sweep.</summary>
internal static class SweepFile
{
    public const int MaxMaps = 64;
    public const int MaxMapPoints = 2_000_000;
    public const int MaxSweepPoints = 5_000_000;

    /// <summary>Keeps the resolved sweep, which spells every table out, within the limits of a file.</summary>
    public const int MaxTableRows = 65_536;

    /// <exception cref="InputException">Lists every fault of the file, each with its line.</exception>
    public static Sweep Read(string path, MethodCatalog catalog)
    {
        var faults = Faults.In(path);
        var root = TomlDocument.Parse(TextFile.Read(path), faults);
        var maps = root is null ? [] : ReadMaps(root, new(catalog, Path.GetDirectoryName(path) ?? ""), faults);
        faults.ThrowIfAny();
        return new(maps);
    }

    private static ImmutableArray<Map> ReadMaps(TomlValue.Table root, MethodReader methods, Faults faults)
    {
        root.RefuseKeysBut(["grid", "map"], "section", faults);
        if (root["grid"] is not (null or TomlValue.Table) and var notGrid)
            faults.Add(notGrid.Line, "grid must be one section, written [grid]");
        var grid = root["grid"] as TomlValue.Table ?? new(0);
        grid.RefuseKeysBut(["m0", "energy"], "[grid] key", faults);
        var (m0, energy) = (AxisOf(AxisReader.M0, grid, faults), AxisOf(AxisReader.Energy, grid, faults));

        var tables = MapSections(root["map"], faults);
        var names = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        var maps = ImmutableArray.CreateBuilder<Map>();
        var points = 0L;
        foreach (var table in tables)
        {
            var (name, method, refine) = (Name(table, names, faults), methods.Read(table, faults), Refine(table["refine"], faults));
            if ((m0(table), energy(table)) is not ({ } m0s, { } energies))
                continue;
            var count = (long)m0s.Count * energies.Count;
            points += count > MaxMapPoints ? 0 : count;
            if (count > MaxMapPoints)
                faults.Add(table.Line, $"this map has {count} points, over the limit of {MaxMapPoints}; use larger steps");
            if (!CanHalve(m0s, refine) || !CanHalve(energies, refine))
                faults.Add(table["refine"]!.Line, $"refine = {refine} would give coordinates over {GridPoint.MaxDecimals} decimals");
            if (method is not null)
                maps.Add(new(name, method, m0s, energies, refine));
        }

        if (points > MaxSweepPoints)
            faults.Add(0, $"the maps have {points} points together, over the limit of {MaxSweepPoints}; split the sweep");
        if (maps.SelectMany(map => map.Method.Tables).Sum(shape => shape.Table.Rows.Length) > MaxTableRows)
            faults.Add(0, $"the maps' shape tables are over the limit of {MaxTableRows} rows together; split the sweep");
        return maps.ToImmutable();
    }

    private static List<TomlValue.Table> MapSections(TomlValue? value, Faults faults)
    {
        switch (value)
        {
            case TomlValue.Array { Items.Count: > MaxMaps } many:
                faults.Add(0, $"the file has {many.Items.Count} maps, over the limit of {MaxMaps}; split the sweep");
                return [];
            case TomlValue.Array { Items.Count: > 0 } list when list.Items.TrueForAll(item => item is TomlValue.Table):
                return [.. list.Items.Cast<TomlValue.Table>()];
            case TomlValue.Table single:
                faults.Add(single.Line, "a map starts with [[map]], in double brackets");
                return [single];
            default:
                faults.Add(value?.Line ?? 0, "a sweep needs at least one [[map]] section; 'hmf init' writes an example");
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
            faults.Add(line, $"the name \"{name}\" is already used on line {taken[name]}; letter case does not tell files apart");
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

    private static bool CanHalve(Axis axis, int times) => times == 0
        || axis.Values.Zip(axis.Values.Skip(1))
            .All(gap => GridPoint.Decimals((gap.Second - gap.First) / (1 << times)) <= GridPoint.MaxDecimals);
}
