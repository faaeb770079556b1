using System.Collections;
using System.Diagnostics;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Sweeps.Scheduling;

namespace HmfCluster.Actors.Wire;

/// <summary>
/// Writes the values of a message. Integers take as few bytes as they need, and a list starts with its length.
/// </summary>
internal sealed class ValueWriter(BinaryWriter binary)
{
    public void WriteAll(params ReadOnlySpan<object?> values)
    {
        foreach (var value in values)
            Write(value);
    }

    private void Write(object? value)
    {
        switch (value)
        {
            case int integer:
                binary.Write7BitEncodedInt64(integer);
                break;
            case long integer:
                binary.Write7BitEncodedInt64(integer);
                break;
            case double number:
                binary.Write(number);
                break;
            case null:
                // A result's numbers are finite, which leaves NaN free to stand for none.
                binary.Write(double.NaN);
                break;
            case string text:
                binary.Write(text);
                break;
            case byte[] bytes:
                binary.Write7BitEncodedInt64(bytes.Length);
                binary.Write(bytes);
                break;
            case Slot slot:
                WriteAll(slot.Node, slot.Index);
                break;
            case GridPoint point:
                binary.Write(point.M0);
                binary.Write(point.Energy);
                break;
            case PointResult result:
                WriteAll((int)result.Status, result.MQss, result.MStd, result.Error, result.EnergyDrift);
                WriteAll(result.Note, result.FurtherColumns.Entries, result.FurtherColumns.Series.Length);
                foreach (var m in result.FurtherColumns.Series)
                    binary.Write(m);
                break;
            case (string column, double entry):
                WriteAll(column, entry);
                break;
            case ICollection list:
                WriteAll([list.Count, .. list]);
                break;
            default:
                throw new UnreachableException();
        }
    }
}

/// <summary>Reads what <see cref="ValueWriter"/> wrote.</summary>
internal sealed class ValueReader(BinaryReader binary)
{
    public long Long() => binary.Read7BitEncodedInt64();

    public int Int() => checked((int)Long());

    public double Number() => binary.ReadDouble();

    public string Text() => binary.ReadString();

    public byte[] Bytes()
    {
        var bytes = new byte[Count()];
        binary.ReadExactly(bytes);
        return bytes;
    }

    public Slot Slot() => new(Text(), Int());

    public GridPoint Point() => new(binary.ReadDecimal(), binary.ReadDecimal());

    public PointResult Result()
    {
        var result = new PointResult(
            (PointStatus)Int(),
            NumberOrNone(),
            NumberOrNone(),
            NumberOrNone(),
            NumberOrNone(),
            Text()
        );
        var further = ColumnValues.FromEntries(List(() => (Text(), Number()))) with
        {
            Series = List(binary.ReadSingle),
        };
        return further.IsEmpty ? result : result with { FurtherColumns = further };
    }

    public ImmutableArray<T> List<T>(Func<T> readItem) => [.. Enumerable.Range(0, Count()).Select(_ => readItem())];

    private int Count() =>
        Int() is var count && count <= binary.BaseStream.Length
            ? count
            : throw new FormatException("a list is longer than its message");

    private double? NumberOrNone()
    {
        var number = Number();
        return double.IsNaN(number) ? null : number;
    }
}
