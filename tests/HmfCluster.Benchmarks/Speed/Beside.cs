using HmfCluster.Core;

namespace HmfCluster.Benchmarks.Speed;

/// <summary>
/// This build beside another, at default settings on one thread. They take turns on each point, so a slow spell hits
/// both. Both are loaded and called in the same way.
/// </summary>
internal static class Beside
{
    private const int WarmingPoints = 2;

    public static void Run(string path, string? only)
    {
        var ours = new OtherBuild(typeof(Method).Assembly.Location);
        var theirs = new OtherBuild(path);
        Console.WriteLine(
            $"| method | points | ms a point: {ours.Version} | {theirs.Version} | times as fast "
                + $"| ok: {ours.Version} | {theirs.Version} |"
        );
        Case[] cases =
        [
            new("vlasov", PointsPerFamily: 4000) { Families = ["waterbag"] },
            new("vlasov", PointsPerFamily: 500),
            new("vlasov-grid", PointsPerFamily: 50, ("splitting", "force-gradient")),
            new("vlasov-markers", PointsPerFamily: 1000),
            new("n-body", PointsPerFamily: 25),
            new("n-body", PointsPerFamily: 10, ("particles", 1e3)),
            new("n-body", PointsPerFamily: 10, ("particles", 1e5), ("realisations", 1.0)),
            new("n-body", PointsPerFamily: 1, ("particles", 1e7), ("realisations", 1.0)),
        ];
        foreach (var one in cases.Where(one => one.Method == (only ?? one.Method)))
        {
            var runs = one
                .Families.SelectMany((family, index) => Time(one, family, 700 + index, ours, theirs))
                .ToList();
            var mean = (Ours: runs.Average(run => run.Ours.Seconds), Theirs: runs.Average(run => run.Theirs.Seconds));
            var keys = one.Keys.Select(key => $"{key.Key} = {key.Value}");
            var label = string.Join(", ", [one.Method, .. keys, .. one.Families.Length == 1 ? one.Families : []]);
            Console.WriteLine(
                $"| {label} | {runs.Count} | {1000 * mean.Ours:F1} | {1000 * mean.Theirs:F1} "
                    + $"| {mean.Theirs / mean.Ours:F2} | {runs.Average(run => run.Ours.IsOk ? 1 : 0):P1} "
                    + $"| {runs.Average(run => run.Theirs.IsOk ? 1 : 0):P1} |"
            );
        }
    }

    private static IEnumerable<(Solved Ours, Solved Theirs)> Time(
        Case one,
        string family,
        int seed,
        OtherBuild ours,
        OtherBuild theirs
    )
    {
        var ourSolver = ours.Solver(one.Method, [("family", family), .. one.Keys]);
        var theirSolver = theirs.Solver(one.Method, [("family", family), .. one.Keys]);

        // The first points mostly time the compiler, unless they are few and long.
        var warming = one.PointsPerFamily > WarmingPoints ? WarmingPoints : 0;
        return Samples
            .Random(seed)
            .Take(warming + one.PointsPerFamily)
            .Select(point => (Solve(ourSolver, point), Solve(theirSolver, point)))
            .ToList()
            .Skip(warming);
    }

    private static Solved Solve(Func<GridPoint, object?> solver, GridPoint point)
    {
        var (result, seconds) = Samples.Timed(() => solver(point));
        return new(seconds, OtherBuild.IsOk(result!));
    }

    private readonly record struct Solved(double Seconds, bool IsOk);

    private sealed record Case(string Method, int PointsPerFamily, params (string Key, object Value)[] Keys)
    {
        public ImmutableArray<string> Families { get; init; } = Samples.Families;
    }
}
