using HmfCluster.Core.InitialConditions;

namespace HmfCluster.Core.Vlasov.Grid;

/// <summary>
/// The cell masses of a start's two marginals, each restretched until its discrete moment is the start's own.
/// </summary>
/// <param name="ColumnMasses">Along θ.</param>
/// <param name="RowMasses">Along |p|. They lack the mass of the tail.</param>
/// <param name="TailMass">The mass of the fastest particles, which are left out.</param>
/// <param name="TailMeanSquareP">Their share of ⟨p²⟩. Giving it to the rest would heat the core.</param>
internal sealed record GridStart(
    ImmutableArray<double> ColumnMasses,
    ImmutableArray<double> RowMasses,
    double TailMass = 0,
    double TailMeanSquareP = 0
)
{
    /// <summary>So thin a tail is always left out.</summary>
    public const double NegligibleMass = 1e-6;

    /// <summary>The cells that hold the bulk of the mass along θ ≥ 0.</summary>
    public double ColumnsCovered => CellsCovered(ColumnMasses) / 2;

    /// <summary>The same along p ≥ 0.</summary>
    public double RowsCovered => CellsCovered(RowMasses);

    /// <summary>
    /// Lays out the particles up to a speed, or to the top of the box. Null if they are narrower than one cell.
    /// </summary>
    public static GridStart? On(Mesh mesh, Start start, double fastest = double.PositiveInfinity)
    {
        var kept = start.P.CutAt(Math.Min(fastest, mesh.Top));
        var tailMass = 1 - start.P.Mass(kept.Limit);

        // The rest makes up for a negligible tail's mass, which keeps m0 exact.
        var keptMass = tailMass < 2 * NegligibleMass ? 1 : 1 - tailMass;
        var keptMeanSquare = kept.Mean(p => p * p);

        double Below(Profile theta, double x) => Math.CopySign(theta.Mass(Math.Abs(x)), x) / 2;
        double[] Columns(double stretch)
        {
            var theta = start.Theta.Stretched(stretch);
            return Masses(mesh.Columns, edge => Below(theta, (edge - mesh.Columns / 2.0) * mesh.DTheta));
        }

        double[] Rows(double stretch) => Masses(mesh.Rows, edge => kept.Mass(edge * mesh.DP / stretch));

        double[] cosines = [.. Enumerable.Range(0, mesh.Columns).Select(i => Math.Cos(mesh.Theta(i)))];
        double[] squares = [.. Enumerable.Range(0, mesh.Rows).Select(j => mesh.P(j) * mesh.P(j))];
        if (Fit(Columns, cosines, start.M0) is not { } columns || Fit(Rows, squares, keptMeanSquare) is not { } rows)
            return null;

        return new(
            [.. columns],
            [.. rows.Select(mass => mass * keptMass)],
            1 - keptMass,
            start.MeanSquareP - keptMass * keptMeanSquare
        );
    }

    /// <summary>
    /// n for n equal cells. Unlike a standard deviation, a far tail or two thin beams do not make it large.
    /// </summary>
    private static double CellsCovered(ImmutableArray<double> masses) =>
        masses.Sum() * masses.Sum() / masses.Sum(mass => mass * mass);

    private static double[] Masses(int count, Func<int, double> massBelowEdge)
    {
        var masses = new double[count];
        var below = massBelowEdge(0);
        var total = massBelowEdge(count) - below;
        for (var cell = 0; cell < count; cell++)
        {
            var above = massBelowEdge(cell + 1);
            masses[cell] = (above - below) / total;
            below = above;
        }

        return masses;
    }

    /// <summary>
    /// Widens a bracket about a stretch of 1 until the discrete mean of <paramref name="values"/> crosses the target.
    /// </summary>
    private static double[]? Fit(Func<double, double[]> massesAt, double[] values, double target)
    {
        double Miss(double stretch) => massesAt(stretch).Select((mass, cell) => mass * values[cell]).Sum() - target;

        for (var factor = 1.001; factor < 100; factor *= factor)
        {
            if (Miss(1 / factor) * Miss(factor) < 0)
                return massesAt(Roots.Between(Miss, 1 / factor, factor));
        }

        return null;
    }
}
