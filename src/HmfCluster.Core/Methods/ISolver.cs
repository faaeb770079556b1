using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Methods;

/// <summary>The numerics of a method. It is only ever given physical points.</summary>
internal interface ISolver
{
    long ScratchBytes => 0;

    PointResult Solve(GridPoint point, CancellationToken cancellation);

    PointTrace Trace(GridPoint point, CancellationToken cancellation) => PointTrace.Only(Solve(point, cancellation));
}
