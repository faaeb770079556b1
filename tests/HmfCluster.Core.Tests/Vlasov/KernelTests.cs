using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Simd;
using HmfCluster.Core.Vlasov;
using HmfCluster.Core.Vlasov.Grid;
using HmfCluster.Core.Vlasov.Markers;

namespace HmfCluster.Core.Tests.Vlasov;

/// <summary>A width that the processor lacks runs as narrower vectors, so every machine tests all three.</summary>
public class KernelTests
{
    private static readonly Start Hot = new Family(new Shape.Gaussian(), new Shape.Bimodal()).At(new(0.4m, 0.5m));

    [Theory]
    [InlineData(0.3, 0.6)]
    [InlineData(-0.8, -0.35)]
    [InlineData(0.1, 7)]
    public void The_marker_kernel_is_a_kick_and_a_drift(double impulse, double time)
    {
        using var flow = Markers(Lanes.Fastest);
        var expected = flow.Parcels().Select(m => (m.Theta, P: m.P - impulse * Math.Sin(m.Theta)))
            .Select(m => (Theta: m.Theta + time * m.P, m.P)).ToList();
        Assert.Equal(expected.Average(m => Math.Cos(m.Theta)), flow.Step(impulse, time), 7e-6);
        foreach (var (plain, fast) in expected.Zip(flow.Parcels()))
        {
            Assert.Equal(0, Math.IEEERemainder(plain.Theta - fast.Theta, Math.Tau), 2e-5 * Math.Max(1, impulse * time));
            Assert.Equal(plain.P, fast.P, 2e-5);
        }
    }

    [Theory]
    [InlineData(32, 64, 3, 0.09, 0.1)]
    [InlineData(37, 50, 2, -0.9, 1)]
    [InlineData(16, 32, 20, 0.5, 1)]
    [InlineData(64, 32, 1, 1, 0)]
    public void The_grid_kernels_are_lagrange_interpolation_over_the_whole_plane(
        int columns, int nP, double pMax, double impulse, double time)
    {
        var (mesh, random) = (new Mesh(columns, nP, pMax), new Random(4));
        ImmutableArray<double> Noise(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())];
        using var flow = new GridFlow(mesh, Noise(columns), Noise(mesh.Rows), 1, Lanes.Fastest);
        var f = flow.Parcels().Select(cell => cell.Mass).Chunk(mesh.Rows).ToArray();

        double Before(int i, int j) => j < 0 ? Before(columns - 1 - i, -1 - j) : j < mesh.Rows ? f[i][j] : 0;
        double Kicked(int i, int j) => Lagrange(k => Before(i, k), j + impulse * Math.Sin(mesh.Theta(i)) / mesh.DP);
        double Drifted(int i, int j) => Lagrange(k => Kicked((k % columns + columns) % columns, j), i - time * mesh.P(j) / mesh.DTheta);
        var expected = (from i in Enumerable.Range(0, columns) from j in Enumerable.Range(0, mesh.Rows) select Drifted(i, j)).ToList();

        var m = flow.Step(impulse, time);
        Assert.All(expected.Zip(flow.Parcels()), pair => Assert.Equal(pair.First, pair.Second.Mass, 3e-6));
        Assert.Equal(expected.Zip(flow.Parcels()).Sum(pair => pair.First * Math.Cos(pair.Second.Theta)), m, 2e-4);
    }

    [Theory]
    [InlineData("markers")]
    [InlineData("grid")]
    public void Every_vector_width_gives_the_same_bits(string solver)
    {
        var runs = Enum.GetValues<VectorWidth>().Select(width =>
        {
            using IFlow flow = solver == "grid" ? Grid(width) : Markers(width);
            return (Outcome: Evolution.Run(flow, Splitting.Strang, new(0.2, 20, 30), null, default), State: flow.Parcels().ToList());
        }).ToList();
        Assert.All(runs, run => Assert.Equal(runs[0].Outcome, run.Outcome));
        Assert.All(runs, run => Assert.Equal(runs[0].State, run.State));
    }

    [Theory]
    [InlineData("markers")]
    [InlineData("grid")]
    public void A_step_allocates_nothing(string solver)
    {
        using IFlow flow = solver == "grid" ? Grid(Lanes.Fastest) : Markers(Lanes.Fastest);
        long Allocated(double tMax)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            Evolution.Run(flow, Splitting.Strang, new(0.125, 0, tMax), null, default);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated(1);
        Assert.InRange(Allocated(100), 0, Allocated(1));
    }

    private static MarkerFlow Markers(VectorWidth width) => new(Hot, MarkerLattice.UnitMomenta(Hot.P.Shape, 9024), width);

    private static GridFlow Grid(VectorWidth width)
    {
        var mesh = new Mesh(60, 150, 7);
        var cells = GridStart.On(mesh, Hot);
        return new GridFlow(mesh, cells.ColumnMasses, cells.RowMasses, 0.2, width);
    }

    private static double Lagrange(Func<int, double> f, double x)
    {
        var nodes = Enumerable.Range((int)Math.Floor(x) - 2, 6).ToList();
        return nodes.Sum(k => f(k) * nodes.Where(other => other != k).Aggregate(1.0, (w, other) => w * (x - other) / (k - other)));
    }
}
