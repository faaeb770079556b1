namespace HmfCluster.Core.Theories.Pendula;

/// <summary>
/// Cells over θ and q = p/(2√b), in which an orbit has k² = q² + sin²(θ/2). They shrink towards the bottom of the well,
/// so that the coldest start covers as many as a warm one.
/// </summary>
internal static class OrbitCells
{
    /// <summary>The innermost cells. They hold a start with a temperature of about 1e-12.</summary>
    private const double Smallest = 1e-6;

    /// <summary>From there they grow by this share of their place, which leaves 0.4% in a fourth moment.</summary>
    private const double InnerGrowth = 0.04;

    /// <summary>Then they are even, in θ up to π and in q up to past the separatrix.</summary>
    private const double EvenColumn = Math.PI / 256;
    private const double EvenRow = 1.0 / 256;
    private const double EvenRowsEnd = 1.25;
    private const double OuterGrowth = 0.02;

    /// <summary>Beyond this q, the mean over an orbit no longer depends on θ, and a row is one cell.</summary>
    private const double ColumnsEnd = 200;

    /// <summary>A weak force makes q large. The rows reach as far as a force of 1e-16 needs.</summary>
    private const double LastRowEnd = 1e9;

    /// <summary>A cell near k = 1 is sampled on so many points a side, as the means have a cusp there.</summary>
    private const int SamplesAtCusp = 3;

    public static ImmutableArray<double> ColumnEdges { get; } = [.. EdgesOfColumns()];

    public static ImmutableArray<double> RowEdges { get; } = [.. EdgesOfRows()];

    /// <summary>The mean of a function of q² and k² over each cell, by row and then column.</summary>
    public static double[][] Means(Func<double, double, double> function)
    {
        var columns = Cells(ColumnEdges, theta => Math.Pow(Math.Sin(theta / 2), 2));

        double MeanIn(Samples ofQ, Samples ofSine)
        {
            if (Math.Abs(ofQ.Mean + ofSine.Mean - 1) > 0.25)
                return function(ofQ.Mean, ofQ.Mean + ofSine.Mean);
            return ofQ.Values.Average(square => ofSine.Values.Average(sine => function(square, square + sine)));
        }

        double[] Row(Samples ofQ, int row)
        {
            if (RowEdges[row] <= ColumnsEnd)
                return Array.ConvertAll(columns, ofSine => MeanIn(ofQ, ofSine));

            // Far out the mean cosine falls as 1/q², whose mean over a row is its value at this q².
            var square = RowEdges[row] * RowEdges[row + 1];
            return [function(square, square + 0.5)];
        }

        return [.. Cells(RowEdges, q => q * q).Select(Row)];
    }

    private static Samples[] Cells(ImmutableArray<double> edges, Func<double, double> function)
    {
        Samples Across(double low, double high) =>
            new([
                .. Enumerable
                    .Range(0, SamplesAtCusp)
                    .Select(i => function(low + (high - low) * (i + 0.5) / SamplesAtCusp)),
            ]);

        return [.. edges.Zip(edges.Skip(1), Across)];
    }

    private static IEnumerable<double> EdgesOfColumns()
    {
        yield return 0;
        for (var theta = Smallest; theta < Math.PI; theta += Math.Min(InnerGrowth * theta, EvenColumn))
            yield return theta;
        yield return Math.PI;
    }

    private static IEnumerable<double> EdgesOfRows()
    {
        static double Height(double q) => q < EvenRowsEnd ? Math.Min(InnerGrowth * q, EvenRow) : OuterGrowth * q;

        yield return 0;
        for (var q = Smallest; q < LastRowEnd; q += Height(q))
            yield return q;
    }

    /// <summary>A function's values across one cell.</summary>
    private sealed record Samples(double[] Values)
    {
        public double Mean { get; } = Values.Average();
    }
}
