using HmfCluster.Core.Methods;
using static System.FormattableString;

namespace HmfCluster.Core.Dynamics;

/// <summary>The window at the end of the run over which m is averaged, and the longest step in it.</summary>
internal sealed record Timing(double Dt, double AverageFrom, double TMax)
{
    public const double MaxSteps = 1e7;

    /// <summary>m is sampled once a step, so a short window takes short steps.</summary>
    public const int FewestStepsInWindow = 48;

    /// <summary>
    /// The opening is the first collapses, about three of them. They magnify a step's error, which later does no harm:
    /// with short steps up to here and long ones after, m_qss is as good as with short steps throughout.
    /// </summary>
    public const double OpeningEnd = 20;

    /// <summary>The longest step in the opening.</summary>
    public double OpeningDt { get; init; } = Dt;

    /// <summary>The longest step between the opening and the window, where m is not sampled.</summary>
    public double MiddleDt { get; init; } = Dt;

    public double LongestDt => Math.Max(Dt, MiddleDt);

    /// <summary>
    /// Whether the run asks no more of a solver than the default does: it is not much longer, and its window, unless
    /// early, holds a few oscillations, whose phase a solver soon loses.
    /// </summary>
    public bool SuitsDefaults => TMax <= 1000 && (TMax <= OpeningEnd || TMax - AverageFrom >= 15);

    public int StepsInWindow =>
        Math.Max(FewestStepsInWindow, StepsIn(TMax - AverageFrom, AverageFrom < OpeningEnd ? OpeningDt : Dt));

    public static Timing Read(SettingReader keys, double defaultDt)
    {
        var dt = keys.Number(Keys.Dt with { Default = defaultDt });
        var timing = ReadWindow(keys, dt);
        var steps = timing.TMax / dt;
        if (!keys.Faulty("dt", "t_max", "average_from"))
            keys.Require(
                steps <= MaxSteps,
                "dt",
                Invariant($"t_max / dt is {steps:N0} steps; the limit is {MaxSteps:N0}")
            );
        return timing;
    }

    /// <summary>For a method that chooses its own steps.</summary>
    public static Timing ReadWindow(SettingReader keys, double dt, double? longestRun = null)
    {
        var tMax = keys.Number(Keys.TMax with { Max = longestRun ?? Keys.TMax.Max });
        var from = keys.Number(Keys.AverageFrom with { Default = tMax * 5 / 6, Max = longestRun ?? Keys.TMax.Max });
        if (!keys.Faulty("t_max", "average_from"))
            keys.Require(from < tMax, "average_from", Invariant($"average_from ({from}) must be below t_max ({tMax})"));
        return new(dt, from, tMax);
    }

    public Timing WithStepsTimes(double factor) =>
        this with
        {
            Dt = Dt * factor,
            OpeningDt = OpeningDt * factor,
            MiddleDt = MiddleDt * factor,
        };

    public IEnumerable<Step> BeforeWindow()
    {
        var openingEnd = Math.Min(OpeningEnd, AverageFrom);
        var opening = EqualSteps(0, openingEnd, StepsIn(openingEnd, OpeningDt));
        var rest = EqualSteps(openingEnd, AverageFrom, StepsIn(AverageFrom - openingEnd, MiddleDt));
        return opening.Concat(rest);
    }

    public IEnumerable<Step> InWindow() => EqualSteps(AverageFrom, TMax, StepsInWindow);

    private static IEnumerable<Step> EqualSteps(double from, double to, int count)
    {
        var length = (to - from) / count;
        return Enumerable.Range(0, count).Select(i => new Step(from + i * length, length));
    }

    /// <summary>The fewest equal steps, none longer than the longest, that cover a duration.</summary>
    private static int StepsIn(double duration, double longest) =>
        duration > 0 ? Math.Max(1, (int)Math.Ceiling(duration / longest - 1e-9)) : 0;
}

internal readonly record struct Step(double Start, double Length)
{
    public double End => Start + Length;
}
