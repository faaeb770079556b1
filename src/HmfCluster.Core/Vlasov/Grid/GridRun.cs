using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.Vlasov.Grid;

internal static class GridRun
{
    /// <summary>Follows a start on its mesh to t_max.</summary>
    public static FlowRun Run(
        Model model,
        Mesh mesh,
        GridStart cells,
        Splitting splitting,
        Timing timing,
        Observers observers
    )
    {
        using var flow = new GridFlow(
            mesh,
            cells,
            timing.LongestDt,
            timing.LongestDt * model.StrongestForce,
            Lanes.Fastest
        );
        return Evolution.Run(flow, model, splitting, timing, observers) with { ResolvesStart = cells.IsResolved };
    }
}
