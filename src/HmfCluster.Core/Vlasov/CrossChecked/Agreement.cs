using System.Globalization;
using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Measurements;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Vlasov.Markers;

namespace HmfCluster.Core.Vlasov.CrossChecked;

/// <summary>One solver's latest run, and the run one level below it.</summary>
/// <param name="Level">That of the latest, as an index of <see cref="CrossChecked.Level.All"/>.</param>
/// <param name="Fine">The latest run.</param>
/// <param name="Coarse">The run one level below it.</param>
/// <param name="IsGrid">Whether the latest is a grid's. If not, it is of markers.</param>
internal sealed record LastTwoRuns(int Level, Relaxation Fine, Relaxation Coarse, bool IsGrid)
{
    /// <summary>How far the solver has moved between the two, in the window or on the way.</summary>
    public double Move =>
        Math.Max(Math.Max(Math.Abs(Fine.MQss - Coarse.MQss), Fine.DistanceOnTheWay(Coarse)), OfM2?.Move ?? 0);

    public SolverRuns Measured => new(Fine.Measured, [Coarse.Measured]);

    /// <summary>The same runs with m₂ in the place of m. Null unless it is followed.</summary>
    public LastTwoRuns? OfM2 => Fine.OfM2 is { } fine ? this with { Fine = fine, Coarse = Coarse.OfM2! } : null;
}

/// <summary>
/// What the markers and their check say together. The value is their mean. The error is the largest of three
/// distances: in the window, on the way there, and between levels. A point is settled if that is within the tolerance.
/// </summary>
/// <param name="Markers">The runs of the markers.</param>
/// <param name="Check">The grid, or a second lattice of markers for a start that no grid holds.</param>
/// <param name="Tolerance">How closely the two solvers must agree on m.</param>
/// <param name="WeightOfMove">What a solver's move from the level below counts for, beside a disagreement.</param>
internal sealed record Agreement(
    LastTwoRuns Markers,
    LastTwoRuns Check,
    double Tolerance,
    double WeightOfMove = Agreement.ChosenWeightOfMove
)
{
    /// <summary>
    /// A move is mostly the lower level's error. The benchmark 'ladder' shows the trade: less saves time, and lets more
    /// wrong values pass.
    /// </summary>
    public const double ChosenWeightOfMove = 0.75;

    /// <summary>Whether the solvers may agree by chance, so that they must do so twice in a row.</summary>
    public bool IsSensitive { get; init; }

    /// <summary>The error before the latest run, if both solvers were then fine enough to count.</summary>
    public double? EarlierError { get; init; }

    /// <summary>Of m, or of m₂ if that is followed and its error is the larger.</summary>
    public double Error => Math.Max(ErrorOfM, OfM2?.ErrorOfM ?? 0);

    public double Limit => Math.Min(Tolerance, ErrorEstimate.LargestTrusted);

    private Agreement? OfM2 =>
        Markers.OfM2 is { } markers ? this with { Markers = markers, Check = Check.OfM2! } : null;

    private double ErrorOfM =>
        Math.Max(DistanceInWindow, Math.Max(Markers.Fine.DistanceOnTheWay(Check.Fine), DistanceOfLevels));

    private double ErrorOfSize => ErrorEstimate.FromDifferences(Differences(run => run.MAbs));

    private double DistanceInWindow => Math.Abs(Markers.Fine.Compared - Check.Fine.Compared);

    /// <summary>Whether the solvers have stopped moving, and end on one slope.</summary>
    private double DistanceOfLevels =>
        ErrorEstimate.FromDifferences([.. Differences(run => run.MQss), Markers.Fine.Trend - Check.Fine.Trend]);

    /// <summary>From the lowest to the highest m_qss of all four runs.</summary>
    private double Span
    {
        get
        {
            double[] values = [Markers.Fine.MQss, Check.Fine.MQss, Markers.Coarse.MQss, Check.Coarse.MQss];
            return Math.Max(values.Max() - values.Min(), OfM2?.Span ?? 0);
        }
    }

    public PointResult ToResult(Model model, Timing timing)
    {
        var mQss = (Markers.Fine.MQss + Check.Fine.MQss) / 2;
        var agrees = Error <= Limit;
        var isSettled = agrees && (!IsSensitive || EarlierError <= Limit);
        var error = isSettled ? Error : Math.Max(Math.Max(Error, Span / 2), agrees ? EarlierError ?? 0 : 0);
        var drift = Math.Max(Markers.Fine.EnergyDrift, Check.Fine.EnergyDrift);
        var state = new JointState(Markers, Check, Limit);
        var range = $"{Text(mQss - 2 * error)} to {Text(mQss + 2 * error)}";
        if (OfM2 is { } second)
        {
            var m2 = (second.Markers.Fine.MQss + second.Check.Fine.MQss) / 2;
            range += $" in m, and {Text(m2 - 2 * error)} to {Text(m2 + 2 * error)} in m2";
        }

        var cause = agrees ? "the start is so sensitive that one agreement may be chance, and " : "";

        // Two lattices share the faults of markers, which are worst at the lowest levels.
        var isIndependent = Check.IsGrid || Check.Level >= 2;
        bool IsReversed(LastTwoRuns runs) => model.ReversalRemark(runs.Fine.Mean, error) is not null;
        var result = PointResult
            .Of(mQss, state.Deviation, error, drift)
            .Doubt(
                isSettled ? null : $"not converged: {cause}the solvers and their errors span {range}; raise max_level"
            )
            .Doubt(isIndependent ? null : "no grid holds this start, and markers alone need max_level = 2 or more")
            .Doubt(MarkerNoise.RelaxationDoubt(Level.All[Markers.Level].Markers, timing, "max_level"))
            .Doubt(Markers.Fine.DriftDoubt(drift, "raise max_level"))
            .Remark(IsReversed(Check) ? model.ReversalRemark(Markers.Fine.Mean, error) : null)
            .Remark(state.RemarkOnDeviation)
            .Remark(state.RemarkOnMomenta);
        return Relaxation.WithState(result, model, state.Columns, ErrorOfSize, OfM2?.ErrorOfSize);
    }

    /// <summary>Between the solvers, and of each from the level below.</summary>
    private double[] Differences(Func<Relaxation, double> value) =>
        [
            value(Markers.Fine) - value(Check.Fine),
            WeightOfMove * (value(Markers.Fine) - value(Markers.Coarse)),
            WeightOfMove * (value(Check.Fine) - value(Check.Coarse)),
        ];

    /// <summary>With enough decimals to show a range as narrow as the tolerance.</summary>
    private string Text(double m) =>
        Math.Clamp(m, 0, 1).ToString(Limit < 0.005 ? "F6" : "F3", CultureInfo.InvariantCulture);
}
