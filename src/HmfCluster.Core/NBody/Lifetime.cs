using HmfCluster.Core.Methods;
using HmfCluster.Core.Theories;
using static System.FormattableString;

namespace HmfCluster.Core.NBody;

/// <summary>When a quasi-stationary state gives way to equilibrium.</summary>
internal static class Lifetime
{
    /// <summary>|m| is averaged over blocks this long.</summary>
    public const double Block = 200;

    /// <summary>
    /// A realisation's own value, which only its ensemble can judge. It is stored, but is no column of any table.
    /// </summary>
    public const string Crossing = "crossing";

    /// <summary>
    /// How many standard deviations of |m| the state must be from equilibrium. Noise alone holds |m| 1.9 of them above
    /// 0.
    /// </summary>
    private const double ClearGap = 2.5;

    public static OwnQuantity Quantity { get; } = new("lifetime", HasError: true, IsLogarithmic: true);

    /// <summary>
    /// Runs on until a block's mean of |m| is past halfway from m_qss to equilibrium, and gives that block's middle.
    /// Null if no block is by the time <paramref name="until"/>.
    /// </summary>
    public static double? FindCrossing(ParticleRun run, double mQss, double equilibrium, double until)
    {
        var halfway = (mQss + equilibrium) / 2;
        var direction = Math.Sign(equilibrium - mQss);
        var from = run.Time;
        for (var end = from + Block; end <= until * (1 + 1e-12); end += Block)
        {
            var mean = run.MeanOver(run.StepsIn(end) - run.Steps);
            if (direction * (mean - halfway) > 0)
                return Math.Round(end - Block / 2, 6);
        }

        return null;
    }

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
        if (settings.FollowUntil is null || result.MQss is not { } mQss)
            return result;

        var equilibrium = EquilibriumSolver.Magnetisation(settings.Model, (double)point.Energy);
        if (!CanTell(mQss, equilibrium, realisations, settings.Particles))
            return result.Remark(
                Invariant($"no lifetime: too near equilibrium (m = {equilibrium:F3}) ")
                    + Invariant($"to tell from the noise of {settings.Particles} particles")
            );

        // One that has not relaxed is later than any that has.
        double[] times = [.. realisations.Select(one => one.Column(Crossing) ?? double.PositiveInfinity).Order()];
        var relaxed = times.Count(double.IsFinite);
        var tally = Invariant($"{relaxed} of {times.Length} realisations relaxed by follow_until");
        if (2 * relaxed < times.Length)
            return result.Remark($"no lifetime: only {tally}");

        var error = ErrorOfMedian(times);
        var measured = result.With(Quantity.Name, Median(times)).With(Quantity.ErrorName, error);
        if (relaxed == times.Length)
            return measured;
        if (2 * relaxed == times.Length)
            return measured.Doubt($"the lifetime is only a lower bound, as just {tally}: raise follow_until");
        var counted = $"{tally}, and the rest count as later";
        return measured.Remark(error is null ? $"{counted}; for lifetime_error, raise follow_until" : counted);
    }

    private static bool CanTell(double mQss, double equilibrium, IReadOnlyList<PointResult> realisations, int particles)
    {
        var sampleNoise = 1 / Math.Sqrt(particles);
        var variance = realisations.Average(one => Square(one.MStd ?? 0) + Square(one.MQss - mQss ?? 0));

        // A short window can miss slow fluctuations, so those of free particles are the least that is assumed.
        var deviation = Math.Max(Math.Sqrt(variance), 0.45 * (1 - mQss * mQss) * sampleNoise);

        // On its way down, |m| stops at the noise, and might never pass a halfway that lies in it.
        var halfwayIsClear = equilibrium > mQss || (mQss + equilibrium) / 2 > 1.5 * sampleNoise;
        return Math.Abs(equilibrium - mQss) > ClearGap * deviation && halfwayIsClear;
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
