using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Methods;

/// <summary>The numerics of a method. It is only ever given physical points.</summary>
internal interface ISolver
{
    long ScratchBytes => 0;

    /// <summary>How many points <see cref="SolveTogether"/> is best given.</summary>
    int PointsAtOnce => 1;

    PointResult Solve(GridPoint point, CancellationToken cancellation);

    /// <summary>Exactly the results of <see cref="Solve"/>, for a solver that is faster on several points.</summary>
    ImmutableArray<PointResult> SolveTogether(IReadOnlyList<GridPoint> points, CancellationToken cancellation) =>
        [.. points.Select(point => Solve(point, cancellation))];

    PointTrace Trace(GridPoint point, CancellationToken cancellation) => PointTrace.Only(Solve(point, cancellation));
}
