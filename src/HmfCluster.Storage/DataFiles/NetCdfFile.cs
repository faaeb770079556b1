using System.Diagnostics;
using System.Text;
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
        var data = Dataset.OnGrid(stack);
        ImmutableArray<NetCdfDimension> grid =
        [
            .. data.Axes.Select(axis => new NetCdfDimension(axis.Name, axis.Length)),
        ];
        NetCdfVariable[] variables =
        [
            .. data.Axes.Zip(grid, (axis, dimension) => Encode(axis, [dimension], mayBeMissing: false)),
            .. data
                .Columns.OrderBy(column => column is not Variable.Numbers)
                .Select(column => Encode(column, grid, mayBeMissing: true)),
            .. data.Series is { } series ? Encode(series, grid) : [],
        ];
        (string, object)[] attributes = [("title", stack.Name), .. data.Attributes, ("hmf_version", Product.Version)];
        AtomicFile.Write(Path.Combine(folder, FileName(stack.Name)), stream =>
            ClassicNetCdf.Write(stream, attributes, variables)
        );
    }

    private static NetCdfVariable Encode(Variable variable, ImmutableArray<NetCdfDimension> over, bool mayBeMissing)
    {
        NetCdfVariable Filled(NetCdfVariable encoded, object missing) =>
            mayBeMissing ? encoded with { Attributes = encoded.Attributes.Add(("_FillValue", missing)) } : encoded;

        return variable switch
        {
            Variable.Coordinates exact => Doubles(exact.Name, over, exact.AsDoubles),
            Variable.Numbers { Words.IsEmpty: true } numbers => Filled(
                Doubles(numbers.Name, over, numbers.OrNaN),
                double.NaN
            ),
            Variable.Numbers coded => Filled(
                Codes(coded.Name, over, coded.Words, [.. coded.Values.Select(code => (byte?)code ?? NoCode)]),
                new[] { NoCode }
            ),
            Variable.Codes codes => Codes(codes.Name, over, codes.Words, [.. codes.Values]),
            Variable.Texts texts => Texts(texts.Name, over, [.. texts.Values]),
            _ => throw new UnreachableException(),
        };
    }

    private static NetCdfVariable[] Encode(SeriesOnGrid series, ImmutableArray<NetCdfDimension> grid)
    {
        var time = new NetCdfDimension(SeriesOnGrid.TimeName, series.Times.Length);
        return
        [
            Doubles(time.Name, [time], series.Times),
            new(SeriesOnGrid.Name, grid.Add(time), ClassicNetCdf.Float, stream =>
                ClassicNetCdf.WriteFloats(stream, series.M)
            )
            {
                Attributes = [("_FillValue", float.NaN)],
            },
        ];
    }

    private static NetCdfVariable Doubles(
        string name,
        ImmutableArray<NetCdfDimension> over,
        IEnumerable<double> values
    ) => new(name, over, ClassicNetCdf.Double, stream => ClassicNetCdf.WriteDoubles(stream, values));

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
