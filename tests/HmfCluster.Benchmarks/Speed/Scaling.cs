using HmfCluster.Core;

namespace HmfCluster.Benchmarks.Speed;

/// <summary>How time and scratch memory grow at ten times the markers and ten times the cells.</summary>
internal static class Scaling
{
    public static void Run()
    {
        Compare("markers", Method.Create("vlasov-markers"), Method.Create("vlasov-markers", ("markers", 40_960)));
        Compare("cells", Method.Create("vlasov-grid"), Method.Create("vlasov-grid", ("n_theta", 810), ("n_p", 1618)));
    }

    private static void Compare(string what, Method small, Method large)
    {
        static double Seconds(Method method) =>
            Enumerable.Range(0, 5).Min(_ => Samples.Timed(() => method.Solve(new(0.6m, 0.05m))).Seconds);
        Console.WriteLine(
            $"Ten times the {what}: {Seconds(large) / Seconds(small):F1} times the time, "
                + $"{(double)large.ScratchBytes / small.ScratchBytes:F1} times the memory "
                + $"({large.ScratchBytes / 1e6:F1} MB)"
        );
    }
}
