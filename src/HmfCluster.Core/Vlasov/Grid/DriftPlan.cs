using HmfCluster.Core.Simd;

namespace HmfCluster.Core.Vlasov.Grid;

/// <summary>
/// The weights of one drift, a vector of rows at a time. Neighbouring rows move almost equally far, so a vector needs
/// few more than six taps; a row has zero weights on those that it does not use, which leaves its bits as they are at
/// any width.
/// </summary>
/// <param name="Time">How long the drift lasts.</param>
/// <param name="Groups">For each vector of rows: the offset of the first column read, and how many are read.</param>
/// <param name="Weights">By group, then tap, then lane.</param>
internal sealed record DriftPlan(
    double Time,
    ImmutableArray<(int First, int Taps)> Groups,
    ImmutableArray<float> Weights
)
{
    /// <summary>For each distance from 1 column up, the lowest group that reads as far back.</summary>
    public ImmutableArray<int> LowestGroupReaching { get; } =
    [
        .. Enumerable
            .Range(1, -Groups.Min(group => group.First))
            .Select(distance => Groups.TakeWhile(group => -group.First < distance).Count()),
    ];

    public static unsafe DriftPlan For<T>(Mesh mesh, double time)
        where T : unmanaged, ILanes<T>
    {
        var groups = new List<(int First, int Taps)>();
        var weights = new List<float>(2 * Stencil.Points * mesh.Rows);
        var shifts = new float[T.Count];
        var firsts = new int[T.Count];
        var stencils = new float[Stencil.Entries * T.Count];
        for (var row = 0; row < mesh.Rows; row += T.Count)
        {
            for (var lane = 0; lane < T.Count; lane++)
                shifts[lane] = (float)-WithinOneTurn(mesh.P(row + lane) * time / mesh.DTheta, mesh.Columns);
            fixed (
                float* shift = shifts,
                    entries = stencils
            )
                Stencil.Store(T.Load(shift), entries, T.Count);

            for (var lane = 0; lane < T.Count; lane++)
                firsts[lane] = BitConverter.SingleToInt32Bits(stencils[Stencil.Points * T.Count + lane]);
            var lowest = firsts.Min();
            var taps = firsts.Max() - firsts.Min() + Stencil.Points;
            groups.Add((lowest, taps));
            for (var tap = lowest; tap < lowest + taps; tap++)
            {
                for (var lane = 0; lane < T.Count; lane++)
                {
                    var point = tap - firsts[lane];
                    weights.Add(point is >= 0 and < Stencil.Points ? stencils[point * T.Count + lane] : 0);
                }
            }
        }

        return new(time, [.. groups], [.. weights]);
    }

    /// <summary>The remainder is slow, and seldom needed.</summary>
    private static double WithinOneTurn(double shift, int columns) => shift < columns ? shift : shift % columns;
}
