using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.Vlasov.Markers;

/// <summary>Markers of equal mass on θ in [0, π], each following its characteristic.</summary>
internal sealed unsafe class MarkerFlow : IFlow
{
    private readonly int count;
    private readonly VectorWidth width;

    // The angles, in the kernel's units, and then the momenta.
    private readonly AlignedFloats markers;

    public MarkerFlow(Start start, ImmutableArray<float> unitMomenta, VectorWidth width) : this(unitMomenta.Length, width)
    {
        var spread = Math.Sqrt(start.MeanSquareP);
        for (var i = 0; i < count; i++)
        {
            U[i] = (float)(start.Theta.Quantile((i + 0.5) / count) / Math.PI - 0.5);
            P[i] = (float)(spread * unitMomenta[i]);
        }
    }

    private MarkerFlow(int count, VectorWidth width)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(count % MarkerKernel.Batch, 0);
        (this.count, this.width, markers) = (count, width, new(2 * count));
    }

    private float* U => markers.Start;

    private float* P => markers.Start + count;

    public double Step(double impulse, double time) => width switch
    {
        VectorWidth.Bits512 => MarkerKernel.Step<Lanes512>(U, P, count, impulse, time),
        VectorWidth.Bits256 => MarkerKernel.Step<Lanes256>(U, P, count, impulse, time),
        _ => MarkerKernel.Step<Lanes128>(U, P, count, impulse, time),
    };

    public (double Mass, double MeanSquareP) Measure()
    {
        var sum = 0.0;
        foreach (double p in markers.Span[count..])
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
        Enumerable.Range(0, count).Select(i => ((U[i] + 0.5) * Math.PI, (double)P[i], 1.0 / count));

    public (int Theta, int P, double PMax) Bins()
    {
        // Odd, so that a delta at zero has a bin of its own.
        var side = Math.Clamp((int)Math.Sqrt(count / 2.0), 16, 256) | 1;
        return (side, side, Math.Max(0.1, 1.05 * Parcels().Max(marker => Math.Abs(marker.P))));
    }

    public void Dispose() => markers.Dispose();
}
