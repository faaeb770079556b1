namespace HmfCluster.Sweeps.Grids;

/// <summary>A base grid, and how often it is halved at the phase boundary.</summary>
internal sealed record RefinedGrid(Axis M0, Axis Energy, int Refine)
{
    public bool IsSameAs(RefinedGrid other) =>
        Refine == other.Refine
        && M0.Values.SequenceEqual(other.M0.Values)
        && Energy.Values.SequenceEqual(other.Energy.Values);
}
