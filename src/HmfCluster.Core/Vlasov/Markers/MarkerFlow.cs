using System.Runtime.CompilerServices;
using HmfCluster.Core.Dynamics;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Simd;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Vlasov.Markers;

/// <summary>Markers of equal mass, each following its characteristic and standing for its mirror image too.</summary>
internal sealed unsafe class MarkerFlow : IFlow
{
    private readonly int count;
    private readonly VectorWidth width;

    // A vector of x = θ/2π, then one of p, and so on.
    private readonly AlignedFloats markers;

    // What the kernel for two harmonics keeps between its passes. Null for one harmonic.
    private readonly AlignedFloats? versines;

    // What lies beyond the fastest marker.
    private readonly Tail tail;

    public MarkerFlow(Start start, ImmutableArray<float> unitMomenta, VectorWidth width)
        : this(unitMomenta.Length, width, start.Model.FollowsM2, tail: default)
    {
        Place(start, unitMomenta.AsSpan());
        var held = Observe(Kick.None);
        tail = new(Mass: 0, start.MeanSquareP - held.MeanSquareP, start.MeanFourthP - held.MeanFourthP);

        // A pass that moves nothing finds the versines for the first kick.
        if (versines is not null)
            KickDriftMeasure(Kick.None, driftTime: 0);
    }

    private MarkerFlow(int count, VectorWidth width, bool followsM2, Tail tail)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(count % Lanes.Widest, 0);
        this.count = count;
        this.width = width;
        this.tail = tail;
        markers = new(2 * count);
        versines = followsM2 ? new(count) : null;
    }

    public int? SampleSize => 2 * count;

    public AngleMeans KickDriftMeasure(in Kick kick, double driftTime)
    {
        // Unlike a switch, each return hands the result on without a copy, which would stall a short pass.
        if (width == VectorWidth.Bits512)
            return KickDriftMeasure<Lanes512>(kick, driftTime);
        if (width == VectorWidth.Bits256)
            return KickDriftMeasure<Lanes256>(kick, driftTime);
        return KickDriftMeasure<Lanes128>(kick, driftTime);
    }

    public Observation Observe(Kick kick)
    {
        Span<double> totals = stackalloc double[ObservationTotals.Count];
        for (var first = 0; first < count; first += ObservationTotals.TermsPerSum)
        {
            var block = markers.Start + 2 * first;
            var length = Math.Min(count - first, ObservationTotals.TermsPerSum);
            if (width == VectorWidth.Bits512)
                MarkerKernel.Observe<Lanes512>(block, length, kick, totals);
            else if (width == VectorWidth.Bits256)
                MarkerKernel.Observe<Lanes256>(block, length, kick, totals);
            else
                MarkerKernel.Observe<Lanes128>(block, length, kick, totals);
        }

        return Observation.FromSums(totals, mass: count).With(tail);
    }

    public IFlow Copy()
    {
        var copy = new MarkerFlow(count, width, followsM2: versines is not null, tail);
        markers.Span.CopyTo(copy.markers.Span);
        versines?.Span.CopyTo(copy.versines!.Span);
        return copy;
    }

    public IEnumerable<(double Theta, double P, double Mass)> Parcels() =>
        Enumerable.Range(0, count).Select(i => (X(i) * Math.Tau, (double)P(i), 1.0 / count));

    public PlaneBins Bins(int samples)
    {
        // Over several samples a marker may get faster than it is now.
        var fastest = Parcels().Max(marker => Math.Abs(marker.P));
        return PlaneBins.ForSample((double)count * samples, samples > 1 ? 1.1 * fastest + 0.1 : fastest);
    }

    public void Dispose()
    {
        markers.Dispose();
        versines?.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(Start start, ReadOnlySpan<float> unitMomenta)
    {
        var spread = Math.Sqrt(start.MeanSquareP);
        var seed = start.Seed;
        var momentum = start.UnitMomentum();
        var lanes = (int)width;
        Span<double> angles = stackalloc double[Lanes.Widest];
        for (var first = 0; first < count; first += angles.Length)
        {
            start.Theta.MidpointQuantiles(first, count, angles);
            var block = markers.Start + 2 * first;
            for (var i = 0; i < angles.Length; i++)
            {
                var x = block + i + (i & -lanes);
                var seeded = seed == 0 ? angles[i] : angles[i] - seed * Math.Sin(2 * angles[i]);
                x[0] = (float)(seeded * (1 / Math.Tau));
                x[lanes] = (float)(spread * momentum.At(angles[i], unitMomenta[first + i]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private AngleMeans KickDriftMeasure<T>(in Kick kick, double driftTime)
        where T : unmanaged, ILanes<T> =>
        versines is not null
            ? WideMarkerKernel.KickDriftMeasure<T>(markers.Start, versines.Start, count, kick, driftTime)
            : MarkerKernel.KickDriftMeasure<T>(markers.Start, count, kick, driftTime);

    private ref float X(int marker) => ref markers.Start[marker + (marker & -(int)width)];

    private ref float P(int marker) => ref markers.Start[marker + (marker & -(int)width) + (int)width];
}
