using HmfCluster.Core.Dynamics;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using HmfCluster.Core.NBody;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Simd;
using HmfCluster.Core.States;
using HmfCluster.Core.Vlasov;
using HmfCluster.Core.Vlasov.Grid;
using HmfCluster.Core.Vlasov.Markers;

namespace HmfCluster.Core.Tests.Dynamics;

public class TwoHarmonicKernelTests
{
    private static readonly Model Mixed = new(Field: 0.1, Coupling: 0.7, Coupling2: -0.6);
    private static readonly Start Start = new Family(new Shape.Gaussian(), new Shape.Gaussian()).At(
        new(0.8m, 0),
        Mixed
    );

    [Theory]
    [InlineData("markers")]
    [InlineData("grid")]
    [InlineData("particles")]
    public void Every_vector_width_gives_the_same_bits(string solver) =>
        Assert.Single(
            Enum.GetValues<VectorWidth>().Select(width => After(solver, time: 30, steps: 100, width)).Distinct()
        );

    /// <summary>A wrong term in the middle kick would leave second order.</summary>
    [Theory]
    [InlineData("markers")]
    [InlineData("grid")]
    public void The_step_is_of_fourth_order(string solver)
    {
        double M2(int steps) => After(solver, time: 3, steps, Lanes.Fastest).Cos2Theta;

        var gain = Math.Abs((M2(6) - M2(96)) / (M2(12) - M2(96)));

        Assert.InRange(Math.Log2(gain), 3.8, 5.5);
    }

    /// <summary>A series takes its rows from such copies.</summary>
    [Fact]
    public void A_copy_of_markers_takes_the_same_step()
    {
        var momenta = MarkerLattice.Golden().UnitMomenta(Start.P.Shape, 1024);
        using var flow = new MarkerFlow(Start, momenta, Lanes.Fastest);
        var stepper = new Stepper(flow, Mixed, Splitting.ForceGradient);
        stepper.Advance(0.3);

        var branch = stepper.Branch(ahead: 0.3);
        using var copy = branch.Flow;
        stepper.Advance(0.3);

        Assert.Equal((stepper.M, stepper.M2), (branch.M, branch.M2));
    }

    [Fact]
    public void A_saved_run_goes_on_to_the_same_bits()
    {
        var solver = Method
            .Create("n-body", ("realisation", 1), ("coupling_2", 0.5), ("t_max", 200), ("average_from", 10))
            .LongSolver;
        var point = new GridPoint(0.5m, 0);
        using var first = solver.Begin(point, LongRuns.OnThisThread, default);
        while (first.Share < 0.6)
            first.Advance();
        using var saved = new MemoryStream();
        first.Save(saved.Write);
        saved.Position = 0;

        using var second = solver.Begin(point, LongRuns.OnThisThread, default);
        second.Restore(saved.ReadExactly);

        Assert.Equal(solver.Solve(point, default), second.Finish());
    }

    private static Observation After(string solver, double time, int steps, VectorWidth width)
    {
        if (solver == "particles")
        {
            using var particles = new Particles(5003, width);
            var moved = new RandomStart(Start, Energy: 0, default).Fill(particles, _ => time / steps);
            for (var step = 0; step < steps; step++)
                moved.Advance();
            return moved.Observe();
        }

        var mesh = new Mesh(250, 500, 4);
        using IFlow flow =
            solver == "grid"
                ? new GridFlow(mesh, GridStart.On(mesh, Start), 0.5, 0.5 * Mixed.StrongestForce, width)
                : new MarkerFlow(Start, MarkerLattice.Golden().UnitMomenta(Start.P.Shape, 9040), width);
        var stepper = new Stepper(flow, Mixed, Splitting.ForceGradient);
        for (var step = 0; step < steps; step++)
            stepper.Advance(time / steps);
        return stepper.Observe();
    }
}
