using System.IO.Compression;
using System.Runtime.InteropServices;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Comparison;

namespace HmfCluster.Reports.Html;

/// <summary>A map as report.js reads it. Each column is a deflated array, with a value for every row of the map.</summary>
internal sealed record PackedMap(
    string Name, string Method, int Numerics, int Refine, PackedMap.Line M0, PackedMap.Line Energy,
    IEnumerable<string> Options, IEnumerable<string> Notes, Dictionary<string, byte[]> Columns)
{
    public static PackedMap Of(MapResults results)
    {
        var (map, rows, lattice) = (results.Map, results.Rows, Lattice.Of(results.Map));
        var places = rows.Select(row => lattice.Locate(row.Point)).ToArray();
        var notes = rows.Select(row => row.Result?.Note ?? "").Distinct().Index().ToDictionary(note => note.Item, note => note.Index);
        return new(
            map.Name, map.Method.Name, results.NumericsVersion, map.Refine,
            new(map.M0.Values, lattice.Extent(map.M0).To), new(map.Energy.Values, lattice.Extent(map.Energy).To),
            map.Method.Settings.Select(setting => Option(map, setting.Key, setting.Value)),
            notes.OrderBy(note => note.Value).Select(note => note.Key),
            new()
            {
                ["i"] = Pack(places.Select(place => place.I)),
                ["j"] = Pack(places.Select(place => place.J)),
                ["value"] = Pack(rows.Select(row => (float)(row.Result?.MQss ?? double.NaN))),
                ["error"] = Pack(rows.Select(row => (float)(row.Result?.Error ?? double.NaN))),
                ["status"] = Pack(rows.Select(row => MapTable.StatusCode(row.Result))),
                ["undecided"] = Pack(rows.Select(row => Phases.IsUndecided(row.Result))),
                ["note"] = Pack(rows.Select(row => notes[row.Result?.Note ?? ""])),
            });
    }

    /// <summary>Double quotes with none inside mean the same in bash, PowerShell and cmd.</summary>
    private static string Option(Map map, string key, Setting value) => value switch
    {
        Setting.Text text => key == "family" ? $"--family {text.Value}" : $"--set {key}={text.Value}",
        Setting.Table => $"--set \"{key}={ShapeFiles.PathOf(map, key)}\"",
        Setting.Numbers => $"--set \"{key}={MethodDefinition.Literal(value)}\"",
        _ => $"--set {key}={MethodDefinition.Literal(value)}",
    };

    private static byte[] Pack<T>(IEnumerable<T> values) where T : unmanaged
    {
        using var packed = new MemoryStream();
        using (var deflate = new ZLibStream(packed, CompressionLevel.Optimal))
            deflate.Write(MemoryMarshal.AsBytes(values.ToArray().AsSpan()));
        return packed.ToArray();
    }

    /// <summary>An axis: its base values, and the upper edge of its last cell.</summary>
    internal sealed record Line(ImmutableArray<decimal> Values, double End);
}
