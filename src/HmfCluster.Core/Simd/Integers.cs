using System.Runtime.CompilerServices;

namespace HmfCluster.Core.Simd;

/// <summary>
/// A vector of 32-bit integers that wrap. It lives in the registers of <typeparamref name="T"/>, so that each width
/// needs only one type of lanes.
/// </summary>
internal readonly unsafe struct Integers<T>(T bits)
    where T : unmanaged, ILanes<T>
{
    private readonly T bits = bits;

    /// <summary>The sum over the lanes, each read as unsigned.</summary>
    public long Total => T.TotalOfBits(bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Integers<T> operator +(Integers<T> a, Integers<T> b) => new(T.AddBits(a.bits, b.bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Integers<T> All(int value) => new(T.All(BitConverter.Int32BitsToSingle(value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Integers<T> Load(int* source) => new(T.Load((float*)source));

    /// <summary>Ties go to even. The values must fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Integers<T> Nearest(T values) => new(T.ToInteger(values));

    /// <summary>Between two powers of 2, a float's bits count in equal steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Integers<T> BitsOf(T values) => new(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(int* target) => T.Store((float*)target, bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T ToFloats() => T.FromInteger(bits);
}
