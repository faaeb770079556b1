using System.Runtime.CompilerServices;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using HmfCluster.Core;
using HmfCluster.Core.Dynamics;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Simd;
using HmfCluster.Core.Theories.Moments;
using HmfCluster.Core.Vlasov;
using HmfCluster.Core.Vlasov.Grid;
using HmfCluster.Core.Vlasov.Markers;

namespace HmfCluster.Benchmarks.Speed;

/// <summary>One step of each kernel at its default size, beside a loop of nothing but fused multiply-adds.</summary>
[MemoryDiagnoser]
public class Kernels
{
    internal const int PeakOperations = PeakTurns * PeakChains;

    private const int Markers = 4096;
    private const int PeakTurns = 1000;
    private const int PeakChains = 12;
    private const double Step = 0.75;

    private static readonly GridPoint Point = new(0.6m, 0.05m);
    private static readonly Start Start = new Family(new Shape.Uniform(), new Shape.Uniform()).At(
        Point,
        Model.Standard
    )!;

    // So low a box that no row is empty, and none is skipped.
    private static readonly Mesh Mesh = new(256, 512, 2);
    private static readonly GridStart Cells = GridStart.On(Mesh, Start)!;
    private static readonly Hierarchy Nlo = new([0.11, 0.036]);
    private static readonly Stepper MarkerStepper = new(
        new MarkerFlow(Start, MarkerLattice.Golden().UnitMomenta(Start.P.Shape, Markers), Lanes.Fastest),
        Model.Standard,
        Splitting.ForceGradient
    );

    private static readonly Stepper GridStepper = new(
        new GridFlow(Mesh, Cells, Step, Step, Lanes.Fastest),
        Model.Standard,
        Splitting.ForceGradient
    );

    private readonly TaylorStepper nlo = new(Nlo, MomentStart.NextToLeading(Point, 1, 3).Moments);
    private readonly Stepper markers = MarkerStepper;
    private readonly Stepper grid = GridStepper;
    private readonly double m = 0.54;

    [Benchmark]
    public float FmaPeak() =>
        Lanes.Fastest switch
        {
            VectorWidth.Bits512 => Chains<Lanes512>((float)m),
            VectorWidth.Bits256 => Chains<Lanes256>((float)m),
            _ => Chains<Lanes128>((float)m),
        };

    [Benchmark]
    public void MarkerStep() => markers.Advance(Step);

    [Benchmark]
    public void GridStep() => grid.Advance(Step);

    [Benchmark]
    public void NloStep() => nlo.Expand();

    internal static void Run()
    {
        var job = Job.ShortRun.WithIterationCount(8).WithToolchain(InProcessEmitToolchain.Instance);
        var times = BenchmarkRunner
            .Run<Kernels>(DefaultConfig.Instance.AddJob(job))
            .Reports.ToDictionary(
                report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name,
                report => report.ResultStatistics!.Median
            );

        // Vector multiplications, fused or not, that the formulas need: those are what compete for the FMA units.
        var lanes = (double)Lanes.Fastest;
        var terms = TaylorStepper.Degree;
        (string Name, double Multiplications)[] kernels =
        [
            (nameof(MarkerStep), 26 * Markers / lanes),
            (nameof(GridStep), 2 * (2 * Stencil.Points + 2) * Mesh.Columns * Mesh.Rows / lanes),
            (
                nameof(NloStep),
                terms
                    * (
                        Nlo.Free.Cost
                        + Nlo.Force.Cost
                        + Nlo.Cosine.Cost
                        + Nlo.Powers.Length / BlockMatrix.Rows * (terms + 3) / 2.0
                    )
            ),
        ];
        var peak = PeakOperations / times[nameof(FmaPeak)];
        Console.WriteLine($"Peak: {2 * lanes * peak:F0} GFLOP/s in single precision");
        foreach (var (name, multiplications) in kernels)
            Console.WriteLine(
                $"{name}: {times[name] / 1000:F2} us, {multiplications / times[name] / peak:P0} of the peak"
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe float Chains<T>(float seed)
        where T : unmanaged, ILanes<T>
    {
        var x = T.All(seed);
        T a = x,
            b = a + x,
            c = b + x,
            d = c + x,
            e = d + x,
            f = e + x,
            g = f + x,
            h = g + x,
            i = h + x,
            j = i + x,
            k = j + x,
            l = k + x;
        for (var turn = 0; turn < PeakTurns; turn++)
        {
            (a, b, c, d) = (T.Fma(a, x, x), T.Fma(b, x, x), T.Fma(c, x, x), T.Fma(d, x, x));
            (e, f, g, h) = (T.Fma(e, x, x), T.Fma(f, x, x), T.Fma(g, x, x), T.Fma(h, x, x));
            (i, j, k, l) = (T.Fma(i, x, x), T.Fma(j, x, x), T.Fma(k, x, x), T.Fma(l, x, x));
        }

        var lanes = stackalloc float[Lanes.Widest];
        T.Store(lanes, a + b + c + d + e + f + g + h + i + j + k + l);
        return lanes[0];
    }
}
