using HmfCluster.Core.InitialConditions;
using MathNet.Numerics;

namespace HmfCluster.Core.Vlasov.Markers;

/// <summary>
/// Marker i of n starts at the (i + ½)/n quantile of |θ|. Its momentum follows the golden-ratio lattice, moved to the nearest
/// free midpoint quantile of |p|, so that both marginals are midpoint rules for any n. With its mirror image the lattice
/// continues seamlessly through θ = 0.
/// </summary>
internal static class MarkerLattice
{
    /// <summary>The markers' momenta at a mean square of exactly 1. They are the same at every point of a map.</summary>
    public static ImmutableArray<float> UnitMomenta(Shape shape, int count)
    {
        static double Signed(int i) => Math.IEEERemainder((i + 0.5) * Constants.GoldenRatio, 1);

        int[] bySpeed = [.. Enumerable.Range(0, count)];
        Array.Sort([.. bySpeed.Select(i => Math.Abs(Signed(i)))], bySpeed);
        var momenta = new double[count];
        for (var rank = 0; rank < count; rank++)
            momenta[bySpeed[rank]] = Math.CopySign(shape.Quantile((rank + 0.5) / count), Signed(bySpeed[rank]));

        var spread = Math.Sqrt(momenta.Average(p => p * p));
        return [.. momenta.Select(p => (float)(p / spread))];
    }
}
