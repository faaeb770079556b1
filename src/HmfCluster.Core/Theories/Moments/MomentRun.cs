using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using static System.FormattableString;

namespace HmfCluster.Core.Theories.Moments;

/// <summary>
/// Follows a hierarchy from a point's initial moments to the limit of m, and judges whether that limit means anything.
/// </summary>
internal sealed class MomentRun(
    Model model,
    Hierarchy hierarchy,
    GridPoint point,
    MomentStart start,
    Action<Trajectory>? record
)
{
    private const double LongestRun = 20_000;
    private const int MostSteps = 400_000;

    /// <summary>A run counts as settled by its m alone. In a colder one, ⟨p⁴⟩ may be far from its limit.</summary>
    private const double LowestWithKurtosis = 1e-4;

    private static readonly int MeanSquareP = Hierarchy.Index(0, 2);
    private static readonly int MeanFourthP = Hierarchy.Index(0, 4);

    private readonly Trajectory trajectory = new(hierarchy, start.Moments);
    private readonly double[] window = new double[Settling.Window];
    private Settling settling = Settling.Unstarted;
    private int samplesInWindow;

    // ⟨p⁴⟩ through a window that may be the last.
    private double[]? fourthP;

    // The first sign that the moments matched no distribution.
    private string? firstImpossibility;

    public static Correction ColdKurtosis { get; } =
        new(new(1, 3), "the kurtosis of the coldest starts was wrong")
        {
            Mend = (_, result) =>
                result.Column(StateColumns.Temperature) > LowestWithKurtosis
                    ? result
                    : result.Replacing(StateColumns.Kurtosis, null),
        };

    private bool IsAboveOrder4 => hierarchy.Order > 4;

    public static double Energy(Trajectory trajectory) =>
        Model.Standard.Energy(trajectory.Moment(MeanSquareP), trajectory.M);

    public PointResult Finish(CancellationToken cancellation)
    {
        while (trajectory.TryTakeSample(cancellation))
        {
            if (JudgeSample() is { } result)
                return result;
        }
        return PointResult.Diverged(
            Invariant($"the moments blew up at t = {trajectory.NextTime}; stronger damping may help")
        );
    }

    private static PointResult Unstable(string sign) =>
        PointResult.Diverged($"the hierarchy is unstable ({sign}); stronger damping may help");

    /// <summary>Null if the run must go on.</summary>
    private PointResult? JudgeSample()
    {
        record?.Invoke(trajectory);
        if (settling.QuietWindows > 0 && hierarchy.Order >= 4)
            (fourthP ??= new double[Settling.Window])[samplesInWindow] = trajectory.Moment(MeanFourthP);
        window[samplesInWindow++] = trajectory.M;

        // A start that matches no distribution is doubtful already, and need not look like one later.
        firstImpossibility ??= start.Doubt is null ? Impossibility() : null;
        if (samplesInWindow < window.Length)
            return null;

        samplesInWindow = 0;
        settling = settling.After(window);
        return Verdict();
    }

    /// <summary>Null if the run must go on.</summary>
    private PointResult? Verdict()
    {
        if (settling.IsParamagnetic || trajectory.LiesOnTheWall)
            return AtTheWall(Found(0));

        // The paper's orders overshoot for a moment near m0 = 1, and recover. Higher ones do so when close to
        // instability.
        if (settling.IsMagnetised)
            return Found(settling.Mean)
                .Doubt(firstImpossibility is not null && IsAboveOrder4 ? $"{firstImpossibility} on the way" : null);
        if (trajectory.Time < LongestRun && trajectory.Steps < MostSteps)
            return null;
        return firstImpossibility is null
            ? Found(settling.Mean).Doubt(Invariant($"not converged at t = {trajectory.Time:0}"))
            : Unstable(firstImpossibility);
    }

    private PointResult Found(double m) =>
        PointResult
            .Ok(m, energyDrift: Math.Abs(Energy(trajectory) - (double)point.Energy))
            .Doubt(start.Doubt)
            .Remark(start.Remark)
            .Predicting(model, model.MeanSquareP((double)point.Energy, m), meanFourthP: SettledFourthP(m));

    /// <summary>Null unless the run has settled, on moments that a distribution can have.</summary>
    private double? SettledFourthP(double m)
    {
        if (fourthP is null || !settling.IsMagnetised)
            return null;
        var mean = Settling.TaperedMean(fourthP);
        var temperature = model.MeanSquareP((double)point.Energy, m);
        return temperature > LowestWithKurtosis && mean >= temperature * temperature ? mean : null;
    }

    /// <summary>
    /// An unstable hierarchy swings out to the wall and stays there, just as a paramagnetic run does.
    /// </summary>
    private PointResult AtTheWall(PointResult zero) =>
        (firstImpossibility, model.RegionOf(point)) switch
        {
            ({ } sign, _) => Unstable(sign),
            (_, Region.Cold) => Unstable("m = 0 with no energy for it"),
            (_, Region.Warm) when IsAboveOrder4 => zero.Doubt(
                "ended at the wall, as an unstable hierarchy of this order also does"
            ),
            _ => zero,
        };

    /// <summary>What makes the present moments impossible, if anything does.</summary>
    private string? Impossibility()
    {
        const double Rounding = 1e-8;
        var state = trajectory.State;
        if (state[MeanSquareP] < -Rounding)
            return "negative <p^2>";
        if (!IsAboveOrder4)
            return null;
        if (trajectory.M > 1 + Rounding)
            return "m above 1";
        return state[Hierarchy.Index(2, 0)] < -Rounding ? "negative <theta^2>" : null;
    }
}
