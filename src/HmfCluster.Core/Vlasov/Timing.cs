using HmfCluster.Core.Methods;
using static System.FormattableString;

namespace HmfCluster.Core.Vlasov;

/// <summary>The longest step, and the window at the end of the run over which m is averaged.</summary>
internal sealed record Timing(double Dt, double AverageFrom, double TMax)
{
    public const double MaxSteps = 1e7;

    public static Timing Read(SettingReader keys, double defaultDt)
    {
        var dt = keys.Number("dt", defaultDt, 1e-5, 2);
        var tMax = keys.Number("t_max", 300, 0.01, 1e5);
        var from = keys.Number("average_from", tMax * 5 / 6, 0, 1e5);
        if (!keys.Faulty("dt", "t_max", "average_from"))
        {
            keys.Require(from < tMax, "average_from", Invariant($"average_from ({from}) must be below t_max ({tMax})"));
            keys.Require(tMax / dt <= MaxSteps, "dt", Invariant($"t_max / dt is {tMax / dt:N0} steps; the limit is {MaxSteps:N0}"));
        }

        return new(dt, from, tMax);
    }

    /// <summary>The fewest equal steps, none longer than dt, that cover a duration.</summary>
    public int StepsIn(double duration) => duration > 0 ? Math.Max(1, (int)Math.Ceiling(duration / Dt - 1e-9)) : 0;
}
