using MathNet.Numerics.Integration;
using static System.FormattableString;
using static HmfCluster.Core.InitialConditions.FoldedTable;

namespace HmfCluster.Core.InitialConditions;

/// <summary>A shape as a table: straight lines between the rows of a table, and zero outside it.</summary>
internal sealed class TableShape : Shape
{
    /// <summary>The share of the mass that may differ between the two sides, which forgives rounded values.</summary>
    public const double AsymmetryAllowed = 1e-3;

    private static readonly GaussLegendreRule Rule = new(0, 1, 10);

    private readonly ImmutableArray<double> starts;
    private readonly ImmutableArray<double> ends;
    private readonly ImmutableArray<double> masses;

    /// <summary>Takes rows that have no <see cref="Problem"/>, and averages their two sides.</summary>
    public TableShape(ImmutableArray<(double X, double Density)> rows)
        : this(FoldedTable.Fold(rows).Pieces) { }

    private TableShape(ImmutableArray<FoldedPiece> pieces)
    {
        var total = pieces.Sum(piece => piece.Mass);
        var running = 0.0;
        Edges = [0, .. pieces.Select(piece => piece.To)];
        starts = [.. pieces.Select(piece => piece.Start / total)];
        ends = [.. pieces.Select(piece => piece.End / total)];
        var cumulative = ImmutableArray.CreateBuilder<double>();
        cumulative.Add(0);
        foreach (var piece in pieces)
        {
            running += piece.Mass;
            cumulative.Add(running / total);
        }
        masses = cumulative.ToImmutable();
    }

    public override ImmutableArray<double> Edges { get; }

    /// <summary>
    /// A formula on [0, 1], with moments good to about 1e-5. The rows crowd towards 1, where it may end as a root does.
    /// </summary>
    public static TableShape FromDensity(Func<double, double> density)
    {
        const int Pieces = 768;
        double[] xs = [.. Enumerable.Range(0, Pieces + 1).Select(row => Math.Sin(Math.PI / 2 * row / Pieces))];
        var values = Array.ConvertAll(xs, density.Invoke);
        ImmutableArray<FoldedPiece> pieces =
        [
            .. Enumerable
                .Range(0, Pieces)
                .Select(i => new FoldedPiece(xs[i], xs[i + 1], (values[i], values[i + 1]), (0, 0))),
        ];
        return new(pieces);
    }

    /// <summary>What is wrong with the rows, to follow the table's name; null if nothing is.</summary>
    public static string? Problem(ImmutableArray<(double X, double Density)> rows)
    {
        if (rows.Length > Setting.Table.MaxRows)
            return $"must have from 2 to {Setting.Table.MaxRows} rows, not {rows.Length}";
        if (ProblemOfRows(rows) is { } problem)
            return problem;
        var asymmetry = FoldedTable.Fold(rows).Asymmetry;
        return asymmetry <= AsymmetryAllowed ? null : Asymmetric(asymmetry);
    }

    /// <summary>The same, for rows of any number and symmetry.</summary>
    public static string? ProblemOfRows(ImmutableArray<(double X, double Density)> rows)
    {
        if (rows.IsEmpty)
            return "is empty";
        if (rows.Length < 2)
            return $"must have from 2 to {Setting.Table.MaxRows} rows, not {rows.Length}";
        if (rows.Any(row => !double.IsFinite(row.X) || !double.IsFinite(row.Density)))
            return "has a value that is not a finite number";
        if (rows.FirstOrDefault(row => row.Density < 0) is { Density: < 0 } negative)
            return Invariant($"is negative at x = {negative.X}: a density cannot be {negative.Density}");
        if (rows.All(row => row.Density == 0))
            return "is empty: every density is zero";

        var (x, count) = rows.CountBy(row => row.X).MaxBy(same => same.Value);
        if (count > 2)
            return Invariant($"has {count} rows at x = {x}, where a jump has two");
        if (count == 2 && !IsSorted(rows.Select(row => row.X)))
            return Invariant($"has two rows at x = {x}; if that is a jump, sort the rows by x");
        var hasMass = rows.Zip(rows.Skip(1))
            .Any(pair => pair.First.X != pair.Second.X && pair.First.Density + pair.Second.Density > 0);
        return hasMass ? null : "is empty: it encloses no mass";
    }

    public static string Asymmetric(double share) =>
        Invariant(
            $"is asymmetric: {100 * share:0.#}% of its mass has no mirror image; list both sides, with f(-x) = f(x)"
        );

    public override double Mass(double x)
    {
        var piece = PieceOf(Edges, x);
        return x >= Reach ? 1 : masses[piece] + (x - Edges[piece]) * (starts[piece] + Density(x)) / 2;
    }

    public override double Quantile(double mass)
    {
        var piece = PieceOf(masses, mass);
        var rest = mass - masses[piece];
        var start = starts[piece];
        if (!(rest > 0))
            return Edges[piece];
        // The root of start · x + slope · x²/2 = rest, in the form that holds at slope 0.
        var densityAtRoot = Math.Sqrt(Math.Max(0, start * start + 2 * Slope(piece) * rest));
        return Edges[piece] + 2 * rest / (start + densityAtRoot);
    }

    /// <summary>The density of |x| at both ends of the piece that begins at this edge.</summary>
    public (double Start, double End) Piece(int edge) => (starts[edge], ends[edge]);

    /// <summary>Adds the shares of ⟨x⁰⟩, ⟨x²⟩ and so on, between two places that have no row between them.</summary>
    public void AddEvenMoments(Span<double> moments, double from, double to)
    {
        for (var node = 0; node < Rule.Order; node++)
        {
            var x = from + (to - from) * Rule.GetAbscissa(node);
            var share = (to - from) * Rule.GetWeight(node) * Density(x);
            foreach (ref var moment in moments)
            {
                moment += share;
                share *= x * x;
            }
        }
    }

    protected override double Density(double x)
    {
        var piece = PieceOf(Edges, x);
        return starts[piece] + Slope(piece) * (x - Edges[piece]);
    }

    private double Slope(int piece) => (ends[piece] - starts[piece]) / (Edges[piece + 1] - Edges[piece]);
}
