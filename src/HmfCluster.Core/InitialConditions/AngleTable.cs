using HmfCluster.Core.Methods;
using static System.FormattableString;

namespace HmfCluster.Core.InitialConditions;

/// <summary>
/// A user's table as the shape in θ. Stretching it lowers m, but a hump that is then cut off at ±π raises m again. So
/// several widths may give one m0, and a plain search can step over the narrowest.
/// </summary>
internal sealed class AngleTable(TableShape shape) : IAngleLaw
{
    /// <summary>Between two trials, m cannot dip more than about 1e-6 below both.</summary>
    private const double TrialRatio = 1.002;

    /// <summary>The widest trial keeps this much of the table, whose reach is 1.</summary>
    private const double SmallestCut = 1e-7;

    /// <summary>Of the series of the cosine, which is then good to 1e-17 up to π.</summary>
    private const int Terms = 15;

    /// <summary>Above the difference between a trial's m and the profile's own.</summary>
    private const double Rounding = 1e-11;

    /// <summary>A start that has lost more of the table than this says so.</summary>
    private const double NotableLoss = 0.01;

    // The same at every point of a map.
    private readonly Lazy<ImmutableArray<(double Scale, double M)>> trials = new(() => [.. Trials(shape).Reverse()]);

    public static Correction NarrowestWidth { get; } =
        new(new(1, 3), "a theta_table with several humps could start far too wide");

    public Angles? At(double m0)
    {
        var (wideEnough, _) = trials.Value.FirstOrDefault(trial => trial.M < m0 - Rounding);
        if (wideEnough == 0 || Profile.ForAngle(shape, m0, wideEnough) is not { } profile)
            return null;

        var lost = 1 - shape.Mass(Math.PI / profile.Scale);
        var remark = Invariant($"theta_table is stretched so far that {100 * lost:0}% of it is cut off at +-pi");
        return new(profile with { IsUsersTable = true }) { Remark = lost > NotableLoss ? remark : null };
    }

    /// <summary>
    /// m at each scale, from the widest to the one that just fills the circle. Below that, m only rises. The moments
    /// up to one cut serve the next, so this takes time linear in the rows.
    /// </summary>
    private static IEnumerable<(double Scale, double M)> Trials(TableShape shape)
    {
        var moments = new double[Terms];
        var from = 0.0;
        foreach (var cut in Cuts(shape))
        {
            shape.AddEvenMoments(moments, from, cut);
            from = cut;

            var scale = Math.PI / cut;
            var cosine = 0.0;
            for (var term = Terms - 1; term >= 0; term--)
                cosine = moments[term] - cosine * scale * scale / ((2 * term + 1) * (2 * term + 2));
            yield return (scale, cosine / moments[0]);
        }
    }

    /// <summary>The |x| that land on π, ascending. They include every row, as m may have a corner there.</summary>
    private static SortedSet<double> Cuts(TableShape shape)
    {
        // Within the first piece the density is a straight line, and m has no dip to miss.
        var cuts = new SortedSet<double>(shape.Edges[1..]);
        for (var cut = shape.Reach; cut > SmallestCut; cut /= cut > shape.Edges[1] ? TrialRatio : 2)
            cuts.Add(cut);
        return cuts;
    }
}
