using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Vlasov;

/// <summary>Bins a flow into a picture of phase space and its distributions.</summary>
internal static class Snapshots
{
    public static Snapshot Take(double time, double force, IFlow flow)
    {
        var plane = new PhasePlane(flow.Bins());
        foreach (var (theta, p, mass) in flow.Parcels())
        {
            plane.Add(theta, p, mass / 2);
            plane.Add(-theta, -p, mass / 2);
        }

        return plane.ToSnapshot(time, force);
    }
}
