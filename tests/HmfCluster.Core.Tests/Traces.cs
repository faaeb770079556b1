using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Tests;

internal static class Traces
{
    public static ImmutableArray<double> Column(this PointTrace trace, string name) =>
        trace.Series.Single(c => c.Name == name).Values;

    public static double MAt(this PointTrace trace, double time) => trace.Column("m")[trace.Column("t").IndexOf(time)];

    public static double MQss(this Method method, decimal m0, decimal energy) =>
        method.Solve(new(m0, energy)).MQss.Value;
}
