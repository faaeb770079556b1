namespace HmfCluster.Core.Vlasov.Grid;

/// <summary>
/// The weights of one drift, a vector of rows at a time. Neighbouring rows move almost equally far, so a vector needs six or
/// seven taps; a row has zero weights on those that it does not use, which leaves its bits as they are at any width.
/// </summary>
internal sealed class DriftPlan
{
    public DriftPlan(Mesh mesh, double time, int lanes)
    {
        var (groups, weights) = (new List<(int First, int Taps)>(), new List<float>());
        var stencils = new float[lanes * Stencil.Points];
        var firsts = new int[lanes];
        for (var row = 0; row < mesh.Rows; row += lanes)
        {
            for (var lane = 0; lane < lanes; lane++)
            {
                var shift = -(mesh.P(row + lane) * time / mesh.DTheta % mesh.Columns);
                firsts[lane] = Stencil.Weights(shift, stencils.AsSpan(lane * Stencil.Points));
            }

            var (first, taps) = (firsts.Min(), firsts.Max() - firsts.Min() + Stencil.Points);
            groups.Add((first, taps));
            for (var tap = first; tap < first + taps; tap++)
            {
                for (var lane = 0; lane < lanes; lane++)
                    weights.Add(tap - firsts[lane] is >= 0 and < Stencil.Points and var k ? stencils[lane * Stencil.Points + k] : 0);
            }
        }

        (Time, Groups, Weights) = (time, [.. groups], [.. weights]);
        Reach = -Groups.Min(group => group.First);
    }

    public double Time { get; }

    /// <summary>For each vector of rows: the offset of the first column read, and how many are read.</summary>
    public (int First, int Taps)[] Groups { get; }

    /// <summary>By group, then tap, then lane.</summary>
    public float[] Weights { get; }

    /// <summary>How many columns back the fastest row reads.</summary>
    public int Reach { get; }
}
