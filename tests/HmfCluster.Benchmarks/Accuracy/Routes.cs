using HmfCluster.Core;
using MathNet.Numerics.Statistics;

namespace HmfCluster.Benchmarks.Accuracy;

/// <summary>Each column beyond m at random settings, against a route to it that shares as little as possible.</summary>
internal static class Routes
{
    private const int Settings = 24;

    private static readonly (string Column, string Route, Func<Random, Trial?> Try)[] All =
    [
        ("equilibrium, two couplings", "n-body from that state", Equilibrium),
        ("m_mean under a drive", "n-body, which has no mirror", Driven),
        ("work", "a million markers", Work),
        ("m_net of n-body", "another random_seed", random => OtherSeed(random, "m_net", [])),
        ("m_mean of n-body", "another random_seed", random => OtherSeed(random, "m_mean", DriveOf(random))),
        ("frequency under a drive", "a 256 x 1024 grid at short steps", DrivenLine),
        ("kept series", "the row's m_std", KeptSeries),
        ("diffusion_exponent", "another random_seed", random => Measured(random, "diffusion", "diffusion_exponent")),
        ("lyapunov", "another random_seed", random => Measured(random, "lyapunov", "lyapunov")),
        ("lifetime after a quench", "the reversed quench", Lifetime),
        ("thermal start of n-body", "the same systems, 2,000 time units on", ThermalStart),
        ("growth_rate of a table", "the shape's formula", TableRate),
    ];

    /// <param name="word">Picks the columns whose names have it.</param>
    public static void Run(string word)
    {
        Console.WriteLine("| column | second route | ok, with a value | median miss | worst | within 2 errors |");
        foreach (var (index, (column, route, tryAt)) in All.Index().Where(row => row.Item.Column.Contains(word)))
        {
            var trials = ParallelEnumerable
                .Range(0, Settings)
                .Select(setting => tryAt(new Random(7919 * setting + index)))
                .OfType<Trial>()
                .ToList();
            var covered = trials.Count(trial => trial.Miss <= 2 * trial.Error);
            Console.WriteLine(
                $"| {column} | {route} | {trials.Count} of {Settings} | {trials.Select(one => one.Miss).Median():G2} "
                    + $"| {trials.Max(one => one.Miss):G2} | {(trials.Any(one => one.Error > 0) ? covered : "")} |"
            );
        }
    }

    private static Trial? Equilibrium(Random random)
    {
        (string, Setting)[] keys =
        [
            ("family", "equilibrium"),
            ("coupling", random.Between(-1, 1)),
            ("coupling_2", random.Between(0.2, 1)),
        ];
        var point = new GridPoint(0, (decimal)random.Between(-0.09, 0.05));
        var theory = Solve("equilibrium", point, keys);
        var particles = Solve("n-body", point, [.. keys, ("particles", 40_000)]);
        return Trial.Between(theory, particles, "m2_abs");
    }

    private static Trial? Driven(Random random)
    {
        var (point, family) = StartOf(random);
        (string, Setting)[] keys = [family, .. DriveOf(random), ("average_from", 40), ("t_max", 80)];
        var particles = Solve("n-body", point, [.. keys, ("particles", 200_000), ("realisations", 6)]);
        return Trial.Between(Solve("vlasov", point, keys), particles, "m_mean");
    }

    private static Trial? Work(Random random)
    {
        var (point, family) = StartOf(random);
        (string, Setting)[] keys = [family, .. DriveOf(random)];
        var fine = Solve("vlasov-markers", point, [.. keys, ("markers", 1 << 20), ("dt", 0.3)]);
        return Trial.Between(Solve("vlasov", point, keys), fine.Replacing("work_error", 0), "work");
    }

    private static Trial? OtherSeed(Random random, string column, (string, Setting)[] more)
    {
        var (point, family) = StartOf(random);
        PointResult Seeded(int seed) => Solve("n-body", point, [family, ("random_seed", seed), .. more]);
        return Trial.Between(Seeded(1), Seeded(2), column);
    }

    private static Trial? Measured(Random random, string measurement, string column) =>
        OtherSeed(random, column, [("measure", measurement), ("particles", 2000)]);

