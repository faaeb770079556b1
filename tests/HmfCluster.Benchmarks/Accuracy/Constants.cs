using HmfCluster.Core;
using HmfCluster.Core.Dynamics;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.NBody;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Vlasov;
using HmfCluster.Core.Vlasov.CrossChecked;

namespace HmfCluster.Benchmarks.Accuracy;

/// <summary>What each tuned constant trades, so that it can be chosen again.</summary>
internal static class Constants
{
    /// <summary>The rules of vlasov, replayed on the same runs of random points with other constants.</summary>
    public static void OfLadder(int pointsPerFamily)
    {
        var whole = Samples.Families.SelectMany(
            (family, i) =>
                Replays(
                    family,
                    Samples.Random(19_000 + i).Where(point => !Samples.IsNarrow(point)).Take(pointsPerFamily)
                )
        );
        Console.WriteLine("Over the diagram, but for its narrow starts near the transition:");
        TryLadders([.. whole]);
        Console.WriteLine("Over narrow waterbags near the transition:");
        TryLadders([.. Replays("waterbag", Samples.Narrow(19_010).Take(pointsPerFamily))]);
    }

    private static IEnumerable<Replay> Replays(string name, IEnumerable<GridPoint> points)
    {
        var family = FamilyOf(name);
        var solver = CrossCheckedSolver.AtDefaults(Model.Standard, family);
        return points.Select(point => new Replay(solver, family.At(point, Model.Standard)!));
    }

    private static void TryLadders(List<Replay> points)
    {
        var ladder = CrossCheckedSolver.AtDefaults(Model.Standard, FamilyOf("waterbag")).Ladder;
        Ladder[] trials =
        [
            ladder,
            .. ((double[])[0.5, 1]).Select(weight => ladder with { WeightOfMove = weight }),
            .. ((double[])[1.2, 1.5, 100]).Select(gain => ladder with { GainOfRun = gain }),
            .. ((double[])[1, 3]).Select(error => ladder with { ErrorPerMove = error }),
            .. ((double[])[1, 2, 1000]).Select(move => ladder with { SensitiveMove = move }),
            ladder with
            {
                ConfirmingLevel = 3,
            },
        ];
        Console.WriteLine(
            "| weight | gain | error per move | sensitive move | confirming level "
                + "| ms a point | settled | ok | within 0.01 | worst |"
        );
        foreach (var trial in trials)
        {
            var outcomes = points.AsParallel().Select(point => point.Under(trial)).ToList();
            var settled = outcomes.FindAll(one => one.Miss is not null);
            var ok = settled.FindAll(one => one.IsOk);
            Console.WriteLine(
                $"| {trial.WeightOfMove} | {trial.GainOfRun} | {trial.ErrorPerMove} | {trial.SensitiveMove} "
                    + $"| {trial.ConfirmingLevel} "
                    + $"| {1000 * outcomes.Average(one => one.Seconds):F1} | {settled.Count} of {points.Count} "
                    + $"| {ok.Count} | {ok.Count(one => one.Miss <= 0.01)} | {ok.Max(one => one.Miss):F3} |"
            );
        }
    }

