using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Tracing;
using HmfCluster.Sweeps;
using PureHDF;

namespace HmfCluster.Storage.DataFiles;

/// <summary>Maps and single points as HDF5, with their axes and settings. A missing number is NaN.</summary>
internal static class Hdf5File
{
    private static readonly ImmutableArray<(string Name, Func<PointResult, double?> Of)> Quantities =
        [("m_qss", r => r.MQss), ("m_std", r => r.MStd), ("error", r => r.Error), ("energy_drift", r => r.EnergyDrift)];

    public static void WriteMaps(string path, IEnumerable<MapResults> maps)
    {
        var file = new H5File();
        foreach (var results in maps)
        {
            var map = results.Map;
            var group = Columns([.. results.Rows.Where(row => row.Level == 0).Select(row => row.Result)], map.M0.Count, map.Energy.Count);
            (group["m0"], group["energy"]) = (Doubles(map.M0.Values), Doubles(map.Energy.Values));
            Describe(group, map.Method, results.NumericsVersion);
            group.Attributes["refine"] = map.Refine;
            if (map.Refine > 0)
                group["points"] = Points(results.Rows);
            file[map.Name] = group;
        }

        Save(path, file);
    }

    public static void WritePoint(string path, Method method, GridPoint point, PointTrace trace)
    {
        var (series, snapshots) = (new H5Group(), new H5Group());
        var file = new H5File { ["series"] = series, ["snapshots"] = snapshots };
        Describe(file, method, method.Kind.NumericsVersion);
        (file.Attributes["m0"], file.Attributes["energy"]) = (ToDouble(point.M0), ToDouble(point.Energy));
        (file.Attributes["status"], file.Attributes["note"]) = (trace.Result.Status.Word(), trace.Result.Note);
        foreach (var (name, of) in Quantities)
            file.Attributes[name] = of(trace.Result) ?? double.NaN;
        if (trace.Window is var (from, to))
            file.Attributes["window"] = new[] { from, to };
        foreach (var column in trace.Series)
            series[column.Name] = column.Values.ToArray();
        foreach (var (index, snapshot) in trace.Snapshots.Index())
            snapshots[$"{index}"] = Group(snapshot);
        Save(path, file);
    }

    private static H5Group Group(Snapshot snapshot)
    {
        var group = new H5Group
        {
            ["f"] = Dataset(snapshot.Density.ToArray(), snapshot.P.Centres.Length, snapshot.Theta.Centres.Length),
            Attributes = { ["t"] = snapshot.Time },
        };
        foreach (var (name, histogram) in new[] { ("theta", snapshot.Theta), ("p", snapshot.P), ("energy", snapshot.Energy) })
            (group[name], group[$"{name}_density"]) = (histogram.Centres.ToArray(), histogram.Density.ToArray());
        return group;
    }

    private static H5Group Points(ImmutableArray<MapRow> rows)
    {
        var group = Columns([.. rows.Select(row => row.Result)], rows.Length);
        (group["m0"], group["energy"]) = (Doubles(rows.Select(row => row.Point.M0)), Doubles(rows.Select(row => row.Point.Energy)));
        group["level"] = rows.Select(row => (byte)row.Level).ToArray();
        return group;
    }

    private static H5Group Columns(PointResult?[] results, params int[] shape)
    {
        var status = Dataset(Array.ConvertAll(results, MapTable.StatusCode), shape);
        status.Attributes["names"] = MapTable.Statuses.ToArray();
        var group = new H5Group { ["status"] = status };
        foreach (var (name, of) in Quantities)
            group[name] = Dataset(Array.ConvertAll(results, result => (result is null ? null : of(result)) ?? double.NaN), shape);
        return group;
    }

    private static void Describe(H5Group group, Method method, int numericsVersion)
    {
        var settings = method.Settings.Select(setting => $"\"{setting.Key}\": {MethodDefinition.Literal(setting.Value)}");
        (group.Attributes["method"], group.Attributes["settings"]) = (method.Name, $"{{{string.Join(", ", settings)}}}");
        group.Attributes["numerics_version"] = numericsVersion;
    }

    private static void Save(string path, H5File file)
    {
        file.Attributes["hmf_version"] = Product.Version;
        AtomicFile.Write(path, stream => file.Write(stream, new(PreferCompactDatasetLayout: false)));
    }

    private static H5Dataset Dataset<T>(T[] values, params int[] shape) => new(values, fileDims: [.. shape.Select(n => (ulong)n)]);

    private static double[] Doubles(IEnumerable<decimal> values) => [.. values.Select(ToDouble)];

    // At most 15 digits over a power of ten: one correctly rounded division, so it equals the number parsed from the CSV.
    private static double ToDouble(decimal coordinate) => (double)decimal.Truncate(coordinate * 1_000_000_000_000) / 1e12;
}
