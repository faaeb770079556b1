using HmfCluster.Core.Dynamics;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Simd;
using HmfCluster.Core.Vlasov;
using HmfCluster.Core.Vlasov.Grid;
using HmfCluster.Core.Vlasov.Markers;

namespace HmfCluster.Core.Tests.Vlasov;

/// <summary>A width that the processor lacks runs as narrower vectors, so every machine tests all three.</summary>
public class KernelTests
{
    private static readonly Start Hot = new Family(new Shape.Gaussian(), new Shape.Bimodal()).At(
        new(0.4m, 0.5m),
        Model.Standard
    );
    private static readonly Start Cool = new Family(new Shape.Uniform(), new Shape.Uniform()).At(
        new(0.4m, 0m),
        Model.Standard
    );
    private static readonly Mesh Tall = new(60, 400, 6);

    [Theory]
    [InlineData(0.3, 0, 0.6)]
    [InlineData(-0.8, 0, -0.35)]
    [InlineData(0.1, 0, 7)]
    [InlineData(0.5, -0.02, 0.4)]
    public void The_marker_kernel_is_a_kick_and_a_drift(double impulse, double gradient, double time)
    {
        using var flow = Markers(Lanes.Fastest);
        var expected = flow.Parcels()
            .Select(m => (m.Theta, P: m.P - (impulse + gradient * Math.Cos(m.Theta)) * Math.Sin(m.Theta)))
            .Select(m => (Theta: m.Theta + time * m.P, m.P))
            .ToList();
        Assert.Equal(
            expected.Average(m => Math.Cos(m.Theta)),
            flow.KickDriftMeasure(new(impulse, gradient), time).M,
            7e-6
        );
        foreach (var (plain, fast) in expected.Zip(flow.Parcels()))
        {
            Assert.Equal(0, Math.IEEERemainder(plain.Theta - fast.Theta, Math.Tau), 2e-5 * Math.Max(1, impulse * time));
            Assert.Equal(plain.P, fast.P, 2e-5);
        }
    }

    [Fact]
    public void The_marker_kernel_measures_the_mean_square_sine()
    {
        using var flow = Markers(Lanes.Fastest);
        var measured = flow.KickDriftMeasure(new(0.3), 0.6).SineSquared;
        Assert.Equal(flow.Parcels().Average(m => Math.Pow(Math.Sin(m.Theta), 2)), measured, 1e-5);
    }

    [Theory]
    [InlineData(32, 64, 3, 0.09, 0, 0.1)]
    [InlineData(37, 50, 2, -0.9, 0, 1)]
    [InlineData(16, 32, 20, 0.5, 0, 1)]
    [InlineData(64, 32, 1, 1, 0, 0)]
    [InlineData(40, 96, 3, 0.5, -0.2, 0.4)]
    public void The_grid_kernels_are_lagrange_interpolation_over_the_whole_plane(
        int columns,
        int nP,
        double pMax,
        double impulse,
        double gradient,
        double time
    )
    {
        var mesh = new Mesh(columns, nP, pMax);
        var random = new Random(4);
        ImmutableArray<double> Noise(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())];
        using var flow = new GridFlow(
            mesh,
            new(Noise(columns), [.. Enumerable.Range(0, columns).Select(_ => Noise(mesh.Rows))]),
            1,
            1,
            Lanes.Fastest
        );
        var f = flow.Parcels().Select(cell => cell.Mass).Chunk(mesh.Rows).ToArray();

        double Before(int i, int j) =>
            j < 0 ? Before(columns - 1 - i, -1 - j)
            : j < mesh.Rows ? f[i][j]
            : 0;
        double Push(double theta) => (impulse + gradient * Math.Cos(theta)) * Math.Sin(theta);
        double Kicked(int i, int j) => Lagrange(k => Before(i, k), j + Push(mesh.Theta(i)) / mesh.DP);
        double Drifted(int i, int j) =>
            Lagrange(k => Kicked((k % columns + columns) % columns, j), i - time * mesh.P(j) / mesh.DTheta);
        var expected = (
            from i in Enumerable.Range(0, columns)
            from j in Enumerable.Range(0, mesh.Rows)
            select Drifted(i, j)
        ).ToList();

