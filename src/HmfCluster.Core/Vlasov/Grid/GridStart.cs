using HmfCluster.Core.InitialConditions;

namespace HmfCluster.Core.Vlasov.Grid;

/// <summary>The cell masses of a start's two marginals, each restretched until its discrete moment is the point's own.</summary>
/// <param name="ColumnMasses">Along θ.</param>
/// <param name="RowMasses">Along |p|.</param>
/// <param name="Doubt">Why the mesh does not do the start justice, if it does not.</param>
internal sealed record GridStart(ImmutableArray<double> ColumnMasses, ImmutableArray<double> RowMasses, string? Doubt)
{
    /// <summary>A start is unresolved if its standard deviation, in θ or p, spans fewer cells than this.</summary>
    private const double FewestCells = 3;

    private const double TailAllowed = 1e-4;

    /// <summary>Null if the start is narrower than one cell, or far wider than the box.</summary>
    public static GridStart? On(Mesh mesh, Start start)
    {
        double Below(Profile theta, double x) => Math.CopySign(theta.Mass(Math.Abs(x)), x) / 2;
        double[] Columns(Profile theta) => Masses(mesh.Columns, edge => Below(theta, (edge - mesh.Columns / 2.0) * mesh.DTheta));
        double[] Rows(Profile p) => Masses(mesh.Rows, edge => p.Mass(edge * mesh.DP));

        if (Fit(start.Theta, Columns, i => Math.Cos(mesh.Theta(i)), start.M0) is not { } columns
            || Fit(start.P, Rows, j => mesh.P(j) * mesh.P(j), start.MeanSquareP) is not { } rows)
            return null;

        var doubt = 1 - start.P.Mass(mesh.Rows * mesh.DP) > TailAllowed ? "the box cuts off the start's tail: raise p_max"
            : Math.Sqrt(start.Theta.Moment(2)) < FewestCells * mesh.DTheta ? "under-resolved start: raise n_theta or use vlasov-markers"
            : Math.Sqrt(start.MeanSquareP) < FewestCells * mesh.DP ? "under-resolved start: raise n_p or use vlasov-markers"
            : null;
        return new([.. columns], [.. rows], doubt);
    }

    private static double[] Masses(int count, Func<int, double> massBelowEdge)
    {
        double[] edges = [.. Enumerable.Range(0, count + 1).Select(massBelowEdge)];
        return [.. edges.Zip(edges.Skip(1), (low, high) => (high - low) / (edges[^1] - edges[0]))];
    }

    /// <summary>Widens a bracket about the exact profile until the discrete mean of <paramref name="value"/> crosses the target.</summary>
    private static double[]? Fit(Profile profile, Func<Profile, double[]> masses, Func<int, double> value, double target)
    {
        double Miss(double stretch) => masses(profile.Stretched(stretch)).Select((mass, cell) => mass * value(cell)).Sum() - target;

        for (var factor = 1.001; factor < 100; factor *= factor)
        {
            if (Miss(1 / factor) * Miss(factor) < 0)
                return masses(profile.Stretched(Roots.Between(Miss, 1 / factor, factor)));
        }

        return null;
    }
}
