using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Transitions;

namespace HmfCluster.Storage.SweepFiles;

/// <summary>Builds the methods of a map from its keys, and puts each fault on its line.</summary>
/// <param name="catalog">The known methods.</param>
/// <param name="folder">Where relative paths of shape tables start.</param>
internal sealed class MethodReader(MethodCatalog catalog, string folder)
{
    /// <summary>A range of bad values has a fault for each, and a few say enough.</summary>
    private const int MostFaultySlices = 3;

    private readonly SettingConverter converter = new(folder);

    /// <summary>The keys of a map that are not its method's.</summary>
    public static ImmutableArray<string> MapKeys { get; } =
    ["name", "method", "m0", "energy", "refine", "vary", VaryReader.TogetherKey, Locate.Key, Locate.WithinKey];

    /// <summary>The method of each slice: just one if the map varies no key, and none if it has a fault.</summary>
    public (Variation Variation, ImmutableArray<Method> Slices) Read(TomlValue.Table map, Faults faults)
    {
        var before = faults.Count;
        var kind = catalog.Kinds.FirstOrDefault(known =>
            map["method"] is TomlValue.Text text && Names.Match(known.Name, text.Value)
        );
        var variation = new Variation(
            [.. FixedSettings(map, faults)],
            new VaryReader(converter, kind, faults).Read(map)
        );
        if (map["method"] is not TomlValue.Text name)
        {
            ExplainMissingMethod(map, faults);
            return (Variation.None, []);
        }

        var slices = Build(name.Value, variation, map, faults);
        foreach (var remark in slices.SelectMany(method => method.Remarks).Distinct())
            faults.Remark(map.Line, remark);
        return (variation.IsNone ? Variation.None : variation, faults.Count == before ? slices : []);
    }

    private static IEnumerable<KeyValuePair<string, TomlValue>> KeysOfMethod(TomlValue.Table map) =>
        map.Entries.Where(entry => !MapKeys.Contains(entry.Key, StringComparer.OrdinalIgnoreCase));

    private IEnumerable<(string Key, Setting Value)> FixedSettings(TomlValue.Table map, Faults faults) =>
        from entry in KeysOfMethod(map)
        let setting = converter.Convert(entry.Key, entry.Value, faults)
        where setting is not null
        select (entry.Key.ToLowerInvariant(), setting);

    private ImmutableArray<Method> Build(string name, Variation variation, TomlValue.Table map, Faults faults)
    {
        var line = (map["vary"] ?? map).Line;
        if (variation.SliceCount > SweepLimits.MaxDefinitions)
        {
            faults.Add(
                line,
                FormattableString.Invariant(
                    $"vary makes {variation.SliceCount:0} combinations, over the limit of {SweepLimits.MaxDefinitions}"
                )
            );
            return [];
        }

        var methods = ImmutableArray.CreateBuilder<Method>();
        var faultySlices = 0;
        foreach (var built in variation.Build(catalog, name, MapKeys))
        {
            foreach (var error in built.Errors)
                Report(error, map, faults);
            if (built.Method is null && ++faultySlices == MostFaultySlices)
                break;
            if (built.Method is not { } method)
                continue;

            // The first is enough to see that the rest would not fit in memory.
            if (methods.Count == 0 && SweepLimits.ProblemOfSlices(method, variation.SliceCount) is { } problem)
            {
                faults.Add(line, problem);
                break;
            }

            methods.Add(method);
        }

        return methods.ToImmutable();
    }

    private void Report(SettingError error, TomlValue.Table map, Faults faults)
    {
        var value = map[error.Key] ?? (map["vary"] as TomlValue.Table)?[error.Key];
        var path = converter.TablePath(error.Key, value);
        faults.Add((value ?? map).Line, path is null ? error.Message : $"{path}: {error.Message}");
    }

    /// <summary>A key whose value is a method's name is probably <c>method</c>, misspelt.</summary>
    private void ExplainMissingMethod(TomlValue.Table map, Faults faults)
    {
        var names = catalog.Kinds.Select(kind => kind.Name).ToList();
        faults.Add((map["method"] ?? map).Line, $"a map needs method = \"...\", one of {string.Join(", ", names)}");
        foreach (var (key, value) in KeysOfMethod(map))
        {
            if (value is TomlValue.Text text && names.Exists(name => Names.Match(name, text.Value)))
                faults.Add(value.Line, Names.Unknown("key", key, ["method"]));
        }
    }
}
