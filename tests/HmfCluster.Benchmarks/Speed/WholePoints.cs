using HmfCluster.Core;
using MathNet.Numerics.Statistics;

namespace HmfCluster.Benchmarks.Speed;

/// <summary>Error against cost on one thread, for whole waterbag points. The solvers take turns, so a slow spell hits them all.</summary>
internal static class WholePoints
{
    private const string Peer = "vmf90 256 x 512", DefaultGrid = "vlasov-grid 256 x 512";

    public static void Run(Vmf90? vmf90)
    {
        // Starts that every solver resolves.
        GridPoint[] points = [.. Samples.Random(1).Where(p => p.Energy <= 0 && p.M0 < 0.98m && p.MeanSquareMomentum > 0.02m).Take(7)];
        var exact = Samples.FarFiner("waterbag").SolveAll(points);
        List<(string Name, Func<GridPoint, double> Solve)> solvers =
        [
            .. new[] { 64, 128, 256, 512 }.Select(n => Ours($"vlasov-grid {n} x {2 * n}", "vlasov-grid", ("n_theta", n), ("n_p", 2 * n))),
            Ours("vlasov-markers, defaults", "vlasov-markers"),
            .. new[] { 1024, 4096, 16_384, 65_536 }
                .Select(n => Ours($"vlasov-markers {n}, no estimate", "vlasov-markers", ("markers", n), ("estimate_error", false))),
        ];
        solvers.ForEach(solver => solver.Solve(points[0]));
        if (vmf90 is not null)
            solvers.AddRange(
                new[] { 64, 128, 256 }.Select(n => ($"vmf90 {n} x {2 * n}", (Func<GridPoint, double>)(p => vmf90.MQss(p, n)))));

        var runs = points.SelectMany(
            (point, i) => solvers.Select(solver => (solver.Name, Run: Samples.Timed(() => solver.Solve(point)), Exact: exact[i])))
            .ToLookup(run => run.Name, run => (run.Run.Seconds, Error: Math.Abs(run.Run.Value - run.Exact.MQss!.Value)));
        double Seconds(string name) => runs[name].Select(run => run.Seconds).Median();

        Console.WriteLine($"| solver | ms a point | times faster than {Peer} | median error | worst error |");
        foreach (var solver in runs)
        {
            var errors = solver.Select(run => run.Error).ToList();
            Console.WriteLine($"| {solver.Key} | {1000 * Seconds(solver.Key):F1} | {Seconds(Peer) / Seconds(solver.Key):F0} "
                + $"| {errors.Median():F5} | {errors.Max():F5} |");
        }

        var paperGrid = Samples.Grid(0.005m);
        foreach (var method in new[] { Method.Create("lo"), Method.Create("nlo") })
        {
            var each = Samples.Timed(() => paperGrid.Count(point => method.Solve(point).MQss > 0)).Seconds / paperGrid.Length;
            Console.WriteLine($"{method.Name}: {1e6 * each:F0} us a point on the paper's grid, "
                + $"1/{Seconds(DefaultGrid) / each:F0} of {DefaultGrid}");
        }
    }

    private static (string, Func<GridPoint, double>) Ours(string label, string name, params (string, Setting)[] settings)
    {
        var method = Method.Create(name, settings);
        return (label, point => method.Solve(point).MQss!.Value);
    }
}
