using HmfCluster.Core.Methods;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;
using HmfCluster.Sweeps.Transitions;

namespace HmfCluster.Storage.SweepFiles;

/// <summary>Reads a map's <c>locate</c> and <c>locate_within</c>.</summary>
internal static class LocateReader
{
    private const double Narrowest = 1e-12;
    private const double Widest = 1e12;

    /// <summary>Null if it has none, or a fault.</summary>
    public static Locate? Read(TomlValue.Table map, Variation variation, Axis m0, Axis energy, Faults faults)
    {
        var width = map[Locate.WithinKey];
        if (map[Locate.Key] is not { } given)
        {
            if (width is not null)
                faults.Add(width.Line, $"{Locate.WithinKey} has no effect without {Locate.Key}");
            return null;
        }

        var before = faults.Count;
        if (width is not (null or TomlValue.Number { Value: >= Narrowest and <= Widest }))
            faults.Add(width.Line, $"{Locate.WithinKey} must be a width from 1e-12 up, not {width.Shown}");

        string[] directions = [Locate.Energy, Locate.M0, .. variation.ColumnNames];
        var along = Array.Find(directions, name => given is TomlValue.Text text && Names.Match(name, text.Value));
        var problem = along switch
        {
            null =>
                $"must be one of {string.Join(", ", directions)}, in quotes, not {given.Shown}. A key must be in vary",
            Locate.Energy => ProblemOf(energy.Count, along),
            Locate.M0 => ProblemOf(m0.Count, along),
            _ => ProblemOf(variation.Keys[variation.AxisOf(along)], along),
        };
        if (problem is not null)
            faults.Add(given.Line, $"{Locate.Key} {problem}");
        return faults.Count > before ? null : new(along!, (decimal?)(width as TomlValue.Number)?.Value);
    }

    private static string? ProblemOf(int count, string along) =>
        count < 2 ? $"needs at least two values of {along} to search between" : null;

    private static string? ProblemOf(VariedKey axis, string along)
    {
        var columns = axis
            .Values.SelectMany(value => value.With(axis.Name))
            .ToLookup(one => one.Key, one => one.Value.Number);
        if (columns.FirstOrDefault(column => column.Contains(null)) is { } ofWords)
            return $"needs numbers to search between, which {ofWords.Key} does not have";
        return columns[along].Distinct().Count() < axis.Values.Length
            ? $"needs a value of {along} of its own in each slice"
            : ProblemOf(axis.Values.Length, along);
    }
}
