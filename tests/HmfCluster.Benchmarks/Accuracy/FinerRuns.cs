using HmfCluster.Core;

namespace HmfCluster.Benchmarks.Accuracy;

/// <summary>What stands for the truth at one point: two sets of markers and a grid, all at short steps.</summary>
internal sealed record FinerRuns(GridPoint Point, ImmutableArray<PointResult> Runs)
{
    /// <summary>A point has a known answer if the runs are this close.</summary>
    private const double Settled = 0.01;

    public double Lowest => Runs.Min(run => run.MQss) ?? double.NaN;

    public double Highest => Runs.Max(run => run.MQss) ?? double.NaN;

    public bool IsSettled => Highest - Lowest <= Settled;

    public static List<FinerRuns> Of(string family, GridPoint[] points)
    {
        PointResult[] Solve(string name, params (string, Setting)[] keys) =>
            Method.Create(name, [("family", family), ("estimate_error", false), .. keys]).SolveAll(points);

        var many = Solve("vlasov-markers", ("markers", 1 << 20), ("dt", 0.3));
        var slow = Solve("vlasov-markers", ("markers", 400_000), ("dt", 0.2));
        var grid = Solve("vlasov-grid", ("n_theta", 640), ("n_p", 1280), ("splitting", "force-gradient"), ("dt", 0.45));

        // Where the grid cannot resolve the start, the markers stand alone.
        return
        [
            .. points.Select(
                (point, i) =>
                    new FinerRuns(
                        point,
                        grid[i].Status == PointStatus.Ok ? [many[i], slow[i], grid[i]] : [many[i], slow[i]]
                    )
            ),
        ];
    }

    public double Mean(string column) => Runs.Average(run => run.Column(column)) ?? double.NaN;
}
