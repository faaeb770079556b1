using HmfCluster.Benchmarks.Accuracy;
using HmfCluster.Core;

namespace HmfCluster.Benchmarks.Speed;

/// <summary>
/// What each solver gives for its time, at several settings, on one thread and the same random waterbags.
/// </summary>
internal static class TimeAgainstAccuracy
{
    private const int Points = 40;

    public static void Run(Vmf90 vmf90)
    {
        var truths = FinerRuns.Of("waterbag", [.. Samples.Random(4500).Take(Points)]).FindAll(truth => truth.IsSettled);
        (string Label, Func<GridPoint, double> Solve)[] solvers =
        [
            ("vlasov", Ours("vlasov")),
            ("vlasov-markers", Ours("vlasov-markers")),
            .. from cells in (int[])[64, 128, 256]
            select ($"vlasov-grid, {cells} cells", Ours("vlasov-grid", ("n_theta", cells), ("n_p", 2 * cells))),
            .. from cells in (int[])[64, 128, 256]
            select ($"vmf90, {cells} cells", (Func<GridPoint, double>)(point => vmf90.MQss(point, cells))),
        ];

        // The solvers take turns on each point, so a slow spell hits them all.
        var runs = (
            from truth in truths
            from solver in solvers
            let run = Samples.Timed(() => solver.Solve(truth.Point))
            select (solver.Label, run.Seconds, Error: Math.Abs(run.Value - truth.Mean("m_qss")))
        ).ToLookup(run => run.Label);
        Console.WriteLine($"{truths.Count} of {Points} points have a known answer.");
        Console.WriteLine("| solver | ms a point | times vlasov's | within 0.01 | median error | largest error |");
        foreach (var ofSolver in runs)
        {
            var seconds = ofSolver.Average(run => run.Seconds);
            var errors = ofSolver.Select(run => run.Error).Order().ToList();
            Console.WriteLine(
                $"| {ofSolver.Key} | {1000 * seconds:F1} | {seconds / runs["vlasov"].Average(run => run.Seconds):G3} "
                    + $"| {errors.Count(error => error <= 0.01)} | {errors[errors.Count / 2]:F4} | {errors[^1]:F3} |"
            );
        }
    }

    /// <summary>It has solved some points already, so that the compiler is not timed.</summary>
    private static Func<GridPoint, double> Ours(string name, params (string, Setting)[] keys)
    {
        var method = Method.Create(name, keys);
        method.SolveAll(Samples.Random(1).Take(Points));
        return point => method.Solve(point).MQss ?? double.PositiveInfinity;
    }
}
