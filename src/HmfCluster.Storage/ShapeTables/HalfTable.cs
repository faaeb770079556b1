using HmfCluster.Core.InitialConditions;

namespace HmfCluster.Storage.ShapeTables;

/// <summary>The mean of a table's two sides, as rows from x = 0 outwards, in the table's own units.</summary>
internal static class HalfTable
{
    /// <summary>Ends of two pieces that differ by more than rounding are a jump.</summary>
    private const double SmallestJump = 1e-9;

    public static List<(double X, double Density)> Of(FoldedTable folded)
    {
        var rows = new List<(double X, double Density)>();
        foreach (var piece in folded.Pieces)
        {
            if (rows.Count == 0 || Math.Abs(rows[^1].Density - piece.Start) > SmallestJump)
                rows.Add((piece.From, piece.Start));
            rows.Add((piece.To, piece.End));
        }

        // In the table's units, edges that differ by rounding may fall together.
        var byX = rows.Select(row => InUnits(folded, row.X, row.Density)).GroupBy(row => row.X);
        return [.. byX.SelectMany(same => new[] { same.First(), same.Last() }.Distinct())];
    }

    /// <summary>
    /// At most this many rows, spaced half by mass and half by x. Each takes the mass between its neighbours by their
    /// nearness, which keeps the total and smooths noise.
    /// </summary>
    public static List<(double X, double Density)> Thinned(FoldedTable folded, int most)
    {
        var knots = Knots(folded, most);
        var masses = new double[knots.Count];
        var below = 0;
        foreach (var piece in folded.Pieces)
        {
            if (piece.From >= knots[below + 1])
                below++;
            var width = piece.To - piece.From;
            var moment = (piece.From - knots[below]) * piece.Mass + width * width * (piece.Start + 2 * piece.End) / 6;
            var toAbove = Math.Clamp(moment / (knots[below + 1] - knots[below]), 0, piece.Mass);
            masses[below] += piece.Mass - toAbove;
            masses[below + 1] += toAbove;
        }

        double Share(int i) => (knots[Math.Min(i + 1, knots.Count - 1)] - knots[Math.Max(i - 1, 0)]) / 2;
        return [.. knots.Select((x, i) => InUnits(folded, x, masses[i] / Share(i)))];
    }

    private static List<double> Knots(FoldedTable folded, int most)
    {
        var knots = new List<double> { 0 };
        var total = folded.Mass;
        var mass = 0.0;
        var passed = 0;
        foreach (var piece in folded.Pieces.SkipLast(1))
        {
            mass += piece.Mass;
            var stage = (int)((most - 2) * (mass / total + piece.To) / 2);
            if (stage > passed)
                knots.Add(piece.To);
            passed = stage;
        }

        return [.. knots, 1];
    }

    private static (double X, double Density) InUnits(FoldedTable folded, double x, double bothSides) =>
        (x * folded.Reach, Math.Max(0, bothSides) / 2 * folded.Peak);
}
