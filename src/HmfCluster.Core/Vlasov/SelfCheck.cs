using HmfCluster.Core.Measurements;
using HmfCluster.Core.Physics;
using static System.FormattableString;

namespace HmfCluster.Core.Vlasov;

/// <summary>One solver's run, judged by how far its own coarser runs land from it.</summary>
/// <param name="Fine">The run that gives the result.</param>
/// <param name="Coarser">Empty if it is not checked.</param>
/// <param name="Fix">What a user can do about a large error.</param>
/// <param name="Factor">How much the differences understate the error, as the runs share a bias.</param>
internal sealed record SelfCheck(FlowRun Fine, ImmutableArray<FlowRun> Coarser, string Fix, double Factor = 1)
{
    /// <summary>Histories this far apart took different routes. Noise alone keeps them closer.</summary>
    private const double WidestGapFromNoise = 0.1;

    /// <summary>A result without an error passes for as good as the defaults, which are within this.</summary>
    private const double ErrorOfDefaults = 0.01;

    /// <summary>From the differences in mean and in trend.</summary>
    public double InWindow =>
        Fine.Worst(order => FromDifferences(order, course => course.Compared, course => course.Trend));

    /// <summary>
    /// Half the widest gap between the runs' histories if they parted on the way, and else zero. Noise can tip a barely
    /// stable state over in every run, so that all end alike; but it does so sooner in the coarser ones.
    /// </summary>
    public double OnTheWay =>
        Fine.Worst(order =>
        {
            var history = Fine.Orders[order].History;
            var gaps = Coarser.SelectMany(coarse =>
                coarse.Orders[order].History.Zip(history, (a, b) => Math.Abs(a - b))
            );
            var widest = gaps.DefaultIfEmpty().Max();
            return widest > WidestGapFromNoise ? widest / 2 : 0;
        });

    public double? Error => Coarser.IsEmpty ? null : Math.Max(InWindow, OnTheWay);

    /// <summary>Why a result with its <see cref="Error"/> is doubtful, if it is.</summary>
    public string? Doubt => ErrorEstimate.Doubt(Error, Fix);

    public SolverRuns Measured => new(Fine.Measured, [.. Coarser.Select(run => run.Measured)]);

    /// <summary>The same for a result that was not asked for its error, and so cannot show this estimate.</summary>
    public string? UnreportedDoubt(double? estimate) =>
        estimate > ErrorOfDefaults ? Invariant($"these settings may be off by {estimate:G2}: {Fix}") : null;

    /// <summary>Adds the fine run's state to its result.</summary>
    public PointResult AddStateTo(PointResult result, Model model) =>
        FlowRun.WithState(
            result,
            model,
            Fine.State,
            Fine.ForEachOrder(order => FromDifferences(order, course => course.MeanSize))
        );

    private double FromDifferences(int order, params Func<Course, double>[] values) =>
        ErrorEstimate.FromDifferences(
            Coarser
                .SelectMany(
                    _ => values,
                    (coarse, value) => Factor * (value(coarse.Orders[order]) - value(Fine.Orders[order]))
                )
                .DefaultIfEmpty()
        );
}
