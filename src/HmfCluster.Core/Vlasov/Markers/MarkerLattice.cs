using System.Collections.Concurrent;
using HmfCluster.Core.Dynamics;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Simd;
using MathNet.Numerics;

namespace HmfCluster.Core.Vlasov.Markers;

/// <summary>
/// Marker i of n starts at the (i + ½)/n quantile of |θ|. Its momentum follows the multiples of an irrational number,
/// moved to the nearest free midpoint quantile of |p|, so that both marginals are midpoint rules for any n. With its
/// mirror image the lattice continues seamlessly through θ = 0.
/// </summary>
internal sealed class MarkerLattice(double irrational)
{
    /// <summary>The markers themselves, and building their lattice.</summary>
    public const long BytesPerMarker = 40;

    /// <summary>
    /// The fastest marker stands for the whole tail, and takes its energy, up to this many times its own.
    /// </summary>
    private const double TailEnergyTaken = 2;

    // The same at every point of a map, and slow to make.
    private readonly ConcurrentDictionary<(Shape Shape, int Count), ImmutableArray<float>> built = new();

    /// <summary>The most even lattice.</summary>
    public static MarkerLattice Golden() => new(Constants.GoldenRatio);

    /// <summary>Nearly as even, with noise of its own.</summary>
    public static MarkerLattice Silver() => new(Constants.Sqrt2);

    /// <summary>Follows this many markers from the start to t_max.</summary>
    public FlowRun Run(Start start, int count, Timing timing, Observers observers)
    {
        using var flow = new MarkerFlow(start, UnitMomenta(start.P.Shape, count), Lanes.Fastest);
        return Evolution.Run(flow, start.Model, Splitting.ForceGradient, timing, observers);
    }

    /// <summary>
    /// The markers' momenta where the shape has a mean square of 1. Their own falls short of that by the energy of any
    /// tail too thin to get a marker: scaling them up to match would heat the core instead.
    /// </summary>
    public ImmutableArray<float> UnitMomenta(Shape shape, int count) =>
        built.GetOrAdd((shape, count), key => Build(key.Shape, key.Count));

    private ImmutableArray<float> Build(Shape momentumShape, int count)
    {
        double Signed(int i) => (i + 0.5) * irrational - Math.Round((i + 0.5) * irrational);

        var profile = Profile.ForMomentum(momentumShape, 1);
        double[] speeds = [.. Enumerable.Range(0, count).Select(rank => profile.Quantile((rank + 0.5) / count))];
        var missing = count - speeds.Sum(speed => speed * speed);
        var fastest = speeds[^1] * speeds[^1];
        speeds[^1] = Math.Sqrt(Math.Clamp(fastest + missing, fastest, TailEnergyTaken * fastest));

        int[] bySpeed = [.. Enumerable.Range(0, count)];
        Array.Sort([.. bySpeed.Select(i => Math.Abs(Signed(i)))], bySpeed);
        var momenta = new float[count];
        for (var rank = 0; rank < count; rank++)
            momenta[bySpeed[rank]] = (float)Math.CopySign(speeds[rank], Signed(bySpeed[rank]));
        return [.. momenta];
    }
}
