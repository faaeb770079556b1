using HmfCluster.Core.Methods;
using static System.FormattableString;

namespace HmfCluster.Core.NBody;

/// <summary>When a quasi-stationary state gives way to equilibrium.</summary>
internal static class Lifetime
{
    public const string UntilKey = "follow_until";

    /// <summary>The indicator is averaged over blocks this long.</summary>
    public const double Block = 200;

    /// <summary>
    /// A realisation's own value, which only its ensemble can judge. It is stored, but is no column of any table.
    /// </summary>
    public const string Crossing = "crossing";

    /// <summary>
    /// The <see cref="Gap"/> that a state needs. Noise alone holds |m| 1.9 deviations above 0. The benchmark 'gaps'
    /// shows that states in equilibrium stay below this, and quasi-stationary ones pass it as N grows.
    /// </summary>
    private const double ClearGap = 2.5;

    private const string Error = "lifetime_error";

    public static Quantity Quantity { get; } = new("lifetime", ValueRange.Decades, Error);

    /// <summary>Whether a reading is past halfway from the window's to equilibrium.</summary>
    public static bool IsPastHalfway(double reading, double inWindow, double equilibrium) =>
        (reading - (inWindow + equilibrium) / 2) * (equilibrium - inWindow) > 0;

    /// <summary>Whether a realisation would have ended just so, had it been followed until this time.</summary>
    public static bool HasRelaxedBy(PointResult realisation, double until) =>
        realisation.Column(Crossing) + Block / 2 <= until;

    /// <summary>
    /// Adds the median lifetime to the result of these realisations, or a note that says why it has none.
    /// </summary>
    public static PointResult AddTo(
        PointResult result,
        IReadOnlyList<PointResult> realisations,
        NBodySettings settings,
        GridPoint point
    )
    {
        if (settings.FollowUntil is null || result.MQss is null)
            return result;

        var indicator = settings.RelaxBy;
        var equilibrium = settings.EquilibriumAt(point);
        if (!CanTell(indicator, indicator.Of(result), equilibrium, realisations, settings.Particles))
            return result.Remark(
                Invariant($"no lifetime: too near equilibrium ({indicator.Name} = {equilibrium:F3}) ")
                    + Invariant($"to tell from the noise of {settings.Particles} particles")
                    + (settings.Model.FollowsM2 ? ", and m2 cannot time a relaxation" : "")
                    + (equilibrium == 0 ? $"; try {RelaxationIndicator.Key} = \"kurtosis\"" : "")
            );

        // One that has not relaxed is later than any that has.
        double[] times = [.. realisations.Select(one => one.Column(Crossing) ?? double.PositiveInfinity).Order()];
        var relaxed = times.Count(double.IsFinite);
        var tally = Invariant($"{relaxed} of {times.Length} realisations relaxed by follow_until");
        if (2 * relaxed < times.Length)
            return result.Remark($"no lifetime: only {tally}");

        var error = ErrorOfMedian(times);
        var measured = result.With(Quantity.Name, Median(times)).With(Error, error);
        if (relaxed == times.Length)
            return measured;
        if (2 * relaxed == times.Length)
            return measured.Doubt($"the lifetime is only a lower bound, as just {tally}: raise follow_until");
        var counted = $"{tally}, and the rest count as later";
        return measured.Remark(error is null ? $"{counted}; for lifetime_error, raise follow_until" : counted);
    }

    /// <summary>
    /// How many deviations of its indicator, in time and between realisations, a state is from equilibrium.
    /// </summary>
    public static double Gap(
        RelaxationIndicator indicator,
        double inWindow,
        double equilibrium,
        IReadOnlyList<PointResult> realisations,
        int particles
    )
    {
        double Variance(PointResult one) =>
            Square(indicator.Noise(one, particles)) + Square(indicator.Of(one) - inWindow);
        return Math.Abs(equilibrium - inWindow) / Math.Sqrt(realisations.Average(Variance));
    }

    /// <summary>
    /// A lifetime can be told if the state is clearly apart from equilibrium, and if a system of this size in
    /// equilibrium would read as relaxed.
    /// </summary>
    private static bool CanTell(
        RelaxationIndicator indicator,
        double inWindow,
        double equilibrium,
        IReadOnlyList<PointResult> realisations,
        int particles
    )
    {
        var isApart = Gap(indicator, inWindow, equilibrium, realisations, particles) > ClearGap;
        return isApart && IsPastHalfway(indicator.ReadingAt(equilibrium, particles), inWindow, equilibrium);
    }

    /// <summary>If just half have relaxed, the last of them, which is a lower bound.</summary>
    private static double Median(double[] sorted)
    {
        var lower = sorted[(sorted.Length - 1) / 2];
        var upper = sorted[sorted.Length / 2];
        return double.IsFinite(upper) ? (lower + upper) / 2 : lower;
    }

    /// <summary>
    /// The standard error, which assumes no distribution: the true median's rank is binomial, with a deviation of √n/2.
    /// So it is the slope of the times against their rank, over twice that to each side. Null if one of those times is
    /// not known: it could be any later one, and the error any larger.
    /// </summary>
    private static double? ErrorOfMedian(double[] sorted)
    {
        var middle = (sorted.Length - 1) / 2.0;
        var rankDeviation = Math.Sqrt(sorted.Length) / 2;
        var low = (int)Math.Max(0, Math.Floor(middle - 2 * rankDeviation));
        var high = (int)Math.Min(sorted.Length - 1, Math.Ceiling(middle + 2 * rankDeviation));
        if (high <= low || double.IsInfinity(sorted[high]))
            return null;

        var ofSampling = rankDeviation * (sorted[high] - sorted[low]) / (high - low);
        var ofBlocks = Block / Math.Sqrt(12);
        return Math.Max(ofSampling, ofBlocks);
    }

    private static double Square(double x) => x * x;
}
