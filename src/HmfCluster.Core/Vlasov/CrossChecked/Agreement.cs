using System.Globalization;
using HmfCluster.Core.Vlasov.Markers;

namespace HmfCluster.Core.Vlasov.CrossChecked;

/// <summary>The two runs of one level: the markers, and the grid or else a second lattice of markers.</summary>
internal sealed record RunPair(Level Level, Relaxation Markers, Relaxation Check, bool CheckIsGrid);

/// <summary>
/// What the runs of a level and of the one below say together. The error is the largest of three distances, and the
/// point is settled if that is within the tolerance.
/// </summary>
internal sealed record Agreement(RunPair Fine, RunPair Coarse, double Tolerance)
{
    /// <summary>
    /// A solver's move from the level below is mostly that level's error, so it counts for less than a disagreement.
    /// </summary>
    private const double WeightOfMove = 0.75;

    private double Limit => Math.Min(Tolerance, ErrorEstimate.LargestTrusted);

    private double Error => Math.Max(DistanceInWindow, Math.Max(DistanceOnTheWay, DistanceOfLevels));

    private double DistanceInWindow => Math.Abs(Fine.Markers.MQss - Fine.Check.MQss);

    /// <summary>Over the whole course of m, which chance seldom fakes as it can the window's mean.</summary>
    private double DistanceOnTheWay =>
        ErrorEstimate.FromDifferences(Fine.Markers.History.Zip(Fine.Check.History, (a, b) => a - b).DefaultIfEmpty());

    /// <summary>Whether the solvers have stopped moving, and end on one slope.</summary>
    private double DistanceOfLevels =>
        ErrorEstimate.FromDifferences([.. Differences(run => run.MQss), Fine.Markers.Trend - Fine.Check.Trend]);

    /// <summary>From the lowest to the highest m_qss of all four runs.</summary>
    private double Span
    {
        get
        {
            double[] values = [Fine.Markers.MQss, Fine.Check.MQss, Coarse.Markers.MQss, Coarse.Check.MQss];
            return values.Max() - values.Min();
        }
    }

    public PointResult ToResult(Model model, Timing timing)
    {
        var mQss = (Fine.Markers.MQss + Fine.Check.MQss) / 2;
        var isSettled = Error <= Limit;
        var error = isSettled ? Error : Math.Max(Error, Span / 2);
        var drift = Math.Max(Fine.Markers.EnergyDrift, Fine.Check.EnergyDrift);
        var (deviation, remark) = Deviation();
        var range = $"{Text(mQss - 2 * error)} to {Text(mQss + 2 * error)}";

        // Two lattices share the faults of markers, which are worst at the lowest level.
        var isIndependent = Fine.CheckIsGrid || Coarse.Level != Level.All[0];
        var result = PointResult
            .Of(mQss, deviation, error, drift)
            .Doubt(isSettled ? null : $"not converged: the solvers and their errors span {range}; raise max_level")
            .Doubt(isIndependent ? null : "no grid holds this start, and markers alone need max_level = 2 or more")
            .Doubt(MarkerNoise.RelaxationDoubt(Fine.Level.Markers, timing, "max_level"))
            .Doubt(Relaxation.DriftDoubt(drift, "raise max_level"))
            .Remark(model.ReversalRemark(Math.Max(Fine.Markers.Mean, Fine.Check.Mean), error))
            .Remark(remark);
        var state = OwnValues.MeanOf(Fine.Markers.State, Fine.Check.State);
        return Relaxation.WithState(result, model, state, ErrorEstimate.FromDifferences(Differences(run => run.MAbs)));
    }

    /// <summary>Between the solvers, and of each from the level below.</summary>
    private double[] Differences(Func<Relaxation, double> value) =>
        [
            value(Fine.Markers) - value(Fine.Check),
            WeightOfMove * (value(Fine.Markers) - value(Coarse.Markers)),
            WeightOfMove * (value(Fine.Check) - value(Coarse.Check)),
        ];

    /// <summary>With enough decimals to show a range as narrow as the tolerance.</summary>
    private string Text(double m) =>
        Math.Clamp(m, 0, 1).ToString(Limit < 0.005 ? "F6" : "F3", CultureInfo.InvariantCulture);

    /// <summary>A grid has no noise but damps the oscillations of m. Markers keep them, but add noise.</summary>
    private (double Deviation, string? Remark) Deviation()
    {
        var aboveNoise = MarkerNoise.DeviationAboveNoise(Fine.Markers, Fine.Level.Markers);
        if (Fine.CheckIsGrid)
            return (Math.Max(Fine.Check.MStd, aboveNoise), null);
        return MarkerNoise.HidesDeviation(Fine.Markers, Fine.Level.Markers)
            ? (Math.Min(Fine.Markers.MStd, Fine.Check.MStd), MarkerNoise.DeviationIsNoise)
            : (aboveNoise, null);
    }
}
