using System.Runtime.InteropServices;

namespace HmfCluster.Core.Simd;

/// <summary>
/// Zeroed scratch memory that starts on a cache line. It is off the managed heap, so a sweep's memory stays flat.
/// </summary>
internal sealed unsafe class AlignedFloats : IDisposable
{
    private readonly int length;

    public AlignedFloats(int length)
    {
        this.length = length;
        Start = (float*)NativeMemory.AlignedAlloc((nuint)length * sizeof(float), 64);
        Span.Clear();
    }

    public float* Start { get; private set; }

    public Span<float> Span => new(Start, length);

    public void Dispose()
    {
        NativeMemory.AlignedFree(Start);
        Start = null;
    }
}
