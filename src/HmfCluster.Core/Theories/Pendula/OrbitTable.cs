using System.Runtime.Intrinsics;
using HmfCluster.Core.InitialConditions;
using static HmfCluster.Core.Theories.Pendula.OrbitCells;

namespace HmfCluster.Core.Theories.Pendula;

/// <summary>
/// The means over the orbits through each of the <see cref="OrbitCells"/>. One table serves every start and every
/// force: only the masses of its cells change.
/// </summary>
internal static class OrbitTable
{
    /// <summary>
    /// A start that is no product is cut along θ into so many slices of equal mass, each with one band.
    /// </summary>
    private const int Slices = 64;

    private static readonly Lazy<double[][]> Cosines = new(() => Balanced(Means((_, k2) => Orbit.MeanCosine(k2))));

    private static readonly Lazy<double[][]> CosinesOfDouble = new(() =>
        Means((_, k2) => Orbit.MeanCosineOfDouble(k2))
    );

    // Far out, the gain is lost in rounding, and too small to matter.
    private static readonly Lazy<double[][]> GainsOfFourth = new(() =>
        Means((q2, k2) => k2 < Orbit.Fast ? Orbit.MeanFourthOfQ(k2) - q2 * q2 : 0)
    );

    /// <summary>The start's mean of cos θ over its orbits, for any force.</summary>
    public static Func<double, double> MeanCosineOf(Start start) => MeanOf(start, Cosines.Value);

    /// <summary>The same for cos 2θ, in one force.</summary>
    public static double MeanCosineOfDouble(Start start, double force) => MeanOf(start, CosinesOfDouble.Value)(force);

    /// <summary>The same for p⁴. The table has only its change, which vanishes with the force.</summary>
    public static double MeanFourthP(Start start, double force) =>
        start.MeanFourthP + 16 * force * force * MeanOf(start, GainsOfFourth.Value)(force);

    private static Func<double, double> MeanOf(Start start, double[][] table)
    {
        var count = start.IsProduct ? 1 : Slices;
        double[] belowEdge = [.. ColumnEdges.Select(start.Theta.Mass)];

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

    /// <summary>
    /// An f that is the same everywhere is stationary and has m = 0, so the whole table must add up to 0. A weak
    /// field's response is the small rest of that sum, and its error would swamp it. So the rows about the separatrix
    /// make it up, which no cold start reaches.
    /// </summary>
    private static double[][] Balanced(double[][] cells)
    {
        double[] widths = [.. ColumnEdges.Zip(ColumnEdges.Skip(1), (low, high) => (high - low) / Math.PI)];
        double Height(int row) => RowEdges[row + 1] - RowEdges[row];
        double MeanOfRow(double[] row) => row is [var everywhere] ? everywhere : Dot(row, widths, 0, row.Length);

        var beyond = -1 / (8 * RowEdges[^1]);
        var sum = beyond + cells.Index().Sum(row => MeanOfRow(row.Item) * Height(row.Index));
        var rows = Enumerable.Range(0, cells.Length).Where(row => RowEdges[row] is > 0.5 and < 1.25).ToList();
        var shift = sum / rows.Sum(Height);
        foreach (var row in rows)
            cells[row] = Array.ConvertAll(cells[row], cosine => cosine - shift);
        return cells;
    }

    /// <summary>At one vector width on every machine, which gives the same bits.</summary>
    private static double Dot(double[] row, double[] masses, int first, int end)
    {
        var sums = Vector256<double>.Zero;
        var i = first;
        for (; i + Vector256<double>.Count <= end; i += Vector256<double>.Count)
            sums += Vector256.Create(row, i) * Vector256.Create(masses, i);
        var sum = sums[0] + sums[1] + sums[2] + sums[3];
        for (; i < end; i++)
            sum += row[i] * masses[i];
        return sum;
    }
}
