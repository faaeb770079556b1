using HmfCluster.Core.InitialConditions;

namespace HmfCluster.Core.Theories.Pendula;

/// <summary>
/// The means over the orbits through each cell of θ and q = p/(2√b). An orbit has k² = q² + sin²(θ/2), so one table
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

    /// <summary>
    /// A start that is no product is cut along θ into so many slices of equal mass, each with one band.
    /// </summary>
    private const int Slices = 64;

    // By row of q, and then column of θ.
    private static readonly Lazy<double[][]> Cosines = new(() => Balanced(Build(Orbit.MeanCosine)));
    private static readonly Lazy<double[][]> CosinesOfDouble = new(() => Build(Orbit.MeanCosineOfDouble));

    /// <summary>The start's mean of cos θ over its orbits, for any force.</summary>
    public static Func<double, double> MeanCosineOf(Start start) => MeanOf(start, Cosines.Value);

    /// <summary>The same for cos 2θ.</summary>
    public static Func<double, double> MeanCosineOfDouble(Start start) => MeanOf(start, CosinesOfDouble.Value);

    private static Func<double, double> MeanOf(Start start, double[][] table)
    {
        var count = start.IsProduct ? 1 : Slices;
        double[] belowEdge = [.. Enumerable.Range(0, Columns + 1).Select(i => start.Theta.Mass(Angle(i)))];

        (Band Band, double[] Rows) Slice(int slice)
        {
            double Within(double mass) => Math.Clamp(mass, (double)slice / count, (slice + 1.0) / count);

            double[] masses = [.. belowEdge.Zip(belowEdge.Skip(1), (low, high) => Within(high) - Within(low))];
            var first = Math.Max(0, masses.AsSpan().IndexOfAnyExcept(0));
            var end = masses.AsSpan().LastIndexOfAnyExcept(0) + 1;
            var rows = Array.ConvertAll(table, row =>
                row is [var everywhere] ? everywhere / count : Dot(row, masses, first, end)
            );
            return (start.BandAt(start.Theta.Quantile((slice + 0.5) / count)), rows);
        }

        var slices = Enumerable.Range(0, count).Select(Slice).ToList();
        return force => slices.Sum(slice => MeanOverRows(slice.Rows, slice.Band, start.P, force));
    }

    private static double MeanOverRows(double[] rows, Band band, Profile shape, double force)
    {
        var separatrixSpeed = 2 * Math.Sqrt(force);
        var mean = 0.0;
        var massBelow = 0.0;
        for (var row = 0; row < rows.Length && massBelow < 1; row++)
        {
            var massUpToTop = band.MassWithin(shape, separatrixSpeed * RowEdges[row + 1]);
            mean += (massUpToTop - massBelow) * rows[row];
            massBelow = massUpToTop;
        }

        return mean;
    }

    private static double[][] Build(Func<double, double> ofOrbit) =>
        [.. RowEdges.Zip(RowEdges.Skip(1), (bottom, top) => Row(bottom, top, ofOrbit))];

    /// <summary>
    /// An f that is the same everywhere is stationary and has m = 0, so the whole table must add up to 0. A weak
    /// field's response is the small rest of that sum, and its error would swamp it. So the rows up to q = 1 make it
    /// up.
    /// </summary>
    private static double[][] Balanced(double[][] cells)
    {
        var beyond = -1 / (8 * RowEdges[^1]);
        var sum =
            beyond + cells.Index().Sum(row => row.Item.Average() * (RowEdges[row.Index + 1] - RowEdges[row.Index]));
        var separatrixRows = (int)(1 / FinestRow);
        for (var row = 0; row < separatrixRows; row++)
            cells[row] = Array.ConvertAll(cells[row], cosine => cosine - sum);
        return cells;
    }

    private static double[] Row(double bottom, double top, Func<double, double> ofOrbit)
    {
        // Far out the mean cosine falls as 1/q², whose mean over a row is its value at this q².
        if (bottom > ColumnsEnd)
            return [ofOrbit(bottom * top + 0.5)];

        double[] shares = [.. Enumerable.Range(0, Samples).Select(i => (i + 0.5) / Samples)];
        IEnumerable<double> CosinesInCell(int column) =>
            from across in shares
            from up in shares
            let sine = Math.Sin(Angle(column + across) / 2)
            let q = bottom + (top - bottom) * up
            select ofOrbit(q * q + sine * sine);

        return [.. Enumerable.Range(0, Columns).Select(column => CosinesInCell(column).Average())];
    }

    /// <summary>In two sums, so that neither waits for the other.</summary>
    private static double Dot(double[] row, double[] masses, int first, int end)
    {
        var even = 0.0;
        var odd = 0.0;
        for (var i = first - first % 2; i < end; i += 2)
        {
            even += row[i] * masses[i];
            odd += row[i + 1] * masses[i + 1];
        }

        return even + odd;
    }

    private static double Angle(double column) => Math.PI * column / Columns;

    private static IEnumerable<double> EdgesOfRows()
    {
        for (var q = 0.0; q < LastRowEnd; q = q < EvenRowsEnd ? q + FinestRow : q * RowGrowth)
            yield return q;
    }
}
