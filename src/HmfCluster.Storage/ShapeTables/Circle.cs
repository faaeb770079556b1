using HmfCluster.Core.InitialConditions;

namespace HmfCluster.Storage.ShapeTables;

/// <summary>
/// Tables of θ that go once around the circle: from any start, with or without the end point, in radians or degrees.
/// </summary>
internal static class Circle
{
    /// <summary>The share of a turn by which rounded coordinates may miss it.</summary>
    private const double Slack = 1e-3;

    /// <summary>The rows from minus to plus half a turn. Null if they are not a whole turn.</summary>
    public static ImmutableArray<(double X, double Density)>? Centred(ImmutableArray<(double X, double Density)> rows)
    {
        var sorted = FoldedTable.Ascending(rows);
        var span = sorted[^1].X - sorted[0].X;
        var spacing = span / (sorted.Length - 1);
        foreach (var turn in (double[])[Math.Tau, 360])
        {
            // The end point, if it is there, repeats the start.
            var isClosed = Math.Abs(span - turn) < Math.Min(Slack * turn, spacing / 2);
            if (sorted.Length > 3 && (isClosed || Math.Abs(span + spacing - turn) < Slack * turn))
                return isClosed && !Meets(sorted) ? null : Wrapped(isClosed ? sorted[..^1] : sorted, turn);
        }

        return null;
    }

    /// <summary>
    /// Whether more of the mass of centred rows lies in the half of the circle that is opposite θ = 0.
    /// </summary>
    public static bool FacesAway(ImmutableArray<(double X, double Density)> centred)
    {
        var folded = FoldedTable.Fold(centred);
        return folded.Pieces.Sum(piece => piece.Mass * Math.Cos(Math.PI * (piece.From + piece.To) / 2))
            < -0.01 * folded.Mass;
    }

    /// <summary>
    /// Whether centred rows need the whole circle for their shape. A bell that fades before ±π does not, and stays a
    /// bell when it is stretched. Nor does a flat table, which stays a waterbag.
    /// </summary>
    public static bool FillsTheTurn(ImmutableArray<(double X, double Density)> centred)
    {
        var isFlat = centred.Min(row => row.Density) > 0.99 * centred.Max(row => row.Density);
        var folded = FoldedTable.Fold(centred);
        var massNearTheSeam = folded.Pieces.Where(piece => piece.To > 0.8).Sum(piece => piece.Mass);
        return !isFlat && massNearTheSeam > 0.005 * folded.Mass;
    }

    private static bool Meets(ImmutableArray<(double X, double Density)> sorted) =>
        Math.Abs(sorted[0].Density - sorted[^1].Density) <= 0.1 * sorted.Max(row => row.Density);

    private static ImmutableArray<(double X, double Density)> Wrapped(
        ImmutableArray<(double X, double Density)> rows,
        double turn
    )
    {
        var inside = rows.Select(row => (X: Math.IEEERemainder(row.X, turn), row.Density))
            .OrderBy(row => row.X)
            .ToList();
        var first = inside[0];
        var last = inside[^1];
        var gap = first.X + turn - last.X;
        var atSeam =
            gap > 0 ? FoldedTable.Between(last.Density, first.Density, (turn / 2 - last.X) / gap) : first.Density;
        return [(-turn / 2, atSeam), .. inside.Where(row => Math.Abs(row.X) < turn / 2), (turn / 2, atSeam)];
    }
}
