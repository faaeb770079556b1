using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Measurements;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Methods;

/// <summary>The numerics of a method. It is only ever given points that are physical in its model.</summary>
internal interface ISolver
{
    Model Model => Model.Standard;

    /// <summary>Its starts, if it takes any couplings. Their m₂ decides which points are physical.</summary>
    Family? Family => null;

    MeasurementSet Measurements => MeasurementSet.None;

    long ScratchBytes => 0;

    /// <summary>What a point costs beside one of the same method with other keys, in any unit.</summary>
    double RelativeCost => 1;

    /// <summary>How the start that it runs differs from the one that the point asks for, if it does.</summary>
    string? ChangeOfStart(GridPoint point) => null;

    /// <summary>What decides the state of a result, from its stored numbers. None leaves its state as it is.</summary>
    ImmutableArray<Order> OrdersOf(PointResult result) => Order.InTheory(result);

    PointResult Solve(GridPoint point, CancellationToken cancellation);

    /// <summary>Exactly the result of <see cref="Solve"/>, for a solver that can use more threads.</summary>
    PointResult SolveOn(Threads threads, GridPoint point, CancellationToken cancellation) => Solve(point, cancellation);

    PointTrace Trace(GridPoint point, TraceRequest request, CancellationToken cancellation) =>
        PointTrace.Only(Solve(point, cancellation));
}

/// <summary>A solver whose result sums up random realisations, each of which is a method of its own.</summary>
internal interface IEnsembleSolver : ISolver
{
    /// <summary>The point's result from those of its realisations, in their order.</summary>
    PointResult Gather(GridPoint point, IReadOnlyList<PointResult> realisations);
}
