using HmfCluster.Core;

namespace HmfCluster.Benchmarks.Speed;

/// <summary>What a realisation costs with each measurement, beside one without.</summary>
internal static class MeasurementCost
{
    private static readonly GridPoint Point = new(0.6m, 0.05m);

    public static void Run()
    {
        string[] names = ["frequency", "series", "lyapunov", "diffusion"];
        Console.WriteLine($"| particles | coupling_2 | {string.Join(" | ", names)} |");
        foreach (var coupling2 in (double[])[0, 0.3])
        {
            foreach (var particles in (int[])[100, 1000, 10_000, 100_000, 1_000_000])
            {
                (string, Setting)[] keys =
                [
                    ("particles", particles),
                    ("coupling_2", coupling2),
                    ("realisation", 1),
                    ("t_max", Math.Clamp(3e7 / particles, 100, 30_000)),
                ];
                var ratios = names.Select(name => $"{Ratio(keys, name):F2}");
                Console.WriteLine($"| {particles} | {coupling2} | {string.Join(" | ", ratios)} |");
            }
        }
    }

    /// <summary>The median of rounds that take turns, as the machine's speed wanders.</summary>
    private static double Ratio((string, Setting)[] keys, string name)
    {
        const int Rounds = 7;
        var plain = Method.Create("n-body", keys);
        var measured = Method.Create("n-body", [("measure", name), .. keys]);
        static double Seconds(Method method) => Samples.Timed(() => method.Solve(Point)).Seconds;
        return Enumerable
            .Range(0, Rounds)
            .Select(_ => Seconds(measured) / Seconds(plain))
            .Order()
            .ElementAt(Rounds / 2);
    }
}
