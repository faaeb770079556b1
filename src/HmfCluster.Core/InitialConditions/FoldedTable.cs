namespace HmfCluster.Core.InitialConditions;

/// <summary>
/// A table folded about 0, as straight pieces over |x|. It is scaled to a reach and a peak of 1, so its units never
/// matter.
/// </summary>
/// <param name="Pieces">From 0 outwards.</param>
/// <param name="Reach">The table's largest |x|.</param>
/// <param name="Peak">Its largest density.</param>
internal sealed record FoldedTable(ImmutableArray<FoldedPiece> Pieces, double Reach, double Peak)
{
    public double Mass => Pieces.Sum(piece => piece.Mass);

    /// <summary>The share of the mass that has no mirror image.</summary>
    public double Asymmetry => Pieces.Sum(piece => piece.Mismatch) / Mass;

    public static FoldedTable Fold(ImmutableArray<(double X, double Density)> rows)
    {
        var reach = rows.Max(row => Math.Abs(row.X));
        var peak = rows.Max(row => row.Density);
        var sorted = Ascending(rows);
        ImmutableArray<double> xs = [.. sorted.Select(row => row.X / reach)];
        double[] edges = [.. xs.Select(Math.Abs).Append(0).Distinct().Order()];
        return new(
            [.. edges.Zip(edges.Skip(1), (from, to) => new FoldedPiece(from, to, Line(from, to), Line(-from, -to)))],
            reach,
            peak
        );

        (double Start, double End) Line(double from, double to)
        {
            var middle = (from + to) / 2;
            var i = PieceOf(xs, middle);
            double At(double x) =>
                Between(sorted[i].Density, sorted[i + 1].Density, (x - xs[i]) / (xs[i + 1] - xs[i])) / peak;

            // Only a piece as narrow as rounding can land on a jump.
            return middle < xs[0] || middle > xs[^1] || xs[i] == xs[i + 1] ? (0, 0) : (At(from), At(to));
        }
    }

    /// <summary>
    /// Linear interpolation. double.Lerp fuses only where the processor can, so its last digit depends on the machine.
    /// </summary>
    public static double Between(double start, double end, double share) =>
        Math.FusedMultiplyAdd(start, 1 - share, end * share);

    /// <summary>Two rows at one x are a jump, so they keep their order, as seen from the table's lower end.</summary>
    public static ImmutableArray<(double X, double Density)> Ascending(
        ImmutableArray<(double X, double Density)> rows
    ) => [.. (rows[0].X > rows[^1].X ? rows.Reverse() : rows).OrderBy(row => row.X)];

    /// <summary>Whether x only rises or only falls.</summary>
    public static bool IsSorted(IEnumerable<double> xs) =>
        xs.Zip(xs.Skip(1), (x, next) => x.CompareTo(next)).Where(order => order != 0).Distinct().Count() <= 1;

    /// <summary>The interval between two edges that holds x, or the nearest one.</summary>
    public static int PieceOf(ImmutableArray<double> edges, double x)
    {
        var found = edges.BinarySearch(x);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, edges.Length - 2);
    }
}

/// <summary>The density at both ends of a range of |x|, on each side of 0.</summary>
internal readonly record struct FoldedPiece(
    double From,
    double To,
    (double Start, double End) Right,
    (double Start, double End) Left
)
{
    public double Start => Right.Start + Left.Start;

    public double End => Right.End + Left.End;

    public double Mass => (To - From) * (Start + End) / 2;

    public double Mismatch => (To - From) * (Math.Abs(Right.Start - Left.Start) + Math.Abs(Right.End - Left.End)) / 2;

    /// <summary>The right side's mass less the left side's.</summary>
    public double Excess => (To - From) * (Right.Start - Left.Start + Right.End - Left.End) / 2;
}
