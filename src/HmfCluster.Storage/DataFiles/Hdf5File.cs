using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Tracing;
using HmfCluster.Sweeps;
using PureHDF;

namespace HmfCluster.Storage.DataFiles;

/// <summary>Maps and single points as HDF5, with their axes and settings. A missing number is NaN.</summary>
internal static class Hdf5File
{
    public static void WriteMaps(string path, IEnumerable<MapStack> maps)
    {
        var file = new H5File();
        foreach (var map in maps)
            file[map.Name] = Group(map);
        Save(path, file);
    }

    public static void WritePoint(string path, Method method, GridPoint point, PointTrace trace)
    {
        var series = new H5Group();
        var snapshots = new H5Group();
        var file = new H5File { ["series"] = series, ["snapshots"] = snapshots };
        Describe(file, method.Name, method.Settings, method.Kind.NumericsVersion);
        file.Attributes["m0"] = ToDouble(point.M0);
        file.Attributes["energy"] = ToDouble(point.Energy);
        file.Attributes["status"] = trace.Result.Status.Word();
        file.Attributes["note"] = trace.Result.Note;
        foreach (var (name, of) in Quantities(method.Kind))
            file.Attributes[name] = of(trace.Result) ?? double.NaN;
        if (trace.Window is var (from, to))
            file.Attributes["window"] = new[] { from, to };
        foreach (var column in trace.Series)
            series[column.Name] = column.Values.ToArray();
        foreach (var (index, snapshot) in trace.Snapshots.Index())
            snapshots[$"{index}"] = Group(snapshot);
        Save(path, file);
    }

    private static IEnumerable<(string Name, Func<PointResult, double?> Of)> Quantities(MethodKind kind)
    {
        yield return ("m_qss", result => result.MQss);
        yield return ("m_std", result => result.MStd);
        yield return ("error", result => result.Error);
        yield return ("energy_drift", result => result.EnergyDrift);
        foreach (var column in kind.OwnColumns)
            yield return (column, result => result.Column(column));
    }

    /// <summary>The arrays are indexed by m0, energy, and then each varied key.</summary>
    private static H5Group Group(MapStack stack)
    {
        var map = stack.Map;
        var keys = stack.Variation.Keys;
        var results = new PointResult?[map.BaseCount * stack.Slices.Length];
        foreach (var slice in stack.Slices)
        {
            foreach (var (place, row) in slice.Rows.Where(row => row.Level == 0).Index())
                results[place * stack.Slices.Length + slice.Map.Slice] = row.Result;
        }

        var group = Columns(
            map.Method.Kind,
            results,
            [map.M0.Count, map.Energy.Count, .. keys.Select(key => key.Values.Length)]
        );
        group["m0"] = Doubles(map.M0.Values);
        group["energy"] = Doubles(map.Energy.Values);
        foreach (var key in keys)
            group[key.Name] = Values(key, key.Values);
        Describe(group, map.Method.Name, stack.SharedSettings, stack.Slices[0].NumericsVersion);
        group.Attributes["refine"] = map.Refine;
        group.Attributes["axes"] = (string[])["m0", "energy", .. stack.Variation.KeyNames];
        if (map.Refine > 0)
            group["points"] = Points(stack);
        return group;
    }

    private static H5Group Group(Snapshot snapshot)
    {
        var group = new H5Group
        {
            ["f"] = Dataset(snapshot.Density.ToArray(), snapshot.P.Centres.Length, snapshot.Theta.Centres.Length),
            Attributes = { ["t"] = snapshot.Time },
        };
        (string, Histogram)[] histograms = [("theta", snapshot.Theta), ("p", snapshot.P), ("energy", snapshot.Energy)];
        foreach (var (name, histogram) in histograms)
        {
            group[name] = histogram.Centres.ToArray();
            group[$"{name}_density"] = histogram.Density.ToArray();
        }

        return group;
    }

    /// <summary>Every row of the map's table, refined ones too.</summary>
    private static H5Group Points(MapStack stack)
    {
        PointResult?[] results = [.. stack.Rows.Select(row => row.Result)];
        var group = Columns(stack.Map.Method.Kind, results, [results.Length]);
        group["m0"] = Doubles(stack.Rows.Select(row => row.Point.M0));
        group["energy"] = Doubles(stack.Rows.Select(row => row.Point.Energy));
        group["level"] = stack.Rows.Select(row => (byte)row.Level).ToArray();
        foreach (var (index, key) in stack.Variation.Keys.Index())
            group[key.Name] = Values(
                key,
                stack.Slices.SelectMany(slice => Enumerable.Repeat(slice.Map.Varied[index].Value, slice.Rows.Length))
            );
        return group;
    }

    /// <summary>Numbers if the key has only those, and else their labels.</summary>
    private static Array Values(VariedKey key, IEnumerable<VariedValue> values) =>
        key.IsNumeric
            ? values.Select(value => value.Number ?? double.NaN).ToArray()
            : values.Select(value => value.Label).ToArray();

    private static H5Group Columns(MethodKind kind, PointResult?[] results, int[] shape)
    {
        var status = Dataset(Array.ConvertAll(results, MapTable.StatusCode), shape);
        status.Attributes["names"] = MapTable.Statuses.ToArray();
        var group = new H5Group { ["status"] = status };
        foreach (var (name, of) in Quantities(kind))
            group[name] = Dataset(
                Array.ConvertAll(results, result => (result is null ? null : of(result)) ?? double.NaN),
                shape
            );
        return group;
    }

    private static void Describe(
        H5Group group,
        string method,
        IEnumerable<(string Key, Setting Value)> settings,
        int numericsVersion
    )
    {
        group.Attributes["method"] = method;
        group.Attributes["settings"] = MethodDefinition.Literal(settings);
        group.Attributes["numerics_version"] = numericsVersion;
    }

    private static void Save(string path, H5File file)
    {
        file.Attributes["hmf_version"] = Product.Version;
        AtomicFile.Write(path, stream => file.Write(stream, new(PreferCompactDatasetLayout: false)));
    }

    private static H5Dataset Dataset<T>(T[] values, params int[] shape) =>
        new(values, fileDims: [.. shape.Select(n => (ulong)n)]);

    private static double[] Doubles(IEnumerable<decimal> values) => [.. values.Select(ToDouble)];

    // At most 15 digits over a power of ten: one correctly rounded division, so it equals the number parsed from the
    // CSV.
    private static double ToDouble(decimal coordinate) =>
        (double)decimal.Truncate(coordinate * 1_000_000_000_000) / 1e12;
}
