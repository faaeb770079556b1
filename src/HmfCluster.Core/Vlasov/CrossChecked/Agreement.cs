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
internal sealed record LastTwoRuns(int Level, FlowRun Fine, FlowRun Coarse, bool IsGrid)
{
    /// <summary>How far the solver has moved between the two, in the window or on the way.</summary>
    public double Move =>
        Fine.Worst(order =>
            Math.Max(
                Math.Abs(Change(order, course => course.Net)),
                Fine.Orders[order].DistanceOnTheWay(Coarse.Orders[order])
            )
        );

    public SolverRuns Measured => new(Fine.Measured, [Coarse.Measured]);

    public double Change(int order, Func<Course, double> value) =>
        value(Fine.Orders[order]) - value(Coarse.Orders[order]);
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
    public double Error => Markers.Fine.Worst(ErrorOf);

    public double Limit => Math.Min(Tolerance, ErrorEstimate.LargestTrusted);

    /// <summary>From the lowest to the highest value of all four runs.</summary>
    private double Span =>
        Markers.Fine.Worst(order =>
        {
            var values = Array.ConvertAll([Markers.Fine, Check.Fine, Markers.Coarse, Check.Coarse], run =>
                run.Orders[order].Net
            );
            return values.Max() - values.Min();
        });

    private double EnergyDrift => Math.Max(Markers.Fine.EnergyDrift, Check.Fine.EnergyDrift);

    private int MarkerCount => Level.All[Markers.Level].Markers;

    /// <summary>Why its result is not ok yet. The ladder climbs until there is no reason left.</summary>
    public IEnumerable<Shortfall> Shortfalls(Timing timing)
    {
        if (!(Error <= Limit))
            yield return Shortfall.Disagreement;
        else if (IsSensitive && !(EarlierError <= Limit))
            yield return Shortfall.LoneAgreement;

        // Two lattices share the faults of markers, which are worst at the lowest levels.
        if (!Check.IsGrid && Check.Level < 2)
            yield return Shortfall.NoIndependentCheck;
        if (!MarkerNoise.AreEnough(MarkerCount, timing))
            yield return Shortfall.TooFewMarkers;
        if (!(EnergyDrift <= Markers.Fine.DriftAllowed))
            yield return Shortfall.EnergyDrift;
    }

    public PointResult ToResult(Model model, Timing timing)
    {
        var shortfalls = Shortfalls(timing).ToList();
        var error = shortfalls switch
        {
            [Shortfall.Disagreement, ..] => Math.Max(Error, Span / 2),
            [Shortfall.LoneAgreement, ..] => Math.Max(Math.Max(Error, Span / 2), EarlierError ?? 0),
            _ => Error,
        };
        var state = new JointState(Markers, Check, Limit);
        bool IsReversed(LastTwoRuns runs) => model.ReversalRemark(runs.Fine.M.Mean, error) is not null;
        var plain = PointResult.Ok(Value(order: 0), state.Deviation, error, EnergyDrift);
        var result = shortfalls
            .Aggregate(plain, (doubted, shortfall) => doubted.Doubt(Note(shortfall, error, timing)))
            .Remark(IsReversed(Check) ? model.ReversalRemark(Markers.Fine.M.Mean, error) : null)
            .Remark(state.RemarkOnDeviation)
            .Remark(state.RemarkOnMomenta);
        var errorsOfSizes = Markers.Fine.ForEachOrder(order =>
            ErrorEstimate.FromDifferences(Differences(order, course => course.MeanSize))
        );
        return FlowRun.WithState(result, model, state.Columns, errorsOfSizes);
    }

    private double Value(int order) => (Markers.Fine.Orders[order].Net + Check.Fine.Orders[order].Net) / 2;

    private double ErrorOf(int order)
    {
        var markers = Markers.Fine.Orders[order];
        var check = Check.Fine.Orders[order];
        var inWindow = Math.Abs(markers.Compared - check.Compared);

        // The solvers must have stopped moving, and end on one slope.
        var ofLevels = ErrorEstimate.FromDifferences([
            .. Differences(order, course => course.Net),
            markers.Trend - check.Trend,
        ]);
        return Math.Max(inWindow, Math.Max(markers.DistanceOnTheWay(check), ofLevels));
    }

    /// <summary>Between the solvers, and of each from the level below.</summary>
    private double[] Differences(int order, Func<Course, double> value) =>
        [
            value(Markers.Fine.Orders[order]) - value(Check.Fine.Orders[order]),
            WeightOfMove * Markers.Change(order, value),
            WeightOfMove * Check.Change(order, value),
        ];

    private string? Note(Shortfall shortfall, double error, Timing timing)
    {
        var spans = $"the solvers and their errors span {Ranges(error)}; raise max_level";
        return shortfall switch
        {
            Shortfall.Disagreement => $"not converged: {spans}",
            Shortfall.LoneAgreement =>
                $"not converged: the start is so sensitive that one agreement may be chance, and {spans}",
            Shortfall.NoIndependentCheck => "no grid holds this start, and markers alone need max_level = 2 or more",
            Shortfall.TooFewMarkers => MarkerNoise.RelaxationDoubt(MarkerCount, timing, "max_level"),
            _ => Markers.Fine.DriftDoubt(EnergyDrift, "raise max_level"),
        };
    }

    private string Ranges(double error)
    {
        string Range(int order) => $"{Text(Value(order) - 2 * error)} to {Text(Value(order) + 2 * error)}";

        return Markers.Fine.Orders.Length == 1 ? Range(0) : $"{Range(0)} in m, and {Range(1)} in m2";
    }

    /// <summary>With enough decimals to show a range as narrow as the tolerance.</summary>
    private string Text(double m) =>
        Math.Clamp(m, 0, 1).ToString(Limit < 0.005 ? "F6" : "F3", CultureInfo.InvariantCulture);
}
