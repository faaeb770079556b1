using HmfCluster.Core.Tracing;
using MathNet.Numerics.Statistics;

namespace HmfCluster.Core.NBody;

/// <summary>The means of an ensemble's series, summed up one realisation at a time.</summary>
/// <param name="rowEnds">When each row ends. The first is t = 0 alone.</param>
internal sealed class EnsembleSeries(double[] rowEnds)
{
    private readonly double[,] sums = new double[rowEnds.Length, RealisationWatcher.Columns.Length];
    private readonly RunningStatistics[] ofM = Array.ConvertAll(rowEnds, _ => new RunningStatistics());
    private int count;

    public void Add(List<double[]> rows)
    {
        count++;
        for (var row = 0; row < rowEnds.Length; row++)
        {
            ofM[row].Push(rows[row][0]);
            for (var place = 0; place < rows[row].Length; place++)
                sums[row, place] += rows[row][place];
        }
    }

    /// <summary>The components of m are those of the first realisation, as each has a direction of its own.</summary>
    public ImmutableArray<Column> Columns(List<double[]> ofFirst)
    {
        Column ColumnOf(string name, int place)
        {
            double At(int row) => name is "mx" or "my" ? ofFirst[row][place] : sums[row, place] / count;
            return new(name, [.. Enumerable.Range(0, rowEnds.Length).Select(At)]);
        }

        var columns = RealisationWatcher.Columns.Select((column, place) => ColumnOf(column.Name, place)).ToList();
        return
        [
            new("t", [.. rowEnds.Zip(rowEnds.Prepend(0), (end, begin) => (begin + end) / 2)]),
            columns[0],
            new(Column.Spread, [.. ofM.Select(row => row.StandardDeviation)]),
            .. columns[1..],
        ];
    }
}