    /// <summary>The line need not be the drive's own, as the drive traps particles.</summary>
    private static Trial? DrivenLine(Random random)
    {
        (string, Setting)[] keys =
        [
            ("family", "thermal"),
            ("measure", "frequency"),
            ("drive", random.Sign() * random.Between(0.01, 0.05)),
            ("drive_frequency", random.Between(0.2, 2.5)),
        ];
        var point = new GridPoint((decimal)random.Between(0, 0.8), (decimal)random.Between(0, 0.8));
        (string, Setting)[] fine = [("n_theta", 256), ("n_p", 1024), ("splitting", "force-gradient"), ("dt", 0.25)];
        return Trial.Between(
            Solve("vlasov", point, keys),
            Solve("vlasov-grid", point, [.. keys, .. fine]),
            "frequency"
        );
    }

    private static Trial? KeptSeries(Random random)
    {
        var (point, family) = StartOf(random);
        var method = Method.Create("vlasov", family, ("measure", "series"), ("average_from", 200), ("t_max", 300));
        var result = method.Solve(point);
        var series = result.FurtherColumns.Series;
        var deviation = series.Skip(2 * series.Length / 3).Select(m => (double)m).PopulationStandardDeviation();
        return Trial.Between(result, PointResult.Ok(0, deviation), "m_std");
    }

    private static Trial? Lifetime(Random random)
    {
        var point = new GridPoint(0, (decimal)random.Between(0.25, 0.4));
        var drive = random.Between(0.2, 0.5);
        PointResult Quenched(double field) =>
            Solve("n-body", point, [("drive", field), ("particles", 300), ("realisations", 16), ("follow_until", 1e5)]);
        return Trial.Between(Quenched(drive), Quenched(-drive), "lifetime");
    }

    private static Trial? ThermalStart(Random random)
    {
        var point = new GridPoint(0, (decimal)random.Between(0.1, 0.4));
        (string, Setting)[] keys =
        [
            ("family", "equilibrium"),
            ("particles", random.Next(50, 400)),
            ("realisations", 200),
        ];
        PointResult From(double time) => Solve("n-body", point, [.. keys, ("average_from", time), ("t_max", time + 1)]);
        return Trial.Between(From(0), From(2000), "m_qss");
    }

    private static Trial? TableRate(Random random)
    {
        var pieces = random.Next(120, 1000);
        (double, double)[] table =
        [
            .. from row in Enumerable.Range(0, pieces + 1)
            let p = 6.0 * (2 * row - pieces) / pieces
            select (p, Math.Exp(-p * p / 2)),
        ];
        var coupling = random.Between(0.3, 2);
        var point = new GridPoint(0, (decimal)random.Between(0, 0.99 * coupling / 4));
        var ofTable = Solve("linear", point, [("p_table", table), ("coupling", coupling)]);
        var ofFormula = Solve("linear", point, [("family", "gaussian"), ("coupling", coupling)]);
        return Trial.Between(ofTable, ofFormula, "growth_rate");
    }

    private static (GridPoint Point, (string, Setting) Family) StartOf(Random random) =>
        (Samples.Random(random.Next()).First(), ("family", Samples.Families[random.Next(Samples.Families.Length)]));

    /// <summary>A quench or a periodic drive, of either sign.</summary>
    private static (string, Setting)[] DriveOf(Random random) =>
        [
            ("drive", random.Sign() * random.Between(0.01, 0.15)),
            ("drive_frequency", random.Next(2) * random.Between(0.2, 2)),
        ];

    private static PointResult Solve(string name, GridPoint point, (string, Setting)[] keys) =>
        Method.Create(name, keys).Solve(point);

    private static double Between(this Random random, double low, double high) =>
        Math.Round(low + (high - low) * random.NextDouble(), 4);

    private static int Sign(this Random random) => 2 * random.Next(2) - 1;

    /// <summary>How far two routes are apart, and their joint error.</summary>
    private sealed record Trial(double Miss, double Error)
    {
        /// <summary>Null unless the first is ok, and both have a value.</summary>
        public static Trial? Between(PointResult first, PointResult second, string column) =>
            first.Status == PointStatus.Ok && first.Column(column) - second.Column(column) is { } miss
                ? new(Math.Abs(miss), double.Hypot(ErrorOf(first, column), ErrorOf(second, column)))
                : null;

        private static double ErrorOf(PointResult result, string column) =>
            result.Column($"{column}_error") ?? (column is "m_qss" or "m_mean" ? result.Error : null) ?? 0;
    }
}
