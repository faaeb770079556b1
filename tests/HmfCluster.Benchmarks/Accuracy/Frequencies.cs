using HmfCluster.Core;
using MathNet.Numerics.Statistics;

namespace HmfCluster.Benchmarks.Accuracy;

/// <summary>The frequencies of oscillating states, against those of far finer runs.</summary>
internal static class Frequencies
{
    private const int PointsPerFamily = 75;

    /// <summary>A point has a known frequency if the finer runs are this close.</summary>
    private const double Settled = 0.01;

    private static readonly (string Name, (string, Setting)[] Keys)[] Solvers =
    [
        ("vlasov", []),
        ("vlasov-grid", [("splitting", "force-gradient"), ("estimate_error", true)]),
        ("vlasov-markers", []),
    ];

    public static void Run()
    {
        var markers = Solve("vlasov-markers", ("markers", 400_000), ("dt", 0.3), ("estimate_error", false));
        var grid = Solve("vlasov-grid", ("n_theta", 512), ("n_p", 1024), ("splitting", "force-gradient"), ("dt", 0.45));
        List<(int Index, double Frequency, double Amplitude)> known =
        [
            .. from index in Enumerable.Range(0, markers.Length)
            let first = markers[index].Column("frequency") ?? double.NaN
            let second = grid[index].Column("frequency") ?? double.NaN
            where Math.Abs(first - second) <= Settled
            select (index, (first + second) / 2, markers[index].Column("amplitude") ?? double.NaN),
        ];

        Console.WriteLine($"{known.Count} of {markers.Length} points have a known frequency.");
        Console.WriteLine(
            "| method | with a frequency | median error | worst | within 0.02 | within 2 estimates "
                + "| amplitudes within 10% |"
        );
        foreach (var (name, keys) in Solvers)
        {
            var results = Solve(name, keys);
            var found = (
                from truth in known
                let result = results[truth.Index]
                where result.Column("frequency") is not null
                select (
                    Miss: Math.Abs(result.Column("frequency") - truth.Frequency ?? 0),
                    Estimate: result.Column("frequency_error"),
                    OfAmplitude: Math.Abs(result.Column("amplitude") / truth.Amplitude - 1 ?? 0)
                )
            ).ToList();
            Console.WriteLine(
                $"| {name} | {found.Count} | {found.Select(one => one.Miss).Median():F3} "
                    + $"| {found.Max(one => one.Miss):F3} | {found.Average(one => one.Miss <= 0.02 ? 1 : 0):P0} "
                    + $"| {found.Average(one => one.Miss <= 2 * one.Estimate ? 1 : 0):P0} "
                    + $"| {found.Average(one => one.OfAmplitude <= 0.1 ? 1 : 0):P0} |"
            );
        }
    }

    private static PointResult[] Solve(string name, params (string, Setting)[] keys) =>
        [
            .. from family in (string[])["waterbag", "gaussian-waterbag"]
            let method = Method.Create(name, [("family", family), ("measure", "frequency"), .. keys])
            from result in method.SolveAll(Samples.Random(3300).Where(MayOscillate).Take(PointsPerFamily))
            select result,
        ];

    private static bool MayOscillate(GridPoint point) => point is { M0: >= 0.3m and <= 0.95m, Energy: >= 0.2m };
}
