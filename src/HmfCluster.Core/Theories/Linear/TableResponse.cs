using System.Numerics;
using HmfCluster.Core.InitialConditions;

namespace HmfCluster.Core.Theories.Linear;

/// <summary>
/// W(v) of a table. Each straight piece gives a logarithm, and each jump a pole. The logarithm of a corner diverges,
/// and can make an instability that the sampled curve does not have. So the corners of close rows are rounded off.
/// </summary>
internal sealed class TableResponse(TableShape table, bool isBlurred)
{
    /// <summary>Rows that are further apart than this share of the table's width mean their corners.</summary>
    private const double CloseRows = 0.1;

    private const double Blur = 3;

    /// <summary>How far to either side each corner is spread.</summary>
    private readonly double[] roundings = RoundingsOf(table, isBlurred);

    public Complex At(Complex v)
    {
        Complex LogAt(int edge) =>
            MeanLog(v - table.Edges[edge], roundings[edge]) + MeanLog(v + table.Edges[edge], roundings[edge]);

        var total = Complex.Zero;
        var below = table.Piece(0).Start;
        var logBefore = LogAt(0);
        for (var piece = 0; piece < table.Edges.Length - 1; piece++)
        {
            var from = table.Edges[piece];
            var (start, end) = table.Piece(piece);
            var log = LogAt(piece + 1);
            total += (end - start) / (table.Edges[piece + 1] - from) * (log - logBefore);
            if (start != below)
                total += (start - below) * 2 * from / (from * from - v * v);
            below = end;
            logBefore = log;
        }

        return (total - below * 2 * table.Reach / (table.Reach * table.Reach - v * v)) / 2;
    }

    private static double[] RoundingsOf(TableShape table, bool isBlurred)
    {
        var edges = table.Edges;
        var close = CloseRows * Math.Sqrt(table.Mean(x => x * x));
        double RoundingAt(int edge)
        {
            var spacing = edge == 0 ? edges[1] : (edges[edge + 1] - edges[edge - 1]) / 2;
            if (isBlurred)
                return Blur * Math.Min(spacing, close) / 2;
            return spacing <= close ? spacing / 2 : 0;
        }

        // The last corner is the shape's own edge.
        return [.. Enumerable.Range(0, edges.Length - 1).Select(RoundingAt), 0];
    }

    /// <summary>The mean of the logarithm from z − reach to z + reach.</summary>
    private static Complex MeanLog(Complex z, double reach)
    {
        if (z.Magnitude < 30 * reach)
            return ((z + reach) * Complex.Log(z + reach) - (z - reach) * Complex.Log(z - reach)) / (2 * reach) - 1;

        // Further out that difference loses digits, and its series does not.
        var square = reach * reach / (z * z);
        return Complex.Log(z) - square * (1.0 / 6 + square * (1.0 / 20 + square / 42));
    }
}
