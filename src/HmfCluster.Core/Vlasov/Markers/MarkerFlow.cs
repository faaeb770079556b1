using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Simd;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Vlasov.Markers;

/// <summary>Markers of equal mass, each following its characteristic and standing for its mirror image too.</summary>
internal sealed unsafe class MarkerFlow : IFlow
{
    private readonly int count;
    private readonly VectorWidth width;

    // A vector of x = θ/2π, then one of p, and so on.
    private readonly AlignedFloats markers;

    // The share of ⟨p²⟩ in a tail that has no marker. Particles that fast do not feel the force, and keep it.
    private readonly double tailMeanSquareP;

    public MarkerFlow(Start start, ImmutableArray<float> unitMomenta, VectorWidth width)
        : this(unitMomenta.Length, width, tailMeanSquareP: 0)
    {
        var spread = Math.Sqrt(start.MeanSquareP);
        Span<double> angles = stackalloc double[Lanes.Widest];
        for (var first = 0; first < count; first += angles.Length)
        {
            start.Theta.MidpointQuantiles(first, count, angles);
            for (var i = 0; i < angles.Length; i++)
            {
                X(first + i) = (float)(angles[i] * (1 / Math.Tau));
                P(first + i) = (float)(spread * unitMomenta[first + i]);
            }
        }

        tailMeanSquareP = start.MeanSquareP - MeasureMomenta().MeanSquareP;
    }

    private MarkerFlow(int count, VectorWidth width, double tailMeanSquareP)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(count % Lanes.Widest, 0);
        this.count = count;
        this.width = width;
        this.tailMeanSquareP = tailMeanSquareP;
        markers = new(2 * count);
    }

    public AngleMeans KickDriftMeasure(Kick kick, double driftTime) =>
        width switch
        {
            VectorWidth.Bits512 => MarkerKernel.KickDriftMeasure<Lanes512>(markers.Start, count, kick, driftTime),
            VectorWidth.Bits256 => MarkerKernel.KickDriftMeasure<Lanes256>(markers.Start, count, kick, driftTime),
            _ => MarkerKernel.KickDriftMeasure<Lanes128>(markers.Start, count, kick, driftTime),
        };

    public (double Mass, double MeanSquareP) MeasureMomenta()
    {
        var sum = 0.0;
        for (var i = 0; i < count; i++)
            sum += (double)P(i) * P(i);
        return (1, sum / count + tailMeanSquareP);
    }

    public IFlow Copy()
    {
        var copy = new MarkerFlow(count, width, tailMeanSquareP);
        markers.Span.CopyTo(copy.markers.Span);
        return copy;
    }

    public IEnumerable<(double Theta, double P, double Mass)> Parcels() =>
        Enumerable.Range(0, count).Select(i => (X(i) * Math.Tau, (double)P(i), 1.0 / count));

    public PlaneBins Bins()
    {
        // Odd, so that a delta at zero has a bin of its own.
        var side = Math.Clamp((int)Math.Sqrt(count / 2.0), 16, 256) | 1;
        return new(side, side, Math.Max(0.1, 1.05 * Parcels().Max(marker => Math.Abs(marker.P))));
    }

    public void Dispose() => markers.Dispose();

    private ref float X(int marker) => ref markers.Start[marker + (marker & -(int)width)];

    private ref float P(int marker) => ref markers.Start[marker + (marker & -(int)width) + (int)width];
}