        var (m, sineSquared, _, _, _) = flow.KickDriftMeasure(new(impulse, gradient), time);
        Assert.All(expected.Zip(flow.Parcels()), pair => Assert.Equal(pair.First, pair.Second.Mass, 3e-6));
        Assert.Equal(expected.Zip(flow.Parcels()).Sum(pair => pair.First * Math.Cos(pair.Second.Theta)), m, 2e-4);
        Assert.Equal(
            expected.Zip(flow.Parcels()).Sum(pair => pair.First * Math.Pow(Math.Sin(pair.Second.Theta), 2)),
            sineSquared,
            2e-4
        );
    }

    [Theory]
    [InlineData("markers", "ForceGradient", 0.7)]
    [InlineData("grid", "Strang", 0.2)]
    [InlineData("grid", "ForceGradient", 0.7)]
    [InlineData("half-empty grid", "ForceGradient", 0.7)]
    public void Every_vector_width_gives_the_same_bits(string solver, string splitting, double dt)
    {
        var runs = Enum.GetValues<VectorWidth>()
            .Select(width =>
            {
                using var flow = Flow(solver, width);
                var outcome = Evolution.Run(
                    flow,
                    Model.Standard,
                    Enum.Parse<Splitting>(splitting),
                    new(dt, 40, 80),
                    new(CancellationToken.None)
                );
                return (
                    Outcome: (outcome with { Orders = [] }, outcome.M with { History = [] }),
                    State: flow.Parcels().ToList()
                );
            })
            .ToList();
        Assert.All(runs, run => Assert.Equal(runs[0].Outcome, run.Outcome));
        Assert.All(runs, run => Assert.Equal(runs[0].State, run.State));
    }

    [Theory]
    [InlineData("grid", "Strang", 16, 2)]
    [InlineData("grid", "ForceGradient", 6, 4)]
    [InlineData("markers", "ForceGradient", 6, 4)]
    public void The_time_step_converges_at_its_order(string solver, string splitting, int fewestSteps, double order)
    {
        var start = new Family(new Shape.Uniform(), new Shape.Uniform()).At(new(0.9m, 0), Model.Standard);
        double After(int steps)
        {
            using IFlow flow =
                solver == "grid"
                    ? Grid(new(256, 512, 3), start, Lanes.Fastest)
                    : new MarkerFlow(start, MarkerLattice.Golden().UnitMomenta(start.P.Shape, 4096), Lanes.Fastest);
            var stepper = new Stepper(flow, Model.Standard, Enum.Parse<Splitting>(splitting));
            for (var step = 0; step < steps; step++)
                stepper.Advance(4.0 / steps);
            return stepper.M;
        }

        var exact = After(16 * fewestSteps);
        var gain = Math.Abs((After(fewestSteps) - exact) / (After(2 * fewestSteps) - exact));
        Assert.InRange(Math.Log2(gain), order - 0.1, order + 1.5);
    }

    [Fact]
    public void Skipping_empty_rows_changes_nothing_that_matters()
    {
        var cells = GridStart.On(Tall, Cool);

        // A speck in the top row makes every row count as occupied.
        var speckled = cells with
        {
            RowMasses = [.. cells.RowMasses.Select(rows => rows.SetItem(Tall.Rows - 1, 1e-15))],
        };
        FlowRun Run(GridStart start) =>
            GridRun.Run(
                Model.Standard,
                Tall,
                start,
                Splitting.ForceGradient,
                new(0.7, 40, 80),
                new(CancellationToken.None)
            );

        Assert.Equal(Run(speckled).MQss, Run(cells).MQss, 1e-6);
        Assert.InRange(Run(cells).MassDrift, 0, 1e-6);
    }

    [Theory]
    [InlineData("markers")]
    [InlineData("grid")]
    public void A_step_allocates_nothing(string solver)
    {
        using var flow = Flow(solver, Lanes.Fastest);
        var stepper = new Stepper(flow, Model.Standard, Splitting.ForceGradient);
        stepper.Advance(0.5);
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var step = 0; step < 200; step++)
            stepper.Advance(0.5);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static IFlow Flow(string solver, VectorWidth width) =>
        solver switch
        {
            "markers" => Markers(width),
            "grid" => Grid(new(60, 150, 7), Hot, width),
            _ => Grid(Tall, Cool, width),
        };

    private static MarkerFlow Markers(VectorWidth width) =>
        new(Hot, MarkerLattice.Golden().UnitMomenta(Hot.P.Shape, 9040), width);

    private static GridFlow Grid(Mesh mesh, Start start, VectorWidth width) =>
        new(mesh, GridStart.On(mesh, start), 0.7, 0.7, width);

    private static double Lagrange(Func<int, double> f, double x)
    {
        var nodes = Enumerable.Range((int)Math.Floor(x) - 2, 6).ToList();
        return nodes.Sum(k =>
            f(k) * nodes.Where(other => other != k).Aggregate(1.0, (w, other) => w * (x - other) / (k - other))
        );
    }
}
