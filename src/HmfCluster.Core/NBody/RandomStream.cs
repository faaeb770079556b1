namespace HmfCluster.Core.NBody;

/// <summary>
/// Random numbers without a state: the n-th is SplitMix64's hash of a key and n. So a realisation is the same on any
/// thread or node, in any order.
/// </summary>
internal readonly record struct RandomStream(ulong Key)
{
    /// <summary>2⁶⁴ over the golden ratio.</summary>
    private const ulong Stride = 0x9E3779B97F4A7C15;

    /// <summary>An independent stream for each label.</summary>
    public RandomStream Branch(long label) => new(Hash(Bits(label) ^ Key));

    /// <summary>Uniform between −1 and 1, and never 0 or either end.</summary>
    public double Signed(long index) => (((long)Bits(index) >> 12) + 0.5) / (1L << 51);

    private static ulong Hash(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    private ulong Bits(long index) => Hash(Key + ((ulong)index + 1) * Stride);
}
