using HmfCluster.Core.Simd;

namespace HmfCluster.Core.Vlasov.Grid;

internal static class GridRun
{
    /// <summary>Follows a start on its mesh to t_max.</summary>
    public static Relaxation Of(
        Mesh mesh, GridStart cells, Splitting splitting, Timing timing, Recorder? recorder, CancellationToken cancellation)
    {
        using var flow = new GridFlow(mesh, cells, timing.Dt, Lanes.Fastest);
        return Evolution.Run(flow, splitting, timing, recorder, cancellation);
    }
}
