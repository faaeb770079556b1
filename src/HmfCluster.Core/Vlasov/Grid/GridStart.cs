using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Mathematics;
using HmfCluster.Core.States;

namespace HmfCluster.Core.Vlasov.Grid;

/// <summary>
/// The cell masses of a start, restretched in θ and in p until its discrete moments are the start's own.
/// </summary>
/// <param name="ColumnMasses">Along θ.</param>
/// <param name="RowMasses">
/// For each column, twice the share of its mass in each row of p > 0. Columns that are alike share one array.
/// </param>
/// <param name="Tail">The fastest particles, which are left out. Giving their energy to the rest would heat it.</param>
internal sealed record GridStart(
    ImmutableArray<double> ColumnMasses,
    ImmutableArray<ImmutableArray<double>> RowMasses,
    Tail Tail = default
)
{
    /// <summary>So thin a tail is always left out.</summary>
    public const double NegligibleMass = 1e-6;

    /// <summary>
    /// A start is unresolved if half of it covers fewer cells than this. A Gaussian then has three to a standard
    /// deviation.
    /// </summary>
    public const double FewestCells = 5.2;

    /// <summary>Whether its model does, so that its flow must measure the higher harmonics.</summary>
    public bool FollowsM2 { get; init; }

    public bool IsResolved => Math.Min(ColumnsCovered, RowsCovered) >= FewestCells;

    /// <summary>The cells that hold the bulk of the mass along θ ≥ 0.</summary>
    public double ColumnsCovered => CellsCovered(ColumnMasses) / 2;

    /// <summary>The same along p ≥ 0, in the fullest column.</summary>
    public double RowsCovered => CellsCovered(RowMasses[ColumnMasses.Index().MaxBy(column => column.Item).Index]);

    /// <summary>
    /// Lays out the particles up to a speed within the shape in p, or to the top of the box. Null if they are narrower
    /// than one cell.
    /// </summary>
    public static GridStart? On(Mesh mesh, Start start, double fastest = double.PositiveInfinity)
    {
        var limit = Math.Min(fastest, start.SpeedInShape(mesh.Top));
        if (!(limit > 0) || start.P.Scale == 0 || FitColumns(mesh, start) is not { } columns)
            return null;

        // The rest makes up for a negligible tail's mass, which keeps m0 exact.
        var kept = start.CutAt(limit);
        var tailMass = 1 - start.P.Mass(kept.P.Limit);
        var keptMass = tailMass < 2 * NegligibleMass ? 1 : 1 - tailMass;
        Band[] bands = [.. Enumerable.Range(0, mesh.Columns).Select(i => start.BandAt(mesh.Theta(i)))];

        // The cells' m₂ is not quite the start's, and the momenta make up for the energy of that.
        var m2 = start.Model.Coupling2 == 0 ? 0 : columns.Select((mass, i) => mass * Math.Cos(2 * mesh.Theta(i))).Sum();
        var meanSquareP = kept.MeanSquareP + start.Model.Coupling2 * (m2 * m2 - start.M2 * start.M2);
        if (FitRows(mesh, kept, meanSquareP, bands.Zip(columns)) is not { } stretch)
            return null;

        var rowsOfBands = bands
            .Distinct()
            .ToDictionary(
                band => band,
                band => Rows(mesh, kept, band, stretch).Select(mass => mass * keptMass).ToImmutableArray()
            );
        var tail = new Tail(
            Mass: 1 - keptMass,
            start.MeanSquareP - keptMass * kept.MeanSquareP,
            start.MeanFourthP - keptMass * kept.MeanFourthP
        );
        return new([.. columns], [.. bands.Select(band => rowsOfBands[band])], tail)
        {
            FollowsM2 = start.Model.FollowsM2,
        };
    }

    private static double[]? FitColumns(Mesh mesh, Start start)
    {
        var seed = start.Seed;
        double[] Columns(double stretch)
        {
            var theta = start.Theta.Stretched(stretch);
            double Below(double x) => Math.CopySign(theta.Mass(Math.Abs(x)), x) / 2;
            double Unseeded(double x) => seed == 0 ? x : x + seed * Math.Sin(2 * x);
            double BelowEdge(int edge) => Below(Unseeded((edge - mesh.Columns / 2.0) * mesh.DTheta));
            return Masses(mesh.Columns, BelowEdge, total: BelowEdge(mesh.Columns) - BelowEdge(0));
        }

        double[] cosines = [.. Enumerable.Range(0, mesh.Columns).Select(i => Math.Cos(mesh.Theta(i)))];
        if (start.Theta.IsUsersTable && Reweighted(Columns(stretch: 1), cosines, start.M0) is { } reweighted)
            return reweighted;
        return Fit(stretch => Dot(Columns(stretch), cosines) - start.M0) is { } fitted ? Columns(fitted) : null;
    }

    /// <summary>
    /// Mends m0 by a weight that is linear in cos θ. Where m barely changes with the width, a stretch would have to go
    /// far, and end in another shape. Null if the weight is not gentle, as for a start of a few cells.
    /// </summary>
    private static double[]? Reweighted(double[] masses, double[] cosines, double m0)
    {
        const double Gentle = 0.25;
        var m = Dot(masses, cosines);
        var variance = Dot(masses, Array.ConvertAll(cosines, cosine => (cosine - m) * (cosine - m)));
        var slope = (m0 - m) / variance;
        return Math.Abs(slope) < Gentle
            ? [.. masses.Zip(cosines, (mass, cosine) => mass * (1 + slope * (cosine - m)))]
            : null;
    }

    /// <summary>The stretch of p that gives this ⟨p²⟩.</summary>
    private static double? FitRows(
        Mesh mesh,
        Start start,
        double meanSquareP,
        IEnumerable<(Band Band, double Mass)> columns
    )
    {
        // The masses of a product's one band add up to 1 but for rounding, which must not reach its stretch.
        var bands = columns
            .Where(column => column.Mass > 0)
            .AggregateBy(column => column.Band, 0.0, (sum, column) => sum + column.Mass)
            .ToList();
        var total = bands.Sum(band => band.Value);
        double[] squares = [.. Enumerable.Range(0, mesh.Rows).Select(j => mesh.P(j) * mesh.P(j))];
        return Fit(stretch =>
            bands.Sum(band => band.Value / total * Dot(Rows(mesh, start, band.Key, stretch), squares)) - meanSquareP
        );
    }

    private static double[] Rows(Mesh mesh, Start start, Band band, double stretch) =>
        Masses(
            mesh.Rows,
            edge => band.MassBelow(start.P, edge * mesh.DP / stretch),
            total: band.MassWithin(start.P, mesh.Top / stretch) / 2
        );

    /// <summary>
    /// n for n equal cells. Unlike a standard deviation, a far tail or two thin beams do not make it large.
    /// </summary>
    private static double CellsCovered(ImmutableArray<double> masses) =>
        masses.Sum() * masses.Sum() / masses.Sum(mass => mass * mass);

    private static double[] Masses(int count, Func<int, double> massBelowEdge, double total)
    {
        var masses = new double[count];
        var below = massBelowEdge(0);
        for (var cell = 0; cell < count && total > 0; cell++)
        {
            var above = massBelowEdge(cell + 1);
            masses[cell] = (above - below) / total;
            below = above;
        }

        return masses;
    }

    private static double Dot(double[] masses, double[] values)
    {
        var sum = 0.0;
        for (var cell = 0; cell < masses.Length; cell++)
            sum += masses[cell] * values[cell];
        return sum;
    }

    /// <summary>Widens a bracket about a stretch of 1 until the miss changes sign in it.</summary>
    private static double? Fit(Func<double, double> miss)
    {
        for (var factor = 1.001; factor < 100; factor *= factor)
        {
            if (miss(1 / factor) * miss(factor) < 0)
                return Roots.Between(miss, 1 / factor, factor);
        }

        return null;
    }
}
