using HmfCluster.Core.Simd;
using HmfCluster.Core.Theories;
using HmfCluster.Core.Tracing;
using HmfCluster.Core.Vlasov.CrossChecked;
using MathNet.Numerics.Statistics;

namespace HmfCluster.Core.NBody;

/// <summary>An ensemble's |m| against time. The rows grow with t, so a run of any length has a few hundred.</summary>
internal static class EnsembleTrace
{
    private const double RowGrowth = 1.04;

    /// <summary>
    /// How many times the longest lifetime the trace goes on, so that it shows the approach to equilibrium.
    /// </summary>
    private const double Beyond = 3;

    /// <summary>Runs the solved realisations again, all to the same time.</summary>
    public static PointTrace Of(
        NBodySettings settings,
        GridPoint point,
        PointResult result,
        IReadOnlyList<(RealisationSolver Solver, PointResult Result)> realisations,
        CancellationToken cancellation
    )
    {
        if (result.MQss is null || settings.Family.At(point, settings.Model) is not { } start)
            return PointTrace.Only(result);

        var longest = realisations.Max(one => one.Result.Column(Lifetime.Crossing) ?? double.PositiveInfinity);
        double[] ends = [.. RowEnds(Math.Min(settings.End, Beyond * longest))];
        RunningStatistics[] rows = [.. ends.Select(_ => new RunningStatistics())];
        foreach (var (solver, _) in realisations)
        {
            using var particles = new Particles(settings.Particles, Lanes.Fastest);
            if (solver.Begin(particles, point, start, _ => cancellation.ThrowIfCancellationRequested()) is not { } run)
                continue;
            foreach (var (row, end) in rows.Zip(ends))
            {
                var steps = run.StepsIn(end) - run.Steps;
                row.Push(steps > 0 ? run.MeanOver(steps) : run.M);
            }
        }

        ImmutableArray<Column> series =
        [
            new("t", [.. ends.Zip(ends.Prepend(0), (end, begin) => (begin + end) / 2)]),
            new("m", [.. rows.Select(row => row.Mean)]),
            new(Column.Spread, [.. rows.Select(row => row.StandardDeviation)]),
        ];
        return new(result, series, (settings.Window.AverageFrom, settings.Window.TMax), [])
        {
            Limits = LimitsOf(settings, point, cancellation),
        };
    }

    /// <summary>
    /// The first row is t = 0 alone. The last takes in what is left, which alone could be too short to average.
    /// </summary>
    private static IEnumerable<double> RowEnds(double last)
    {
        for (var end = 0.0; end * RowGrowth < last; end = Math.Max(end + 1, end * RowGrowth))
            yield return end;
        yield return last;
    }

    private static Limits LimitsOf(NBodySettings settings, GridPoint point, CancellationToken cancellation) =>
        new(
            Vlasov: CrossCheckedSolver.AtDefaults(settings.Model, settings.Family).Solve(point, cancellation),
            Equilibrium: EquilibriumSolver.Magnetisation(settings.Model, (double)point.Energy)
        );
}
