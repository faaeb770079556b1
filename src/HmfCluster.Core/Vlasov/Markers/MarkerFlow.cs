using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.Vlasov.Markers;

/// <summary>Markers of equal mass, each following its characteristic and standing for its mirror image too.</summary>
internal sealed unsafe class MarkerFlow : IFlow
{
    private readonly int count, stride;
    private readonly VectorWidth width;

    // The kernel's three arrays, one stride apart.
    private readonly AlignedFloats markers;

    public MarkerFlow(Start start, ImmutableArray<float> unitMomenta, VectorWidth width) : this(unitMomenta.Length, width)
    {
        var spread = Math.Sqrt(start.MeanSquareP);
        for (var i = 0; i < count; i++)
        {
            X[i] = (float)(start.Theta.Quantile((i + 0.5) / count) / Math.Tau);
            P[i] = (float)(spread * unitMomenta[i]);
        }

        // A step of no length fills in the forces.
        Step(0, 0);
    }

    private MarkerFlow(int count, VectorWidth width)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(count % Lanes.Widest, 0);

        // A third of a page apart, a load from one array is never mistaken for a recent store to another.
        stride = Lanes.RoundUp(count, 1024) + 336;
        (this.count, this.width, markers) = (count, width, new(3 * stride));
    }

    private float* X => markers.Start;

    private float* P => markers.Start + stride;

    public double Step(double impulse, double time) => width switch
    {
        VectorWidth.Bits512 => MarkerKernel.Step<Lanes512>(X, stride, count, impulse, time),
        VectorWidth.Bits256 => MarkerKernel.Step<Lanes256>(X, stride, count, impulse, time),
        _ => MarkerKernel.Step<Lanes128>(X, stride, count, impulse, time),
    };

    public (double Mass, double MeanSquareP) Measure()
    {
        var sum = 0.0;
        foreach (double p in markers.Span.Slice(stride, count))
            sum += p * p;
        return (1, sum / count);
    }

    public IFlow Copy()
    {
        var copy = new MarkerFlow(count, width);
        markers.Span.CopyTo(copy.markers.Span);
        return copy;
    }

    public IEnumerable<(double Theta, double P, double Mass)> Parcels() =>
        Enumerable.Range(0, count).Select(i => (X[i] * Math.Tau, (double)P[i], 1.0 / count));

    public (int Theta, int P, double PMax) Bins()
    {
        // Odd, so that a delta at zero has a bin of its own.
        var side = Math.Clamp((int)Math.Sqrt(count / 2.0), 16, 256) | 1;
        return (side, side, Math.Max(0.1, 1.05 * Parcels().Max(marker => Math.Abs(marker.P))));
    }

    public void Dispose() => markers.Dispose();
}
