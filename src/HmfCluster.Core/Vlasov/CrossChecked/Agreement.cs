using System.Globalization;
using HmfCluster.Core.Vlasov.Markers;

namespace HmfCluster.Core.Vlasov.CrossChecked;

/// <summary>The two runs of one level: the markers, and the grid or else a second lattice of markers.</summary>
internal sealed record RunPair(Level Level, Relaxation Markers, Relaxation Check, bool CheckIsGrid);

/// <summary>What the runs of a level and of the one below say together.</summary>
internal sealed record Agreement(RunPair Fine, RunPair Coarse, double Tolerance)
{
    /// <summary>
    /// A solver's move from the level below is mostly that level's error, so it counts for less than a disagreement.
    /// </summary>
    private const double WeightOfMove = 0.75;

    /// <summary>Whether the solvers agree within the tolerance, and have stopped moving.</summary>
    public bool IsSettled => Disagreement <= Limit && Error <= Limit;

    /// <summary>Whether all that is missing is a sign that the markers have stopped moving.</summary>
    public bool LacksOnlySteadyMarkers =>
        !IsSettled && (this with { Coarse = Coarse with { Markers = Fine.Markers } }).IsSettled;

    /// <summary>
    /// Whether the same holds for the whole course of m, which chance seldom fakes as it can the window's mean.
    /// </summary>
    public bool IsSettledThroughout
    {
        get
        {
            var differences = Fine
                .Markers.History.Select((_, time) => Differences(run => run.History[time]))
                .SelectMany(three => three);
            return IsSettled && ErrorEstimate.FromDifferences(differences.DefaultIfEmpty()) <= Limit;
        }
    }

    private double Limit => Math.Min(Tolerance, ErrorEstimate.LargestTrusted);

    private double Disagreement => Math.Abs(Fine.Markers.MQss - Fine.Check.MQss);

    private double EnergyDrift => Math.Max(Fine.Markers.EnergyDrift, Fine.Check.EnergyDrift);

    private double Error
    {
        get
        {
            var error = ErrorEstimate.FromDifferences([
                .. Differences(run => run.MQss),
                Fine.Markers.Trend - Fine.Check.Trend,
            ]);

            // Two lattices share the faults of markers, so the signs of those count too.
            return Fine.CheckIsGrid
                ? error
                : Math.Max(error, ErrorEstimate.FromHistories(Fine.Markers, [Coarse.Markers, Fine.Check]));
        }
    }

    public PointResult ToResult(Model model, Timing timing)
    {
        double[] values = [Fine.Markers.MQss, Fine.Check.MQss, Coarse.Markers.MQss, Coarse.Check.MQss];
        var lowest = values.Min();
        var highest = values.Max();
        var error = IsSettled ? Error : Math.Max(Error, (highest - lowest) / 2);
        var (deviation, remark) = Deviation();
        return PointResult
            .Of((Fine.Markers.MQss + Fine.Check.MQss) / 2, deviation, error, EnergyDrift)
            .Doubt(
                IsSettled ? null : $"not converged: the solvers span {Text(lowest)} to {Text(highest)}; raise max_level"
            )
            .Doubt(MarkerNoise.RelaxationDoubt(Fine.Level.Markers, timing, "max_level"))
            .Doubt(Relaxation.DriftDoubt(EnergyDrift, "raise max_level"))
            .Remark(model.ReversalRemark(Math.Max(Fine.Markers.Mean, Fine.Check.Mean), error))
            .Remark(remark);
    }

    /// <summary>Between the solvers, and of each from the level below.</summary>
    private double[] Differences(Func<Relaxation, double> value) =>
        [
            value(Fine.Markers) - value(Fine.Check),
            WeightOfMove * (value(Fine.Markers) - value(Coarse.Markers)),
            WeightOfMove * (value(Fine.Check) - value(Coarse.Check)),
        ];

    /// <summary>With enough decimals to show a range as narrow as the tolerance.</summary>
    private string Text(double m) => m.ToString(Limit < 0.005 ? "F6" : "F3", CultureInfo.InvariantCulture);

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
