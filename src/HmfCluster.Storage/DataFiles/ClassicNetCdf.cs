using System.Buffers.Binary;
using System.Text;

namespace HmfCluster.Storage.DataFiles;

/// <summary>A named axis.</summary>
internal sealed record NetCdfDimension(string Name, int Length);

/// <summary>A named array of numbers, of bytes, or of UTF-8 letters. An attribute is text, a number or bytes.</summary>
/// <param name="Name">The variable's.</param>
/// <param name="Dimensions">The last changes fastest.</param>
/// <param name="Type">One of <see cref="ClassicNetCdf"/>'s.</param>
/// <param name="Write">Writes all its values.</param>
internal sealed record NetCdfVariable(
    string Name,
    ImmutableArray<NetCdfDimension> Dimensions,
    int Type,
    Action<Stream> Write
)
{
    public ImmutableArray<(string Name, object Value)> Attributes { get; init; } = [];

    public long Bytes => Dimensions.Aggregate(BytesPerValue, (bytes, axis) => bytes * axis.Length);

    private long BytesPerValue =>
        Type switch
        {
            ClassicNetCdf.Double => sizeof(double),
            ClassicNetCdf.Float => sizeof(float),
            _ => 1,
        };
}

/// <summary>
/// Writes netCDF's classic format with 64-bit offsets, as Unidata specifies it: a header, and then each variable's
/// values. Numbers are big-endian, and everything is padded to four bytes. No package for .NET writes it.
/// </summary>
internal static class ClassicNetCdf
{
    public const int Byte = 1;
    public const int Char = 2;
    public const int Int = 4;
    public const int Float = 5;
    public const int Double = 6;

    private const int DimensionList = 10;
    private const int VariableList = 11;
    private const int AttributeList = 12;

    public static void Write(
        Stream stream,
        IReadOnlyList<(string Name, object Value)> attributes,
        IReadOnlyList<NetCdfVariable> variables
    )
    {
        // The header says where each variable begins, so it is written once just to learn its length.
        WriteHeader(stream, attributes, variables, firstBegins: 0);
        var length = stream.Position;
        stream.Position = 0;
        WriteHeader(stream, attributes, variables, length);
        foreach (var variable in variables)
        {
            variable.Write(stream);
            Pad(stream);
        }
    }

    public static void WriteDoubles(Stream stream, IEnumerable<double> values)
    {
        Span<byte> bytes = stackalloc byte[sizeof(double)];
        foreach (var value in values)
        {
            BinaryPrimitives.WriteDoubleBigEndian(bytes, value);
            stream.Write(bytes);
        }
    }

    public static void WriteFloats(Stream stream, IEnumerable<float> values)
    {
        foreach (var value in values)
            WriteInts(stream, BitConverter.SingleToInt32Bits(value));
    }

    private static void WriteHeader(
        Stream stream,
        IReadOnlyList<(string Name, object Value)> attributes,
        IReadOnlyList<NetCdfVariable> variables,
        long firstBegins
    )
    {
        const int NoRecords = 0;
        var dimensions = variables.SelectMany(variable => variable.Dimensions).Distinct().ToList();
        stream.Write("CDF\u0002"u8);
        WriteInts(stream, NoRecords, DimensionList, dimensions.Count);
        foreach (var dimension in dimensions)
        {
            WriteText(stream, dimension.Name);
            WriteInts(stream, dimension.Length);
        }

        WriteAttributes(stream, attributes);
        WriteInts(stream, VariableList, variables.Count);
        var begins = firstBegins;
        foreach (var variable in variables)
        {
            var padded = (variable.Bytes + 3) / 4 * 4;
            WriteText(stream, variable.Name);
            WriteInts(
                stream,
                [variable.Dimensions.Length, .. variable.Dimensions.Select(one => dimensions.IndexOf(one))]
            );
            WriteAttributes(stream, variable.Attributes);
            WriteInts(stream, variable.Type, (int)Math.Min(padded, uint.MaxValue), (int)(begins >> 32), (int)begins);
            begins += padded;
        }
    }

    private static void WriteAttributes(Stream stream, IReadOnlyList<(string Name, object Value)> attributes)
    {
        WriteInts(stream, attributes.Count == 0 ? 0 : AttributeList, attributes.Count);
        foreach (var (name, value) in attributes)
        {
            WriteText(stream, name);
            switch (value)
            {
                case string text:
                    WriteInts(stream, Char);
                    WriteText(stream, text);
                    break;
                case int whole:
                    WriteInts(stream, Int, 1, whole);
                    break;
                case float single:
                    WriteInts(stream, Float, 1);
                    WriteFloats(stream, [single]);
                    break;
                case double number:
                    WriteInts(stream, Double, 1);
                    WriteDoubles(stream, [number]);
                    break;
                default:
                    WriteInts(stream, Byte);
                    WriteBytes(stream, (byte[])value);
                    break;
            }
        }
    }

    private static void WriteText(Stream stream, string text) => WriteBytes(stream, Encoding.UTF8.GetBytes(text));

    private static void WriteBytes(Stream stream, byte[] bytes)
    {
        WriteInts(stream, bytes.Length);
        stream.Write(bytes);
        Pad(stream);
    }

    private static void WriteInts(Stream stream, params ReadOnlySpan<int> values)
    {
        Span<byte> bytes = stackalloc byte[sizeof(int)];
        foreach (var value in values)
        {
            BinaryPrimitives.WriteInt32BigEndian(bytes, value);
            stream.Write(bytes);
        }
    }

    private static void Pad(Stream stream) => stream.Write(new byte[-stream.Position & 3]);
}
