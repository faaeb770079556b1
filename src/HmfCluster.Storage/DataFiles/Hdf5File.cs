using System.Runtime.InteropServices;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;
using HmfCluster.Storage.Files;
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
        Describe(file, method.Name, method.Settings, method.NumericsVersion);
        file.Attributes["m0"] = GridPoint.ToDouble(point.M0);
        file.Attributes["energy"] = GridPoint.ToDouble(point.Energy);
        file.Attributes["status"] = trace.Result.Status.Word();
        file.Attributes["note"] = trace.Result.Note;
        foreach (var column in method.Kind.NumberColumns)
            file.Attributes[column.Name] = column.ValueIn(trace.Result) ?? double.NaN;
        file.Attributes["state_names"] = StateColumns.StateQuantity.Words.ToArray();
        if (trace.Window is var (from, to))
            file.Attributes["window"] = new[] { from, to };
        foreach (var column in trace.Series)
            series[column.Name] = column.Values.ToArray();
        foreach (var (index, snapshot) in trace.Snapshots.Index())
            snapshots[$"{index}"] = Group(snapshot);
        if (trace.State is { } state)
            file["state"] = Group(state);
        if (trace.Particles is var (theta, p))
            file["particles"] = new H5Group
            {
                ["theta"] = ImmutableCollectionsMarshal.AsArray(theta)!,
                ["p"] = ImmutableCollectionsMarshal.AsArray(p)!,
            };
        Save(path, file);
    }

    /// <summary>The arrays are indexed by m0, energy, and then each varied key.</summary>
    private static H5Group Group(MapStack stack)
    {
        var map = stack.Map;
        var keys = stack.Variation.Keys;

        var group = Columns(
            map.Method.Kind,
            stack.OnBaseGrid(),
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
        var rows = stack.Slices.SelectMany(slice => slice.TableRows).ToList();
        PointResult?[] results = [.. rows.Select(row => row.Result)];
        var group = Columns(stack.Map.Method.Kind, results, [results.Length]);
        group["m0"] = Doubles(rows.Select(row => row.Point.M0));
        group["energy"] = Doubles(rows.Select(row => row.Point.Energy));
        group["level"] = rows.Select(row => (byte)row.Halvings).ToArray();
        foreach (var (index, key) in stack.Variation.Keys.Index())
            group[key.Name] = Values(
                key,
                stack.Slices.SelectMany(slice =>
                    Enumerable.Repeat(slice.Map.Varied[index].Value, slice.TableRows.Length)
                )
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
        foreach (var column in kind.NumberColumns)
        {
            var values = Dataset(Array.ConvertAll(results, result => column.ValueIn(result) ?? double.NaN), shape);
            if (!column.Words.IsEmpty)
                values.Attributes["names"] = column.Words.ToArray();
            group[column.Name] = values;
        }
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

    private static double[] Doubles(IEnumerable<decimal> values) => [.. values.Select(GridPoint.ToDouble)];
}
