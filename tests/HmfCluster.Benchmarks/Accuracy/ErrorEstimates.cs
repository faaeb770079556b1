using HmfCluster.Core;
using HmfCluster.Core.Physics;
using MathNet.Numerics.Statistics;

namespace HmfCluster.Benchmarks.Accuracy;

/// <summary>
/// The Vlasov methods' errors, statuses and estimates on random points of every family, against far finer runs.
/// </summary>
internal static class ErrorEstimates
{
    private const int PointsPerFamily = 100;

    private const int NarrowPoints = 400;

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
            Samples.Families.SelectMany(
                (family, i) => CheckFamily(family, Samples.Random(1300 + i).Take(PointsPerFamily))
            )
        );
        Report(
            "narrow waterbags near the transition",
            CheckFamily("waterbag", Samples.Narrow(1310).Take(NarrowPoints))
        );
    }

    private static void Report(string sample, IEnumerable<Check> all)
    {
        var bySettled = all.ToLookup(check => check.Truth.IsSettled);
        var unsettled = bySettled[false].Where(check => check.Method == "vlasov").ToList();
        var ok = unsettled.FindAll(check => check.IsOk);
        Console.WriteLine(
            $"Over {sample}, {unsettled.Count} points are unsettled. vlasov calls {ok.Count} of them ok, "
                + $"and {ok.Count(check => !check.IsNearRange)} of those are over two estimates from their range."
        );
        Console.WriteLine(
            "| method | region | points | ok | median error | worst "
                + "| within 0.01 | within 2 estimates | estimate / error |"
        );
        foreach (var method in bySettled[true].GroupBy(check => check.Method))
        {
            var regions = method
                .OrderBy(check => Model.Standard.RegionOf(check.Truth.Point))
                .GroupBy(check => Model.Standard.RegionOf(check.Truth.Point));
            foreach (var region in regions)
                Print(method.Key, $"{region.Key}", [.. region]);
            Print(method.Key, "all", [.. method]);
        }

        PrintColumns([.. bySettled[true].Where(check => check.IsOk)]);
    }

    /// <summary>Each cell has the median, the 95th percentile and the worst.</summary>
    private static void PrintColumns(List<Check> ok)
    {
        string[] columns = ["m_std", "m_abs", "m2_abs", "temperature", "kurtosis"];
        static string Cell(IEnumerable<double> misses) =>
            $"{misses.Median():F4}, {misses.Percentile(95):F4}, {misses.Max():F3}";

        Console.WriteLine($"| method | {string.Join(" | ", columns)} | same state |");
        foreach (var method in ok.GroupBy(check => check.Method))
        {
            var cells = columns.Select(column => Cell(method.Select(check => check.MissOf(column))));
            var sameState = method.Average(check =>
                check.Result.Column("state") == check.Truth.Runs[0].Column("state") ? 1 : 0
            );
            Console.WriteLine($"| {method.Key} | {string.Join(" | ", cells)} | {sameState:P1} |");
        }

        var ofVlasov = ok.FindAll(check => check.Method == "vlasov");
        var quiet = ofVlasov.FindAll(check => !check.Result.Note.Contains("m_std", StringComparison.Ordinal));
        Console.WriteLine(
            $"{quiet.Count} of {ofVlasov.Count} rows of vlasov have no note on m_std: "
                + Cell(quiet.Select(check => check.MissOf("m_std")))
        );
    }

    private static void Print(string method, string region, List<Check> checks)
    {
        var ok = checks.FindAll(check => check.IsOk);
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
        GridPoint[] sample = [.. points];
        var truths = FinerRuns.Of(family, sample);
        return Solvers.SelectMany(solver =>
            Method
                .Create(solver.Name, [("family", family), .. solver.Keys])
                .SolveAll(sample)
                .Zip(truths, (result, truth) => new Check(solver.Label, result, truth))
        );
    }

    private sealed record Check(string Method, PointResult Result, FinerRuns Truth)
    {
        public bool IsOk => Result.Status == PointStatus.Ok;

        public double Error => MissOf("m_qss");

        public bool IsNearRange =>
            Result.MQss >= Truth.Lowest - 2 * Result.Error && Result.MQss <= Truth.Highest + 2 * Result.Error;

        /// <summary>As a share for the momenta's two columns, whose sizes span decades.</summary>
        public double MissOf(string column)
        {
            var miss = Math.Abs(Result.Column(column) - Truth.Mean(column) ?? double.NaN);
            return column is "temperature" or "kurtosis" ? miss / Truth.Mean(column) : miss;
        }
    }
}
