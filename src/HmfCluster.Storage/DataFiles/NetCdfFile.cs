using System.Text;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Files;
using HmfCluster.Sweeps;

namespace HmfCluster.Storage.DataFiles;

/// <summary>A map's base grid as netCDF: a variable for each column, over m0, energy and each varied key.</summary>
internal static class NetCdfFile
{
    /// <summary>−1, as netCDF's bytes are signed.</summary>
    private const byte NoCode = byte.MaxValue;

    public static string FileName(string map) => $"{map}.nc";

    public static void Write(string folder, MapStack stack)
    {
        var map = stack.Map;
        var results = stack.OnBaseGrid();
        NetCdfVariable[] coordinates =
        [
            Coordinate("m0", [.. map.M0.Values.Select(GridPoint.ToDouble)]),
            Coordinate("energy", [.. map.Energy.Values.Select(GridPoint.ToDouble)]),
            .. stack.Variation.Keys.Select(Coordinate),
        ];
        ImmutableArray<NetCdfDimension> grid = [.. coordinates.Select(coordinate => coordinate.Dimensions[0])];
        NetCdfVariable[] variables =
        [
            .. coordinates,
            .. map.Method.Kind.NumberColumns.Select(column => Variable(column, grid, results)),
            Codes("status", grid, MapTable.Statuses, Array.ConvertAll(results, MapTable.StatusCode)),
            Texts("note", grid, Array.ConvertAll(results, result => result?.Note ?? "")),
        ];
        (string, object)[] attributes =
        [
            ("title", map.Name),
            ("method", map.Method.Name),
            ("settings", MethodDefinition.Literal(stack.SharedSettings)),
            ("numerics_version", stack.Slices[0].NumericsVersion),
            ("refine", map.Refine),
            ("hmf_version", Product.Version),
        ];
        AtomicFile.Write(Path.Combine(folder, FileName(map.Name)), stream =>
            ClassicNetCdf.Write(stream, attributes, variables)
        );
    }

    private static NetCdfVariable Coordinate(VariedKey key) =>
        key.IsNumeric
            ? Coordinate(key.Name, [.. key.Values.Select(value => value.Number ?? 0)])
            : Texts(key.Name, [new(key.Name, key.Values.Length)], [.. key.Values.Select(value => value.Label)]);

    private static NetCdfVariable Coordinate(string name, double[] values) =>
        new(name, [new(name, values.Length)], ClassicNetCdf.Double, stream =>
            ClassicNetCdf.WriteDoubles(stream, values)
        );

    private static NetCdfVariable Variable(
        Quantity column,
        ImmutableArray<NetCdfDimension> grid,
        PointResult?[] results
    )
    {
        if (column.Words.IsEmpty)
        {
            var values = results.Select(result => column.ValueIn(result) ?? double.NaN);
            return new(column.Name, grid, ClassicNetCdf.Double, stream => ClassicNetCdf.WriteDoubles(stream, values))
            {
                Attributes = [("_FillValue", double.NaN)],
            };
        }

        var codes = Codes(
            column.Name,
            grid,
            column.Words,
            Array.ConvertAll(results, result => (byte?)column.ValueIn(result) ?? NoCode)
        );
        return codes with { Attributes = codes.Attributes.Add(("_FillValue", new[] { NoCode })) };
    }

    /// <summary>With their words, as the CF conventions give them.</summary>
    private static NetCdfVariable Codes(
        string name,
        ImmutableArray<NetCdfDimension> grid,
        ImmutableArray<string> words,
        byte[] codes
    ) =>
        new(name, grid, ClassicNetCdf.Byte, stream => stream.Write(codes))
        {
            Attributes =
            [
                ("flag_values", words.Select((_, code) => (byte)code).ToArray()),
                ("flag_meanings", string.Join(' ', words)),
            ],
        };

    /// <summary>Text has one more dimension, as long as the longest. _Encoding has xarray read it as strings.</summary>
    private static NetCdfVariable Texts(string name, ImmutableArray<NetCdfDimension> dimensions, string[] texts)
    {
        var letters = new byte[Math.Max(1, texts.Max(Encoding.UTF8.GetByteCount))];
        void Write(Stream stream)
        {
            foreach (var text in texts)
            {
                Array.Clear(letters);
                Encoding.UTF8.GetBytes(text, letters);
                stream.Write(letters);
            }
        }

        return new(name, dimensions.Add(new($"{name}_letters", letters.Length)), ClassicNetCdf.Char, Write)
        {
            Attributes = [("_Encoding", "utf-8")],
        };
    }
}