    /// <summary>The gap of states that are in equilibrium already, and of some that are not.</summary>
    public static void OfLifetime()
    {
        (string Label, string Family, GridPoint Point, string RelaxBy)[] states =
        [
            ("equilibrium, homogeneous", "thermal", new(0, 0.4m), "m"),
            ("equilibrium, homogeneous", "thermal", new(0, 0.4m), "kurtosis"),
            ("equilibrium, magnetised", "thermal", new(0.77313m, -0.148865m), "m"),
            ("quasi-stationary", "waterbag", new(0, 0.19m), "m"),
            ("quasi-stationary", "waterbag", new(0, 0.35m), "kurtosis"),
        ];
        Console.WriteLine("| state | relax_by | gap at N = 30, 100, 300, 1000, 3000 |");
        foreach (var (label, family, point, relaxBy) in states)
        {
            double Gap(int particles)
            {
                var indicator = RelaxationIndicator.Read(new([(RelaxationIndicator.Key, relaxBy)]));
                var method = Method.Create(
                    "n-body",
                    ("family", family),
                    ("particles", particles),
                    ("realisations", 32)
                );
                List<PointResult> results = [.. method.Members().Select(member => member.Solve(point))];
                var equilibrium = indicator.InEquilibrium(Model.Standard, (double)point.Energy);
                return Lifetime.Gap(indicator, results.Average(indicator.Of), equilibrium, results, particles);
            }

            var gaps = ((int[])[30, 100, 300, 1000, 3000]).Select(particles => $"{Gap(particles):F1}");
            Console.WriteLine($"| {label} | {relaxBy} | {string.Join(", ", gaps)} |");
        }
    }

    /// <summary>How well random starts of n-body keep their energy to t = 300, by the radians of a step.</summary>
    public static void OfStep()
    {
        foreach (var turn in (double[])[1, 1.2, 1.4, 1.6, 1.8])
        {
            double DriftOf(string family, GridPoint point)
            {
                var step = turn / FamilyOf(family).At(point, Model.Standard)!.TypicalTopSpeed;
                var method = Method.Create("n-body", ("family", family), ("realisation", 1), ("dt", step));
                return method.Solve(point).EnergyDrift ?? double.NaN;
            }

            var drifts = Samples.Families.SelectMany(_ => Samples.Random(800).Take(50), DriftOf);
            Console.WriteLine($"{turn} radians: the worst drift of 200 is {drifts.Max():G2}");
        }
    }

    private static Family FamilyOf(string name) => Family.Read(new([("family", name)]));

    /// <summary>One point's runs, each made at most once.</summary>
    private sealed class Replay(CrossCheckedSolver solver, Start start)
    {
        private readonly Dictionary<
            (bool IsCheck, int Level),
            ((FlowRun Run, bool IsGrid) Value, double Seconds)
        > runs = [];

        public (double Seconds, bool IsOk, double? Miss) Under(Ladder ladder)
        {
            var seconds = 0.0;
            (FlowRun, bool) Counted(bool isCheck, int level)
            {
                seconds += Run(isCheck, level).Seconds;
                return Run(isCheck, level).Value;
            }

            var result = ladder
                .Climb(
                    start.M0,
                    markers: (level, _) => Counted(false, level),
                    check: (level, _) => Counted(true, level)
                )
                .ToResult(Model.Standard, ladder.Timing);
            return (
                seconds,
                result.Status == PointStatus.Ok,
                Truth() is { } truth ? Math.Abs(truth - result.MQss ?? 0) : null
            );
        }

        /// <summary>
        /// From level 3 if its runs are very close, which for a narrow start may be chance. Else from level 5. Null if
        /// those disagree.
        /// </summary>
        private double? Truth() =>
            (start.M0 < StepChoice.NarrowFrom ? MeanIfWithin(0.002, level: 3) : null) ?? MeanIfWithin(0.01, level: 5);

        private double? MeanIfWithin(double distance, int level)
        {
            var ofMarkers = Run(isCheck: false, level).Value.Run.MQss;
            var ofCheck = Run(isCheck: true, level).Value.Run.MQss;
            return Math.Abs(ofMarkers - ofCheck) <= distance ? (ofMarkers + ofCheck) / 2 : null;
        }

        private ((FlowRun Run, bool IsGrid) Value, double Seconds) Run(bool isCheck, int level)
        {
            var observers = new Observers(CancellationToken.None);
            if (!runs.ContainsKey((isCheck, level)))
                runs[(isCheck, level)] = Samples.Timed(() =>
                    isCheck
                        ? solver.RunCheck(start, level, observers)
                        : (solver.RunMarkers(start, level, observers), false)
                );
            return runs[(isCheck, level)];
        }
    }
}
