using HmfCluster.Core.Tracing;
using MathNet.Numerics.Statistics;

namespace HmfCluster.Core.NBody;

/// <summary>The means of an ensemble's series, summed up one realisation at a time.</summary>
/// <param name="times">That of each row.</param>
internal sealed class EnsembleSeries(double[] times)
{
    private readonly RunningStatistics[] ofM = Array.ConvertAll(times, _ => new RunningStatistics());
    private ImmutableArray<Column> first = [];
    private double[,] sums = new double[0, 0];
    private int count;

    public ImmutableArray<Column> Columns =>
        [
            new("t", [.. times]),
            MeanOf(first[0], place: 0),
            new(Column.Spread, [.. ofM.Select(row => row.StandardDeviation)]),
            .. first.Select(MeanOf).Skip(1),
        ];

    /// <summary>Takes a realisation's columns, of which m is the first.</summary>
    public void Add(ImmutableArray<Column> columns)
    {
        if (count++ == 0)
        {
            first = columns;
            sums = new double[times.Length, columns.Length];
        }

        for (var row = 0; row < times.Length; row++)
        {
            ofM[row].Push(columns[0].Values[row]);
            for (var place = 0; place < columns.Length; place++)
                sums[row, place] += columns[place].Values[row];
        }
    }

    /// <summary>The components of m are those of the first realisation, as each has a direction of its own.</summary>
    private Column MeanOf(Column ofFirst, int place)
    {
        double At(int row) => ofFirst.Name is Column.Mx or Column.My ? ofFirst.Values[row] : sums[row, place] / count;
        return new(ofFirst.Name, [.. Enumerable.Range(0, times.Length).Select(At)]);
    }
}
