using HmfCluster.Core;
using HmfCluster.Core.States;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;

namespace HmfCluster.Benchmarks.Accuracy;

/// <summary>Three halvings of refinement on LO's warm region, against every point of the fine grid.</summary>
internal static class RefinedMap
{
    private const int Halvings = 3;
    private const int Fine = 1 << Halvings;
    private const decimal Step = 0.005m;

    public static void Run()
    {
        static Map Warm(decimal step, int refine) =>
            new("", Method.Create("lo"), Axis.Range(0, 1, step), Axis.Range(0.005m, 0.165m, step), refine);
        var refined = Warm(Step, Halvings);
        var full = Warm(Step / Fine, 0);
        var truth = full.BasePoints.Zip(full.Method.SolveAll(full.BasePoints)).ToDictionary();
        var chosen = Refinement
            .Points(refined, truth)
            .ToDictionary(planned => planned.Point, planned => truth[planned.Point]);

        // A point that was not computed takes the phase of the nearest corner of the smallest computed cell around it.
        PointResult Inferred(GridPoint point) =>
            Enumerable
                .Range(0, Halvings + 1)
                .Select(halvings => Step / Fine * (1 << halvings))
                .Select(step =>
                    chosen.GetValueOrDefault(
                        new(Math.Round(point.M0 / step) * step, Math.Round(point.Energy / step) * step)
                    )
                )
                .First(result => result is not null)!;

        var agreeing = truth.Count(row =>
            (Phases.PhaseOf(Inferred(row.Key)) == PointState.Magnetised)
            == (Phases.PhaseOf(row.Value) == PointState.Magnetised)
        );
        Console.WriteLine(
            $"{chosen.Count:N0} of {truth.Count:N0} points ({(double)chosen.Count / truth.Count:P1}) "
                + $"classify {(double)agreeing / truth.Count:P3} as the full grid does"
        );
    }
}
