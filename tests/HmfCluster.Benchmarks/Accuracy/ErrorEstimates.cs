using HmfCluster.Core;
using MathNet.Numerics.Statistics;

namespace HmfCluster.Benchmarks.Accuracy;

/// <summary>Both solvers' error estimates against the true error, on random points of every family.</summary>
internal static class ErrorEstimates
{
    private const int PointsPerFamily = 100;

    public static void Run()
    {
        var checks = Samples.Families.SelectMany(Check).ToList();
        Console.WriteLine("| method | region | points | median error | worst error | within 2 estimates | estimate / error |");
        foreach (var method in checks.GroupBy(check => check.Method))
        {
            foreach (var region in method.OrderBy(check => check.Region).GroupBy(check => $"{check.Region}")
                .Concat(method.GroupBy(_ => "all")))
            {
                var errors = region.Select(check => check.Error).ToList();
                Console.WriteLine($"| {method.Key} | {region.Key} | {errors.Count} | {errors.Median():F5} | {errors.Max():F4} "
                    + $"| {region.Average(check => check.Error <= 2 * check.Estimate ? 1.0 : 0):P1} "
                    + $"| {region.Select(check => check.Estimate).Median() / errors.Median():F2} |");
            }
        }
    }

    private static IEnumerable<(string Method, Region Region, double Error, double Estimate)> Check(string family, int index)
    {
        GridPoint[] points = [.. Samples.Random(300 + index).Take(PointsPerFamily)];
        var exact = Samples.FarFiner(family).SolveAll(points);
        return
            from name in new[] { "vlasov-markers", "vlasov-grid" }
            from row in points.Zip(exact, Method.Create(name, ("family", family), ("estimate_error", true)).SolveAll(points))
            where row.Third.Status == PointStatus.Ok
            select (name, row.First.Region, Math.Abs(row.Third.MQss!.Value - row.Second.MQss!.Value), row.Third.Error!.Value);
    }
}
