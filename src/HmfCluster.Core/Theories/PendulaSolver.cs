using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;

namespace HmfCluster.Core.Theories;

/// <summary>
/// The method <c>pendula</c>. It spreads each particle of the start along its orbit in a fixed force b = m + field, and
/// takes the largest m that this reproduces. An orbit is known by k² = q² + sin²(θ/2), with q = p/(2√b). So one table
/// over θ and q serves every start and every force: only the masses of its cells change.
/// </summary>
internal sealed class PendulaSolver(Model model, Family family) : ISolver
{
    private const int Columns = 256;

    /// <summary>
    /// No shape but the uniform one reaches m0 = 0. This is too small to show beside the response to any field.
    /// </summary>
    private const double SmallestM0 = 1e-9;

    /// <summary>Cells of q are this wide up to past the separatrix, and then grow in proportion to q.</summary>
    private const double FinestRow = 1.0 / 256;
    private const double EvenRowsEnd = 1.25;
    private const double RowGrowth = 1.02;
    private const double LastRowEnd = 200;

    /// <summary>Each cell is sampled on so many points a side, as the mean cosine has a cusp at k = 1.</summary>
    private const int Samples = 3;

    /// <summary>The trial values of m from the top down, closer near zero.</summary>
    private static readonly ImmutableArray<double> Trials =
    [
        .. Enumerable.Range(1, 64).Select(i => i * i / 4096.0).Reverse(),
    ];

    private static readonly ImmutableArray<double> RowEdges = [.. EdgesOfRows()];

    /// <summary>The mean cosine of the orbits through each cell, by row of q and then column of θ.</summary>
    private static readonly Lazy<double[][]> CellCosines = new(() => [.. RowEdges.Zip(RowEdges.Skip(1), CosinesOfRow)]);

    public static MethodKind Kind { get; } = new("pendula", 1, MethodRole.Theory, keys =>
        {
            var family = Family.Read(keys);
            return new PendulaSolver(Model.Read(keys), family);
        });

    public Model Model => model;

    /// <summary>
    /// The time average of cos θ on a pendulum's orbit: 2E(k)/K(k) − 1 if it swings, and 2k²(E(1/k)/K(1/k) − 1) + 1 if
    /// it turns.
    /// </summary>
    public static double OrbitCosine(double kSquared) =>
        kSquared < 1 ? 1 - kSquared - 2 * EllipticTail(kSquared) : -2 * kSquared * EllipticTail(1 / kSquared);

    public PointResult Solve(GridPoint point, CancellationToken cancellation)
    {
        if (family.At(point, model, SmallestM0) is not { } start)
            return Family.OutOfReach;

        var rowCosines = RowCosines(start.Theta);
        var m = LargestRoot(trial => MeanCosine(rowCosines, start.P, model.Force(trial)) - trial);
        return PointResult.Of(Math.Abs(m)).Remark(model.ReversalRemark(m, uncertainty: 0));
    }

    /// <summary>For each row of q, the mean over the start's angles.</summary>
    private static double[] RowCosines(Profile theta)
    {
        double[] masses =
        [
            .. Enumerable.Range(0, Columns).Select(i => theta.Mass(Angle(i + 1)) - theta.Mass(Angle(i))),
        ];
        return Array.ConvertAll(CellCosines.Value, row => Dot(row, masses));
    }

    /// <summary>Particles beyond the last row are too fast to feel the force.</summary>
    private static double MeanCosine(double[] rowCosines, Profile p, double force)
    {
        var separatrixSpeed = 2 * Math.Sqrt(force);
        var mean = 0.0;
        var massBelow = 0.0;
        for (var row = 0; row < rowCosines.Length && massBelow < 1; row++)
        {
            var massUpToTop = p.Mass(separatrixSpeed * RowEdges[row + 1]);
            mean += (massUpToTop - massBelow) * rowCosines[row];
            massBelow = massUpToTop;
        }

        return mean;
    }

    private static double Dot(double[] first, double[] second)
    {
        var sum = 0.0;
        for (var i = 0; i < first.Length; i++)
            sum += first[i] * second[i];
        return sum;
    }

    private static double Angle(double column) => Math.PI * column / Columns;

    private static IEnumerable<double> EdgesOfRows()
    {
        for (var q = 0.0; q < LastRowEnd; q = q < EvenRowsEnd ? q + FinestRow : q * RowGrowth)
            yield return q;
    }

    private static double[] CosinesOfRow(double bottom, double top)
    {
        double[] shares = [.. Enumerable.Range(0, Samples).Select(i => (i + 0.5) / Samples)];
        IEnumerable<double> CosinesInCell(int column) =>
            from across in shares
            from up in shares
            let sine = Math.Sin(Angle(column + across) / 2)
            let q = double.Lerp(bottom, top, up)
            select OrbitCosine(q * q + sine * sine);

        return [.. Enumerable.Range(0, Columns).Select(column => CosinesInCell(column).Average())];
    }

    /// <summary>
    /// 1 − k²/2 − E(k)/K(k), by the arithmetic-geometric mean. Leaving out the first term keeps the digits at small k.
    /// </summary>
    private static double EllipticTail(double kSquared)
    {
        if (kSquared >= 1)
            return 0.5;

        var arithmetic = 1.0;
        var geometric = Math.Sqrt(1 - kSquared);
        var sum = 0.0;
        for (var weight = 1.0; arithmetic - geometric > 1e-12; weight *= 2)
        {
            var halfGap = (arithmetic - geometric) / 2;
            sum += weight * halfGap * halfGap;
            geometric = Math.Sqrt(arithmetic * geometric);
            arithmetic -= halfGap;
        }

        return sum;
    }

    /// <summary>
    /// In a field there is always a root above m = −field, where the force and so the mean cosine vanish.
    /// </summary>
    private double LargestRoot(Func<double, double> excess)
    {
        var trials = model.HasPhases ? Trials : Trials.Add(-model.Field);
        return trials
            .Zip(trials.Skip(1))
            .Where(bracket => excess(bracket.Second) > 0)
            .Select(bracket => Roots.Between(excess, low: bracket.Second, high: bracket.First))
            .FirstOrDefault(0);
    }
}
