using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Tests;

internal static class Traces
{
    public static ImmutableArray<double> Column(this PointTrace trace, string name) =>
        trace.Series.Single(c => c.Name == name).Values;

    public static double MAt(this PointTrace trace, double time) => trace.Column("m")[trace.Column("t").IndexOf(time)];

    public static double MQss(this Method method, decimal m0, decimal energy) =>
        method.Solve(new(m0, energy)).MQss.Value;

    /// <summary>Whether a rerun takes over this result of release 1.3.</summary>
    public static bool KeepsEarlierResult(this Method method, GridPoint point, PointResult result) =>
        method
            .CorrectionsSince(method.NumericsVersion - CorrectionsOf14(method))
            .Value.All(correction => correction.Mend?.Invoke(point, result) is not null);

    private static int CorrectionsOf14(Method method) =>
        Enumerable
            .Range(1, method.NumericsVersion)
            .Count(back => method.CorrectionsSince(method.NumericsVersion - back)?[0].Release == new Version(1, 4));
}
