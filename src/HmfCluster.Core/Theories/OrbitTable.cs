using HmfCluster.Core.InitialConditions;

namespace HmfCluster.Core.Theories;

/// <summary>
/// The mean cosine of the orbits through each cell of θ and q = p/(2√b). An orbit has k² = q² + sin²(θ/2), so one table
/// serves every start and every force b: only the masses of its cells change.
/// </summary>
internal static class OrbitTable
{
    private const int Columns = 256;

    /// <summary>Cells of q are this wide up to past the separatrix, and then grow in proportion to q.</summary>
    private const double FinestRow = 1.0 / 256;
    private const double EvenRowsEnd = 1.25;
    private const double RowGrowth = 1.02;

    /// <summary>Beyond this q, an orbit's mean cosine no longer depends on θ, and a row is one cell.</summary>
    private const double ColumnsEnd = 200;

    /// <summary>A weak force makes q large. The rows reach as far as a force of 1e-16 needs.</summary>
    private const double LastRowEnd = 1e9;

    /// <summary>Each cell is sampled on so many points a side, as the mean cosine has a cusp at k = 1.</summary>
    private const int Samples = 3;

    private static readonly ImmutableArray<double> RowEdges = [.. EdgesOfRows()];

    /// <summary>By row of q, and then column of θ.</summary>
    private static readonly Lazy<double[][]> Cells = new(Build);

    /// <summary>The start's mean over its orbits, for any force.</summary>
    public static Func<double, double> MeanCosineOf(Start start)
    {
        double[] masses =
        [
            .. Enumerable.Range(0, Columns).Select(i => start.Theta.Mass(Angle(i + 1)) - start.Theta.Mass(Angle(i))),
        ];
        var rowCosines = Array.ConvertAll(Cells.Value, row => row is [var everywhere] ? everywhere : Dot(row, masses));
        return force => MeanCosine(rowCosines, start.P, force);
    }

    private static double MeanCosine(double[] rowCosines, Profile p, double force)
    {
        var separatrixSpeed = 2 * Math.Sqrt(force);
        var mean = 0.0;
        var massBelow = 0.0;
        for (var row = 0; row < rowCosines.Length && massBelow < 1; row++)
        {
            var massUpToTop = p.Mass(separatrixSpeed * RowEdges[row + 1]);
            mean += (massUpToTop - massBelow) * rowCosines[row];
            massBelow = massUpToTop;
        }

        return mean;
    }

    /// <summary>
    /// An f that is the same everywhere is stationary and has m = 0, so the whole table must add up to 0. A weak
    /// field's response is the small rest of that sum, and its error would swamp it. So the rows up to q = 1 make it up.
    /// </summary>
    private static double[][] Build()
    {
        double[][] cells = [.. RowEdges.Zip(RowEdges.Skip(1), CosinesOfRow)];
        var beyond = -1 / (8 * RowEdges[^1]);
        var sum =
            beyond + cells.Index().Sum(row => row.Item.Average() * (RowEdges[row.Index + 1] - RowEdges[row.Index]));
        var separatrixRows = (int)(1 / FinestRow);
        for (var row = 0; row < separatrixRows; row++)
            cells[row] = Array.ConvertAll(cells[row], cosine => cosine - sum);
        return cells;
    }

    private static double[] CosinesOfRow(double bottom, double top)
    {
        // Far out the mean cosine falls as 1/q², whose mean over a row is its value at this q².
        if (bottom > ColumnsEnd)
            return [Orbit.MeanCosine(bottom * top + 0.5)];

        double[] shares = [.. Enumerable.Range(0, Samples).Select(i => (i + 0.5) / Samples)];
        IEnumerable<double> CosinesInCell(int column) =>
            from across in shares
            from up in shares
            let sine = Math.Sin(Angle(column + across) / 2)
            let q = bottom + (top - bottom) * up
            select Orbit.MeanCosine(q * q + sine * sine);

        return [.. Enumerable.Range(0, Columns).Select(column => CosinesInCell(column).Average())];
    }

    private static double Dot(double[] first, double[] second)
    {
        var sum = 0.0;
        for (var i = 0; i < first.Length; i++)
            sum += first[i] * second[i];
        return sum;
    }

    private static double Angle(double column) => Math.PI * column / Columns;

    private static IEnumerable<double> EdgesOfRows()
    {
        for (var q = 0.0; q < LastRowEnd; q = q < EvenRowsEnd ? q + FinestRow : q * RowGrowth)
            yield return q;
    }
}
