using static System.FormattableString;

namespace HmfCluster.Core.InitialConditions;

/// <summary>A user's shape: straight lines between the rows of a table, and zero outside it.</summary>
internal sealed class TableShape : Shape
{
    /// <summary>The share of the mass that may differ between the two sides, which forgives rounded values.</summary>
    private const double AsymmetryAllowed = 1e-3;

    private readonly ImmutableArray<double> starts, ends, masses;

    /// <summary>Takes rows that have no <see cref="Problem"/>, and averages their two sides.</summary>
    public TableShape(ImmutableArray<(double X, double Density)> rows)
    {
        var pieces = Pieces(rows);
        var total = pieces.Sum(piece => piece.Mass);
        var running = 0.0;
        Edges = [0, .. pieces.Select(piece => piece.To)];
        starts = [.. pieces.Select(piece => piece.Start / total)];
        ends = [.. pieces.Select(piece => piece.End / total)];
        masses = [0, .. pieces.Select(piece => (running += piece.Mass) / total)];
    }

    protected override ImmutableArray<double> Edges { get; }

    /// <summary>What is wrong with the rows, to follow the table's name; null if nothing is.</summary>
    public static string? Problem(ImmutableArray<(double X, double Density)> rows)
    {
        if (rows.IsEmpty)
            return "is empty";
        if (rows.Length is < 2 or > Setting.Table.MaxRows)
            return $"must have from 2 to {Setting.Table.MaxRows} rows, not {rows.Length}";
        if (rows.Any(row => !double.IsFinite(row.X) || !double.IsFinite(row.Density)))
            return "has a value that is not a finite number";
        if (rows.FirstOrDefault(row => row.Density < 0) is { Density: < 0 } negative)
            return Invariant($"is negative at x = {negative.X}: a density cannot be {negative.Density}");
        if (rows.CountBy(row => row.X).FirstOrDefault(x => x.Value > 1) is { Value: > 1 } twice)
            return Invariant($"has two rows at x = {twice.Key}");
        if (rows.All(row => row.Density == 0))
            return "is empty: every density is zero";

        var pieces = Pieces(rows);
        var asymmetry = pieces.Sum(piece => piece.Mismatch) / pieces.Sum(piece => piece.Mass);
        return asymmetry <= AsymmetryAllowed
            ? null
            : Invariant($"is asymmetric: {100 * asymmetry:0.#}% of its mass has no mirror image; list both sides, with f(-x) = f(x)");
    }

    public override double Mass(double x)
    {
        var piece = PieceOf(Edges, x);
        return x >= Reach ? 1 : masses[piece] + (x - Edges[piece]) * (starts[piece] + Density(x)) / 2;
    }

    public override double Quantile(double mass)
    {
        var piece = PieceOf(masses, mass);
        var (rest, start) = (mass - masses[piece], starts[piece]);
        return Edges[piece] + (rest > 0 ? 2 * rest / (start + Math.Sqrt(Math.Max(0, start * start + 2 * Slope(piece) * rest))) : 0);
    }

    protected override double Density(double x)
    {
        var piece = PieceOf(Edges, x);
        return starts[piece] + Slope(piece) * (x - Edges[piece]);
    }

    private static int PieceOf(ImmutableArray<double> edges, double x)
    {
        var found = edges.BinarySearch(x);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, edges.Length - 2);
    }

    /// <summary>The table folded about 0, and scaled to a reach and a peak of 1 so that its units never matter.</summary>
    private static Piece[] Pieces(ImmutableArray<(double X, double Density)> rows)
    {
        var (reach, peak) = (rows.Max(row => Math.Abs(row.X)), rows.Max(row => row.Density));
        var sorted = rows.OrderBy(row => row.X).ToArray();
        ImmutableArray<double> xs = [.. sorted.Select(row => row.X / reach)];
        double[] edges = [.. xs.Select(Math.Abs).Append(0).Distinct().Order()];
        return [.. edges.Zip(edges.Skip(1), Fold)];

        Piece Fold(double from, double to)
        {
            var (right, left) = (Line(from, to), Line(-from, -to));
            var mismatch = (to - from) * (Math.Abs(right.Start - left.Start) + Math.Abs(right.End - left.End)) / 2;
            return new(from, to, right.Start + left.Start, right.End + left.End, mismatch);
        }

        (double Start, double End) Line(double from, double to)
        {
            var middle = (from + to) / 2;
            var i = PieceOf(xs, middle);
            double At(double x) => double.Lerp(sorted[i].Density, sorted[i + 1].Density, (x - xs[i]) / (xs[i + 1] - xs[i])) / peak;
            return middle < xs[0] || middle > xs[^1] ? (0, 0) : (At(from), At(to));
        }
    }

    private double Slope(int piece) => (ends[piece] - starts[piece]) / (Edges[piece + 1] - Edges[piece]);

    private readonly record struct Piece(double From, double To, double Start, double End, double Mismatch)
    {
        public double Mass => (To - From) * (Start + End) / 2;
    }
}
