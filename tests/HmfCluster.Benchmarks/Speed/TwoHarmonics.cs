using HmfCluster.Core.Dynamics;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.NBody;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Simd;
using HmfCluster.Core.Vlasov;
using HmfCluster.Core.Vlasov.Grid;
using HmfCluster.Core.Vlasov.Markers;

namespace HmfCluster.Benchmarks.Speed;

/// <summary>What a step with two harmonics costs beside one with the standard couplings.</summary>
internal static class TwoHarmonics
{
    private const double Step = 0.3;

    private static readonly Model Mixed = new(Field: 0, Coupling: 0.7, Coupling2: 0.3);

    public static void Run()
    {
        (string Name, int Steps, Func<Start, VectorWidth, Action> Begin)[] kernels =
        [
            ("4,096 markers", 2000, (start, width) => Markers(start, 4096, width)),
            ("65,536 markers", 150, (start, width) => Markers(start, 65_536, width)),
            ("a grid of 256 x 512", 100, Grid),
            ("10,000 particles", 500, (start, width) => ParticleSteps(start, 10_000, width)),
            ("1,000,000 particles", 5, (start, width) => ParticleSteps(start, 1_000_000, width)),
        ];
        VectorWidth[] widths = [.. Enum.GetValues<VectorWidth>().Where(width => width <= Lanes.Fastest).TakeLast(2)];
        Console.WriteLine($"| step of | {string.Join(" | ", widths)} |");
        foreach (var (name, steps, begin) in kernels)
            Console.WriteLine(
                $"| {name} | {string.Join(" | ", widths.Select(width => $"{Ratio(begin, steps, width):F2}"))} |"
            );
    }

    /// <summary>The median of rounds that take turns, as the machine's speed wanders.</summary>
    private static double Ratio(Func<Start, VectorWidth, Action> begin, int steps, VectorWidth width)
    {
        const int Rounds = 41;
        var family = new Family(new Shape.Uniform(), new Shape.Uniform());
        Action In(Model model) => begin(family.At(new(0.6m, 0.05m), model)!, width);
        double Seconds(Action step) =>
            Samples
                .Timed(() =>
                {
                    for (var i = 0; i < steps; i++)
                        step();
                    return steps;
                })
                .Seconds;

        var standard = In(Model.Standard);
        var mixed = In(Mixed);
        return Enumerable
            .Range(0, Rounds)
            .Select(_ => Seconds(mixed) / Seconds(standard))
            .Order()
            .ElementAt(Rounds / 2);
    }

    private static Action Markers(Start start, int count, VectorWidth width) =>
        StepsOf(new MarkerFlow(start, MarkerLattice.Golden().UnitMomenta(start.P.Shape, count), width), start.Model);

    private static Action Grid(Start start, VectorWidth width)
    {
        // So low a box that no row is empty, and none is skipped.
        var mesh = new Mesh(256, 512, 2);
        var flow = new GridFlow(mesh, GridStart.On(mesh, start)!, Step, Step * start.Model.StrongestForce, width);
        return StepsOf(flow, start.Model);
    }

    private static Action StepsOf(IFlow flow, Model model)
    {
        var stepper = new Stepper(flow, model, Splitting.ForceGradient);
        return () => stepper.Advance(Step);
    }

    private static Action ParticleSteps(Start start, int count, VectorWidth width) =>
        new RandomStart(start, Energy: 0.05, Random: default).Fill(new(count, width), _ => Step)!.Advance;
}
