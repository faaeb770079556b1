using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HmfCluster.Core.Simd;

/// <summary>
/// A vector of floats, so that a kernel is written once for every width. Each operation acts lane by lane and is
/// exactly rounded, so a lane's bits do not depend on the width or the processor.
/// </summary>
internal unsafe interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T All(float value);
    static abstract T Load(float* source);
    static abstract void Store(float* target, T a);

    /// <summary>a × b + c, rounded once.</summary>
    static abstract T Fma(T a, T b, T c);

    /// <summary>sum ← a × (what b points to) + sum, in a form that compiles to one instruction.</summary>
    static abstract void AddProduct(ref T sum, T a, float* b);

    /// <summary>The same, with the one float that b points to in every lane.</summary>
    static abstract void AddMultiple(ref T sum, T a, float* b);

    /// <summary>To the nearest integer, ties to even.</summary>
    static abstract T Round(T a);

    /// <summary>a − Round(a).</summary>
    static abstract T Remainder(T a);

    /// <summary>The lanes in the opposite order.</summary>
    static abstract T Reverse(T a);

    /// <summary>
    /// What loads from source + 1, + 2 and + 3 give. Shuffling the loads from + 0 and + 4 can be faster.
    /// </summary>
    static abstract void Between(T at0, T at4, float* source, out T at1, out T at2, out T at3);

    /// <summary>Adds the bit patterns as wrapping integers.</summary>
    static abstract T AddBits(T a, T b);

    /// <summary>The float nearest to each bit pattern, read as a signed integer.</summary>
    static abstract T FromInteger(T a);

    /// <summary>The bit pattern of the nearest signed integer, ties to even. The value must fit.</summary>
    static abstract T ToInteger(T a);

    /// <summary>The sum over the lanes of the bit patterns, as unsigned integers.</summary>
    static abstract long TotalOfBits(T a);
}

internal static class Lanes
{
    /// <summary>The most lanes at any width. Arrays are padded to it.</summary>
    public const int Widest = 16;

    /// <summary>
    /// .NET advises against 512 bits on processors that lower their clock for them, but these kernels gain more than
    /// that loses.
    /// </summary>
    public static VectorWidth Fastest
    {
        get
        {
            if (Avx512F.IsSupported)
                return VectorWidth.Bits512;
            return Vector256.IsHardwareAccelerated ? VectorWidth.Bits256 : VectorWidth.Bits128;
        }
    }

    public static int RoundUp(int count, int multiple = Widest) => (count + multiple - 1) / multiple * multiple;
}

/// <summary>Each value is the number of floats in the vector.</summary>
internal enum VectorWidth
{
    Bits128 = 4,
    Bits256 = 8,
    Bits512 = 16,
}

internal unsafe struct Lanes128(Vector128<float> value) : ILanes<Lanes128>
{
    private Vector128<float> v = value;

    public static int Count => Vector128<float>.Count;

    public static Lanes128 operator +(Lanes128 a, Lanes128 b) => new(a.v + b.v);

    public static Lanes128 operator -(Lanes128 a, Lanes128 b) => new(a.v - b.v);

    public static Lanes128 operator *(Lanes128 a, Lanes128 b) => new(a.v * b.v);

    public static Lanes128 All(float value) => new(Vector128.Create(value));

    public static Lanes128 Load(float* source) => new(Vector128.Load(source));

    public static void Store(float* target, Lanes128 a) => a.v.Store(target);

    public static Lanes128 Fma(Lanes128 a, Lanes128 b, Lanes128 c) => new(Vector128.FusedMultiplyAdd(a.v, b.v, c.v));

    public static void AddProduct(ref Lanes128 sum, Lanes128 a, float* b) =>
        sum.v = Vector128.FusedMultiplyAdd(a.v, Vector128.Load(b), sum.v);

    public static void AddMultiple(ref Lanes128 sum, Lanes128 a, float* b) =>
        sum.v = Vector128.FusedMultiplyAdd(a.v, Vector128.Create(*b), sum.v);

    public static Lanes128 Round(Lanes128 a) => new(Vector128.Round(a.v));

    public static Lanes128 Remainder(Lanes128 a) => new(a.v - Vector128.Round(a.v));

    public static Lanes128 Reverse(Lanes128 a) => new(Vector128.Shuffle(a.v, Vector128.Create(3, 2, 1, 0)));

    public static Lanes128 AddBits(Lanes128 a, Lanes128 b) => new((a.v.AsInt32() + b.v.AsInt32()).AsSingle());

