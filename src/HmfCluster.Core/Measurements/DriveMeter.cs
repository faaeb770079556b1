using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Methods;
using HmfCluster.Core.NBody;
using HmfCluster.Core.Tracing;
using HmfCluster.Core.Vlasov;

namespace HmfCluster.Core.Measurements;

/// <summary>What every driven run measures: the mean of m with its sign, and the work up to the window's end.</summary>
internal sealed class DriveMeter : IMeter
{
    public const string MMean = "m_mean";
    public const string Work = "work";

    /// <summary>In the series: the whole field, with the drive.</summary>
    public const string Field = "field";

    /// <summary><c>vlasov</c> refines until the work's error is within this, or within a tenth of the work.</summary>
    private const double Tolerance = 0.001;

    /// <summary>
    /// A solver's runs share most of their error, so its move counts so many times, and half that beside a second
    /// solver. The benchmark 'routes' shows how well that covers the error.
    /// </summary>
    private const double WeightOfMove = 3;

    private static readonly string WorkError = Quantity.ErrorNameOf(Work);

    public static Measurement Kind { get; } =
        new(
            "drive",
            [Quantity.MQss with { Name = MMean, Range = ValueRange.Any }, new Quantity(Work).WithLateError()],
            _ => new DriveMeter()
        )
        {
            CombineSolvers = CombineSolvers,
            NeedsFinerRuns = found => found[WorkError] > Math.Max(Tolerance, Math.Abs(found[Work] ?? 0) / 10),
            CombineRealisations = runs => EnsembleColumns.MeansWithErrors(runs, MMean, Work),
        };

    public double[] Sums { get; } = new double[2];

    public void See(in Instant now, IRunView run)
    {
        Sums[0] += now.Weight * run.Magnetisation.X;
        if (now.Weight > 0)
            Sums[1] = run.Drive.Work;
    }

    public ColumnValues Columns() => ColumnValues.None.With(MMean, Sums[0]).With(Work, Sums[1]);

    public IEnumerable<Reading> Readings(IRunView run) =>
        [new(Field, run.Field) { MayJump = true }, new(Work, run.Drive.Work) { MayJump = true }];

    /// <summary>The work's error comes from how far the solvers are apart, and each from its coarser runs.</summary>
    private static ColumnValues CombineSolvers(IReadOnlyList<SolverRuns> solvers)
    {
        var mean = ColumnValues.MeanOf(solvers.Select(solver => solver.Fine));
        var apart = Math.Abs(solvers[0].Fine[Work] - solvers[^1].Fine[Work] ?? 0);
        var moves = solvers
            .SelectMany(solver => solver.Coarser, (solver, coarse) => solver.Fine[Work] - coarse[Work] ?? 0)
            .ToList();
        return moves.Count == 0
            ? mean
            : mean.With(
                WorkError,
                Math.Max(apart, WeightOfMove / solvers.Count * ErrorEstimate.FromDifferences(moves))
            );
    }
}
