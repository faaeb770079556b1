using HmfCluster.Core;
using HmfCluster.Core.InitialConditions;
using static System.FormattableString;

namespace HmfCluster.Storage.ShapeTables;

/// <summary>
/// Turns x and density into the symmetric table that the methods take. Rows that are one already stay exactly as they
/// are, since the checkpoint keys results by them.
/// </summary>
internal static class Symmetrising
{
    /// <summary>A negative density within this share of the peak is a zero that was rounded.</summary>
    private const double Rounding = 1e-6;

    // Sides that differ by this much are averaged whatever the cause; by more, only if the difference looks like noise.
    private const double SlightAsymmetry = 0.01;
    private const double NoisyAsymmetry = 0.2;

    public static Reading Apply(Reading columns, bool isAngle)
    {
        var reading = WithoutRounding(columns);
        if (TableShape.ProblemOfRows(reading.Rows) is { } problem)
            return reading with { Problem = problem };
        if (FoldedTable.Fold(reading.Rows).Asymmetry <= TableShape.AsymmetryAllowed)
            return Shortened(reading);
        if (isAngle && FromCircle(reading) is { } circle)
            return circle;
        var isOneSided = reading.Rows.All(row => row.X >= 0) || reading.Rows.All(row => row.X <= 0);
        return isOneSided ? Mirrored(reading) : Averaged(reading);
    }

    private static Reading WithoutRounding(Reading reading)
    {
        var floor = -Rounding * reading.Rows.Select(row => row.Density).DefaultIfEmpty().Max();
        bool IsRounding(double density) => density < 0 && density >= floor;

        var count = reading.Rows.Count(row => IsRounding(row.Density));
        return count == 0
            ? reading
            : reading
                .With(reading.Rows.Select(row => IsRounding(row.Density) ? (row.X, 0) : row))
                .Noting(Invariant($"took {count} negative value(s) of rounding size for 0"));
    }

    /// <summary>Null unless the rows are a whole turn that is symmetric about θ = 0.</summary>
    private static Reading? FromCircle(Reading reading)
    {
        if (Circle.Centred(reading.Rows) is not { } centred || TableShape.ProblemOfRows(centred) is not null)
            return null;
        var circle = Averaged(
            reading.With(centred).Warning("took the rows for one whole turn, and laid it out from -π to π")
        );
        if (circle.Problem is not null)
            return null;

        const string TwoReadings =
            "can be read in two ways: as a peak at θ = π, or as a shape whose centre is in the middle of its range. "
            + "Shift x so that the centre is at 0, and list both ends";
        return reading.Rows.All(row => row.X >= 0) && Circle.FacesAway(centred)
            ? reading with
            {
                Problem = TwoReadings,
            }
            : circle;
    }

    private static Reading Mirrored(Reading reading)
    {
        var half = FoldedTable.Ascending([.. reading.Rows.Select(row => (Math.Abs(row.X), row.Density))]);
        var inner = half[0];
        var next = half[1];
        var isNextToCentre = inner.X <= 1.01 * (next.X - inner.X) && inner.X <= half[^1].X / 4;
        if (inner.Density > 0 && !isNextToCentre && inner.X > 0)
        {
            return reading with
            {
                Problem =
                    Invariant(
                        $"has one side only, and can be read in two ways: the density below |x| = {inner.X} may be 0, "
                    ) + Invariant($"or go on at {inner.Density}. Add a row at x = 0"),
            };
        }

        const string Mirroring =
            "has one side only, which was mirrored. If the shape really is one-sided, the results are not for it: "
            + "hmf takes only symmetric shapes";
        return Shortened(reading.With(BothSides(half)).Warning(Mirroring));
    }

    private static Reading Averaged(Reading reading)
    {
        var folded = FoldedTable.Fold(reading.Rows);
        var asymmetry = folded.Asymmetry;
        if (asymmetry <= TableShape.AsymmetryAllowed)
            return Shortened(reading);
        if (asymmetry > SlightAsymmetry && !(asymmetry <= NoisyAsymmetry && LooksLikeNoise(folded)))
            return reading with { Problem = TableShape.Asymmetric(asymmetry) };
        var warning = Invariant(
            $"has an asymmetry of {100 * asymmetry:0.##}% of its mass, so its two sides were averaged"
        );
        return Shortened(reading.With(BothSides(HalfTable.Of(folded))).Warning(warning));
    }

    /// <summary>
    /// Noise changes from row to row, and does not pile up on one side. A shift, a skew or a second beam does.
    /// </summary>
    private static bool LooksLikeNoise(FoldedTable folded)
    {
        var differences = folded.Pieces.Select(piece => piece.Right.End - piece.Left.End).ToList();
        var roughness =
            differences.Zip(differences.Skip(1), (a, b) => Math.Abs(a - b)).Sum() / differences.Sum(Math.Abs);
        var lead = 0.0;
        var largestLead = 0.0;
        foreach (var piece in folded.Pieces)
        {
            lead += piece.Excess;
            largestLead = Math.Max(largestLead, Math.Abs(lead));
        }

        return differences.Count(difference => difference != 0) >= 8
            && roughness >= 0.5
            && largestLead <= 0.03 * folded.Mass;
    }

    private static Reading Shortened(Reading reading)
    {
        if (reading.Rows.Length <= Setting.Table.MaxRows)
            return reading;
        var shortened = reading.With(
            BothSides(HalfTable.Thinned(FoldedTable.Fold(reading.Rows), Setting.Table.MaxRows / 2))
        );
        return shortened.Warning(Invariant($"was averaged down to {shortened.Rows.Length} rows, keeping its mass"));
    }

    /// <summary>A jump at 0 has no meaning in a symmetric shape, so only the last row there counts.</summary>
    private static IEnumerable<(double X, double Density)> BothSides(IReadOnlyList<(double X, double Density)> half)
    {
        var outer = half.Where(row => row.X > 0).ToList();
        return
        [
            .. outer.Select(row => (-row.X, row.Density)).Reverse(),
            .. half.Where(row => row.X == 0).TakeLast(1),
            .. outer,
        ];
    }
}