    public static Lanes128 FromInteger(Lanes128 a) => new(Vector128.ConvertToSingle(a.v.AsInt32()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 ToInteger(Lanes128 a) =>
        new(
            (
                Sse2.IsSupported ? Sse2.ConvertToVector128Int32(a.v) : Vector128.ConvertToInt32(Vector128.Round(a.v))
            ).AsSingle()
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long TotalOfBits(Lanes128 a) =>
        (long)Vector128.Sum(Vector128.WidenLower(a.v.AsUInt32()) + Vector128.WidenUpper(a.v.AsUInt32()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Between(
        Lanes128 at0,
        Lanes128 at4,
        float* source,
        out Lanes128 at1,
        out Lanes128 at2,
        out Lanes128 at3
    )
    {
        at1 = Load(source + 1);
        at2 = Load(source + 2);
        at3 = Load(source + 3);
    }
}

internal unsafe struct Lanes256(Vector256<float> value) : ILanes<Lanes256>
{
    private Vector256<float> v = value;

    public static int Count => Vector256<float>.Count;

    public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a.v + b.v);

    public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a.v - b.v);

    public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a.v * b.v);

    public static Lanes256 All(float value) => new(Vector256.Create(value));

    public static Lanes256 Load(float* source) => new(Vector256.Load(source));

    public static void Store(float* target, Lanes256 a) => a.v.Store(target);

    public static Lanes256 Fma(Lanes256 a, Lanes256 b, Lanes256 c) => new(Vector256.FusedMultiplyAdd(a.v, b.v, c.v));

    public static void AddProduct(ref Lanes256 sum, Lanes256 a, float* b) =>
        sum.v = Vector256.FusedMultiplyAdd(a.v, Vector256.Load(b), sum.v);

    public static void AddMultiple(ref Lanes256 sum, Lanes256 a, float* b) =>
        sum.v = Vector256.FusedMultiplyAdd(a.v, Vector256.Create(*b), sum.v);

    public static Lanes256 Round(Lanes256 a) => new(Vector256.Round(a.v));

    public static Lanes256 Remainder(Lanes256 a) => new(a.v - Vector256.Round(a.v));

    public static Lanes256 Reverse(Lanes256 a) => new(Vector256.Shuffle(a.v, Vector256.Create(7, 6, 5, 4, 3, 2, 1, 0)));

    public static Lanes256 AddBits(Lanes256 a, Lanes256 b) => new((a.v.AsInt32() + b.v.AsInt32()).AsSingle());

    public static Lanes256 FromInteger(Lanes256 a) => new(Vector256.ConvertToSingle(a.v.AsInt32()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 ToInteger(Lanes256 a) =>
        new(
            (
                Avx.IsSupported ? Avx.ConvertToVector256Int32(a.v) : Vector256.ConvertToInt32(Vector256.Round(a.v))
            ).AsSingle()
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long TotalOfBits(Lanes256 a) =>
        (long)Vector256.Sum(Vector256.WidenLower(a.v.AsUInt32()) + Vector256.WidenUpper(a.v.AsUInt32()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Between(
        Lanes256 at0,
        Lanes256 at4,
        float* source,
        out Lanes256 at1,
        out Lanes256 at2,
        out Lanes256 at3
    )
    {
        at1 = Avx2.IsSupported ? new(Avx2.AlignRight(at4.v.AsByte(), at0.v.AsByte(), 4).AsSingle()) : Load(source + 1);
        at2 = Avx2.IsSupported ? new(Avx2.AlignRight(at4.v.AsByte(), at0.v.AsByte(), 8).AsSingle()) : Load(source + 2);
        at3 = Avx2.IsSupported ? new(Avx2.AlignRight(at4.v.AsByte(), at0.v.AsByte(), 12).AsSingle()) : Load(source + 3);
    }
}

internal unsafe struct Lanes512(Vector512<float> value) : ILanes<Lanes512>
{
    private Vector512<float> v = value;

    public static int Count => Vector512<float>.Count;

    public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a.v + b.v);

    public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a.v - b.v);

    public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a.v * b.v);

    public static Lanes512 All(float value) => new(Vector512.Create(value));

    public static Lanes512 Load(float* source) => new(Vector512.Load(source));

    public static void Store(float* target, Lanes512 a) => a.v.Store(target);

    public static Lanes512 Fma(Lanes512 a, Lanes512 b, Lanes512 c) => new(Vector512.FusedMultiplyAdd(a.v, b.v, c.v));

    public static void AddProduct(ref Lanes512 sum, Lanes512 a, float* b) =>
        sum.v = Vector512.FusedMultiplyAdd(a.v, Vector512.Load(b), sum.v);

    public static void AddMultiple(ref Lanes512 sum, Lanes512 a, float* b) =>
        sum.v = Vector512.FusedMultiplyAdd(a.v, Vector512.Create(*b), sum.v);

    public static Lanes512 Round(Lanes512 a) => new(Vector512.Round(a.v));

    public static Lanes512 AddBits(Lanes512 a, Lanes512 b) => new((a.v.AsInt32() + b.v.AsInt32()).AsSingle());

    public static Lanes512 FromInteger(Lanes512 a) => new(Vector512.ConvertToSingle(a.v.AsInt32()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 ToInteger(Lanes512 a) =>
        new(
            (
                Avx512F.IsSupported
                    ? Avx512F.ConvertToVector512Int32(a.v)
                    : Vector512.ConvertToInt32(Vector512.Round(a.v))
            ).AsSingle()
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long TotalOfBits(Lanes512 a) =>
        (long)Vector512.Sum(Vector512.WidenLower(a.v.AsUInt32()) + Vector512.WidenUpper(a.v.AsUInt32()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Remainder(Lanes512 a) =>
        new(Avx512DQ.IsSupported ? Avx512DQ.Reduce(a.v, 0) : a.v - Vector512.Round(a.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Reverse(Lanes512 a) =>
        new(Vector512.Shuffle(a.v, Vector512.Create(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Between(
        Lanes512 at0,
        Lanes512 at4,
        float* source,
        out Lanes512 at1,
        out Lanes512 at2,
        out Lanes512 at3
    )
    {
        at1 = Avx512BW.IsSupported
            ? new(Avx512BW.AlignRight(at4.v.AsByte(), at0.v.AsByte(), 4).AsSingle())
            : Load(source + 1);
        at2 = Avx512BW.IsSupported
            ? new(Avx512BW.AlignRight(at4.v.AsByte(), at0.v.AsByte(), 8).AsSingle())
            : Load(source + 2);
        at3 = Avx512BW.IsSupported
            ? new(Avx512BW.AlignRight(at4.v.AsByte(), at0.v.AsByte(), 12).AsSingle())
            : Load(source + 3);
    }
}
