using HmfCluster.Core;
using MathNet.Numerics.Statistics;

namespace HmfCluster.Benchmarks.Accuracy;

/// <summary>
/// The Vlasov methods' errors, statuses and estimates on random points of every family, against far finer runs.
/// </summary>
internal static class ErrorEstimates
{
    private const int PointsPerFamily = 100;

    /// <summary>A point has a known answer if the two finer runs are this close.</summary>
    private const double Settled = 0.01;

    private static readonly (string Label, string Name, (string, Setting)[] Keys)[] Solvers =
    [
        ("vlasov", "vlasov", []),
        ("vlasov-markers", "vlasov-markers", []),
        ("vlasov-grid, force-gradient", "vlasov-grid", [("estimate_error", true), ("splitting", "force-gradient")]),
        ("vlasov-grid, Strang", "vlasov-grid", [("estimate_error", true)]),
    ];

    public static void Run()
    {
        Report(
            "the whole diagram",
            Samples.Families.SelectMany((family, i) => CheckFamily(family, Samples.Random(300 + i)))
        );
        Report("narrow waterbags near the transition", CheckFamily("waterbag", Samples.Narrow(310)));
    }

    private static void Report(string sample, IEnumerable<Check> all)
    {
        var checks = all.ToList();
        var unsettled = checks.Count(check => check.Method == "vlasov" && !check.IsSettled);
        checks.RemoveAll(check => !check.IsSettled);
        Console.WriteLine($"Over {sample}, leaving out {unsettled} unsettled points:");
        Console.WriteLine(
            "| method | region | points | ok | median error | worst "
                + "| within 0.01 | within 2 estimates | estimate / error |"
        );
        foreach (var method in checks.GroupBy(check => check.Method))
        {
            foreach (var region in method.OrderBy(check => check.Region).GroupBy(check => $"{check.Region}"))
                Print(method.Key, region.Key, [.. region]);
            Print(method.Key, "all", [.. method]);
        }

        var deviations = checks.Where(check => check.Method == "vlasov").Select(check => check.MStdError).ToList();
        Console.WriteLine(
            $"vlasov's m_std is off by a median of {deviations.Median():F4}, "
                + $"and {deviations.Percentile(95):F4} at the 95th percentile"
        );
    }

    private static void Print(string method, string region, List<Check> checks)
    {
        var ok = checks.FindAll(check => check.Result.Status == PointStatus.Ok);
        var errors = ok.ConvertAll(check => check.Error);
        double Share(Func<Check, bool> holds) => (double)ok.Count(holds) / ok.Count;

        Console.WriteLine(
            $"| {method} | {region} | {checks.Count} | {(double)ok.Count / checks.Count:P1} "
                + $"| {errors.Median():F5} | {errors.Max():F4} | {Share(check => check.Error <= 0.01):P1} "
                + $"| {Share(check => check.Error <= 2 * check.Result.Error):P1} "
                + $"| {ok.Select(check => check.Result.Error).Median() / errors.Median():F1} |"
        );
    }

    private static IEnumerable<Check> CheckFamily(string family, IEnumerable<GridPoint> points)
    {
        GridPoint[] sample = [.. points.Take(PointsPerFamily)];
        var markers = Method.Create(
            "vlasov-markers",
            ("family", family),
            ("markers", 512_000),
            ("dt", 0.4),
            ("estimate_error", false)
        );
        var grid = Method.Create(
            "vlasov-grid",
            ("family", family),
            ("n_theta", 512),
            ("n_p", 1024),
            ("splitting", "force-gradient"),
            ("dt", 0.6)
        );

        // Where the grid cannot resolve the start, the markers stand alone.
        var known = sample
            .Zip(markers.SolveAll(sample), grid.SolveAll(sample))
            .Select(row =>
                (
                    Point: row.First,
                    Runs: row.Third.Status == PointStatus.Ok ? new[] { row.Second, row.Third } : [row.Second]
                )
            )
            .ToList();
        var checks =
            from solver in Solvers
            from row in known.Zip(
                Method
                    .Create(solver.Name, [("family", family), .. solver.Keys])
                    .SolveAll(known.Select(row => row.Point))
            )
            select new Check(
                solver.Label,
                row.First.Point.Region,
                row.Second,
                Math.Abs(row.Second.MQss - row.First.Runs.Average(run => run.MQss) ?? double.NaN),
                Math.Abs(row.Second.MStd - row.First.Runs[^1].MStd ?? double.NaN),
                IsSettled: row.First.Runs.Max(run => run.MQss) - row.First.Runs.Min(run => run.MQss) <= Settled
            );
        return checks;
    }

    private sealed record Check(
        string Method,
        Region Region,
        PointResult Result,
        double Error,
        double MStdError,
        bool IsSettled
    );
}
