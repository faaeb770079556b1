namespace HmfCluster.Core.Tests.NBody;

internal static class Ensembles
{
    /// <summary>The start of the reference lifetimes.</summary>
    public static GridPoint Homogeneous { get; } = new(0, 0.19m);

    public static Method Ensemble(params (string, Setting)[] keys) => Method.Create("n-body", keys);
}
