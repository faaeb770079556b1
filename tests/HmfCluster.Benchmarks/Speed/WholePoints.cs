using HmfCluster.Core;

namespace HmfCluster.Benchmarks.Speed;

/// <summary>
/// The mean time of a point on one thread, over random points of the whole map and every family. The solvers take
/// turns, so a slow spell hits them all.
/// </summary>
internal static class WholePoints
{
    private const int PointsPerFamily = 500;

    private static readonly (string Label, string Name, (string, Setting)[] Keys, int Every)[] Solvers =
    [
        ("vlasov", "vlasov", [], 1),
        ("vlasov-markers", "vlasov-markers", [], 4),
        ("vlasov-grid, force-gradient", "vlasov-grid", [("splitting", "force-gradient")], 10),
        ("vlasov-grid, Strang", "vlasov-grid", [], 20),
    ];

    public static void Run(Vmf90? vmf90)
    {
        var seconds = new List<(string Label, double Seconds)>();
        foreach (var (index, family) in Samples.Families.Index())
        {
            var methods = Array.ConvertAll(Solvers, solver =>
                Method.Create(solver.Name, [("family", family), .. solver.Keys])
            );
            foreach (var (turn, point) in Samples.Random(100 + index).Take(PointsPerFamily).Index())
            {
                foreach (var (solver, method) in Solvers.Zip(methods).Where(pair => turn % pair.First.Every == 0))
                    seconds.Add((solver.Label, Samples.Timed(() => method.Solve(point)).Seconds));
            }

            // Its time does not depend on the point.
            if (vmf90 is not null)
                seconds.Add((nameof(vmf90), Samples.Timed(() => vmf90.MQss(new(0.6m, 0.05m), 256)).Seconds));
        }

        var means = seconds
            .GroupBy(run => run.Label, run => run.Seconds)
            .ToDictionary(runs => runs.Key, runs => runs.Average());
        Console.WriteLine("| solver | points | ms a point | times faster than vmf90 at 256 x 512 |");
        foreach (var (label, mean) in means)
        {
            var speedUp = means.GetValueOrDefault(nameof(vmf90), double.NaN) / mean;
            Console.WriteLine(
                $"| {label} | {seconds.Count(run => run.Label == label)} | {1000 * mean:F1} | {speedUp:F0} |"
            );
        }

        TimeTheory(Method.Create("lo"));
        TimeTheory(Method.Create("nlo"));
    }

    private static void TimeTheory(Method method)
    {
        var points = Samples.Grid(0.01m);
        var seconds = Samples.Timed(() => Array.ConvertAll(points, point => method.Solve(point))).Seconds;
        Console.WriteLine($"{method.Name}: {1e6 * seconds / points.Length:F0} us a point");
    }
}
