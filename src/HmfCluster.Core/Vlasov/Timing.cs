using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using static System.FormattableString;

namespace HmfCluster.Core.Vlasov;

/// <summary>The longest step, and the window at the end of the run over which m is averaged.</summary>
internal sealed record Timing(double Dt, double AverageFrom, double TMax)
{
    public const double MaxSteps = 1e7;

    /// <summary>m is sampled once a step, so a short window takes short steps.</summary>
    public const int FewestStepsInWindow = 48;

    /// <summary>How many radians a fast particle may turn in a force-gradient step.</summary>
    public const double TurnPerStep = 1.7;

    public int StepsInWindow => Math.Max(FewestStepsInWindow, StepsIn(TMax - AverageFrom));

    public static Timing Read(SettingReader keys, double defaultDt)
    {
        var dt = keys.Number("dt", defaultDt, 1e-5, 2);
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
    public static Timing ReadWindow(SettingReader keys, double dt, double longestRun = 1e5)
    {
        var tMax = keys.Number("t_max", 300, 0.01, longestRun);
        var from = keys.Number("average_from", tMax * 5 / 6, 0, longestRun);
        if (!keys.Faulty("t_max", "average_from"))
            keys.Require(from < tMax, "average_from", Invariant($"average_from ({from}) must be below t_max ({tMax})"));
        return new(dt, from, tMax);
    }

    /// <summary>Shortens the step to what a force-gradient step can follow of this start's faster particles.</summary>
    public Timing For(Start start) => this with { Dt = Math.Min(Dt, TurnPerStep / start.TypicalTopSpeed) };

    public Timing WithStepTimes(double factor) => this with { Dt = Dt * factor };

    public IEnumerable<Step> BeforeWindow() => EqualSteps(0, AverageFrom, StepsIn(AverageFrom));

    public IEnumerable<Step> InWindow() => EqualSteps(AverageFrom, TMax, StepsInWindow);

    private static IEnumerable<Step> EqualSteps(double from, double to, int count)
    {
        var length = (to - from) / count;
        return Enumerable.Range(0, count).Select(i => new Step(from + i * length, length));
    }

    /// <summary>The fewest equal steps, none longer than dt, that cover a duration.</summary>
    private int StepsIn(double duration) => duration > 0 ? Math.Max(1, (int)Math.Ceiling(duration / Dt - 1e-9)) : 0;
}

internal readonly record struct Step(double Start, double Length)
{
    public double End => Start + Length;
}
