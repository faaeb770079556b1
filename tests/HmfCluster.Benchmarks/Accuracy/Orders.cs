using HmfCluster.Core;
using MathNet.Numerics.Statistics;

namespace HmfCluster.Benchmarks.Accuracy;

/// <summary>The median distance of each order from the Vlasov result, on a grid that took no part in choosing the damping.</summary>
internal static class Orders
{
    public static void Run()
    {
        var points = Samples.Grid(0.025m);
        Console.WriteLine("| family | theory | cold | warm | hot |");
        foreach (var family in Samples.Families)
        {
            var vlasov = Method.Create("vlasov", ("family", family)).SolveAll(points);
            (string Name, Method Method)[] theories =
            [
                ("lo", Method.Create("lo")),
                ("nlo", Method.Create("nlo")),
                .. Enumerable.Range(2, 5)
                    .Select(half => ($"order {2 * half}", Method.Create("moments", ("family", family), ("order", 2 * half)))),
            ];
            foreach (var (name, theory) in theories)
            {
                var regions = points.Zip(vlasov, theory.SolveAll(points))
                    .GroupBy(row => row.First.Region, row => row.Third.MQss - row.Second.MQss).OrderBy(region => region.Key);
                Console.WriteLine($"| {family} | {name} | {string.Join(" | ", regions.Select(Cell))} |");
            }
        }
    }

    /// <summary>The median over the points that have a value, and the share that have none.</summary>
    private static string Cell(IEnumerable<double?> differences)
    {
        var missing = differences.Average(difference => difference is null ? 1.0 : 0);
        return $"{differences.OfType<double>().Select(Math.Abs).Median():F4}{(missing > 0 ? $" ({100 * missing:0.#}%)" : "")}";
    }
}
