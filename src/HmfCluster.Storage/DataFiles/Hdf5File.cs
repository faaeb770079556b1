using System.Diagnostics;
using System.Reflection;
using System.Runtime.ExceptionServices;
using HmfCluster.Storage.Files;
using HmfCluster.Sweeps;
using PureHDF;

namespace HmfCluster.Storage.DataFiles;

/// <summary>Maps as HDF5, with their axes and settings. A missing number is NaN.</summary>
internal static class Hdf5File
{
    public static void WriteMaps(string path, IEnumerable<MapStack> maps)
    {
        var file = new H5File();
        foreach (var map in maps)
            file[map.Name] = Group(map);
        Save(path, file);
    }

    /// <summary>The arrays are indexed by m0, energy, and then each varied key.</summary>
    private static H5Group Group(MapStack stack)
    {
        var data = Dataset.OnGrid(stack);
        var group = Group(data);
        group.Attributes["axes"] = data.Axes.Select(axis => axis.Name).ToArray();
        if (data.Series is { } series)
            Add(group, series, data.Axes);
        if (stack.Map is { Refine: 0, Locate: null })
            return group;

        // Every row of the map's table, refined and located ones too.
        var points = Group(Dataset.Table(stack));
        points["level"] = stack.TableRows.Select(row => (byte)row.Halvings).ToArray();
        group["points"] = points;
        return group;
    }

    private static void Add(H5Group group, SeriesOnGrid series, ImmutableArray<Variable> axes)
    {
        int[] shape = [.. axes.Select(axis => axis.Length), series.Times.Length];
        var values = new float[shape.Aggregate((a, b) => a * b)];
        foreach (var (place, value) in series.M.Index())
            values[place] = value;
        var m = Shaped(values, shape);
        m.Attributes["axes"] = axes.Select(axis => axis.Name).Append(SeriesOnGrid.TimeName).ToArray();
        group[SeriesOnGrid.TimeName] = series.Times;
        group[SeriesOnGrid.Name] = m;
    }

    /// <summary>Without the notes, which would be most of the file.</summary>
    private static H5Group Group(Dataset data)
    {
        var group = new H5Group();
        Describe(group, data);
        foreach (var axis in data.Axes)
            group[axis.Name] = Values(axis);
        foreach (var column in data.Columns.Where(column => column.Name != Dataset.Note))
        {
            var values = Values(column);
            var array = Shaped(
                values,
                data.Axes.IsEmpty ? [values.Length] : [.. data.Axes.Select(axis => axis.Length)]
            );
            if (((column as Variable.Codes)?.Words ?? (column as Variable.Numbers)?.Words) is { IsEmpty: false } words)
                array.Attributes["names"] = words.ToArray();
            group[column.Name] = array;
        }

        return group;
    }

    public static Array Values(Variable variable) =>
        variable switch
        {
            Variable.Numbers numbers => numbers.OrNaN.ToArray(),
            Variable.Coordinates exact => exact.AsDoubles.ToArray(),
            Variable.Codes codes => codes.Values.ToArray(),
            Variable.Texts texts => texts.Values.ToArray(),
            _ => throw new UnreachableException(),
        };

    public static void Describe(H5Group group, Dataset data)
    {
        foreach (var (name, value) in data.Attributes)
            group.Attributes[name] = value;
    }

    public static void Save(string path, H5File file)
    {
        file.Attributes["hmf_version"] = Product.Version;
        AtomicFile.Write(path, stream => Encode(file, stream));
    }

    public static H5Dataset Shaped(Array values, params int[] shape) =>
        new(values, fileDims: [.. shape.Select(n => (ulong)n)]);

    /// <summary>The library writes through reflection, which wraps a fault of the disk.</summary>
    private static void Encode(H5File file, Stream stream)
    {
        try
        {
            file.Write(stream, new(PreferCompactDatasetLayout: false));
        }
        catch (TargetInvocationException e)
        {
            ExceptionDispatchInfo.Throw(e.GetBaseException());
        }
    }
}
