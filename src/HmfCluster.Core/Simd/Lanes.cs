using System.Runtime.Intrinsics;

namespace HmfCluster.Core.Simd;

/// <summary>
/// A vector of floats, so that a kernel is written once for every width. Each operation acts lane by lane and is exactly rounded,
/// so a lane's bits do not depend on the width or the processor.
/// </summary>
internal unsafe interface ILanes<T> where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T operator +(T a, T b);
    static abstract T operator -(T a, T b);
    static abstract T operator *(T a, T b);
    static abstract T operator ^(T a, T b);
    static abstract T All(float value);
    static abstract T Load(float* source);
    static abstract void Store(float* target, T a);

    /// <summary>a × b + c, rounded once.</summary>
    static abstract T Fma(T a, T b, T c);

    /// <summary>−0 where the last bit is set, else +0.</summary>
    static abstract T LastBitAsSign(T a);

    /// <summary>Adds the bit patterns as wrapping integers.</summary>
    static abstract T AddBits(T a, T b);
}

internal static class Lanes
{
    /// <summary>The most lanes at any width. Arrays are padded to it.</summary>
    public const int Widest = 16;

    public static VectorWidth Fastest =>
        Vector512.IsHardwareAccelerated ? VectorWidth.Bits512 : Vector256.IsHardwareAccelerated ? VectorWidth.Bits256 : VectorWidth.Bits128;

    public static int RoundUp(int count, int multiple = Widest) => (count + multiple - 1) / multiple * multiple;
}

internal enum VectorWidth { Bits128, Bits256, Bits512 }

internal readonly unsafe struct Lanes128(Vector128<float> value) : ILanes<Lanes128>
{
    private readonly Vector128<float> v = value;

    public static int Count => Vector128<float>.Count;

    public static Lanes128 operator +(Lanes128 a, Lanes128 b) => new(a.v + b.v);
    public static Lanes128 operator -(Lanes128 a, Lanes128 b) => new(a.v - b.v);
    public static Lanes128 operator *(Lanes128 a, Lanes128 b) => new(a.v * b.v);
    public static Lanes128 operator ^(Lanes128 a, Lanes128 b) => new(a.v ^ b.v);
    public static Lanes128 All(float value) => new(Vector128.Create(value));
    public static Lanes128 Load(float* source) => new(Vector128.Load(source));
    public static void Store(float* target, Lanes128 a) => a.v.Store(target);
    public static Lanes128 Fma(Lanes128 a, Lanes128 b, Lanes128 c) => new(Vector128.FusedMultiplyAdd(a.v, b.v, c.v));
    public static Lanes128 LastBitAsSign(Lanes128 a) => new((a.v.AsInt32() << 31).AsSingle());
    public static Lanes128 AddBits(Lanes128 a, Lanes128 b) => new((a.v.AsInt32() + b.v.AsInt32()).AsSingle());
}

internal readonly unsafe struct Lanes256(Vector256<float> value) : ILanes<Lanes256>
{
    private readonly Vector256<float> v = value;

    public static int Count => Vector256<float>.Count;

    public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a.v + b.v);
    public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a.v - b.v);
    public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a.v * b.v);
    public static Lanes256 operator ^(Lanes256 a, Lanes256 b) => new(a.v ^ b.v);
    public static Lanes256 All(float value) => new(Vector256.Create(value));
    public static Lanes256 Load(float* source) => new(Vector256.Load(source));
    public static void Store(float* target, Lanes256 a) => a.v.Store(target);
    public static Lanes256 Fma(Lanes256 a, Lanes256 b, Lanes256 c) => new(Vector256.FusedMultiplyAdd(a.v, b.v, c.v));
    public static Lanes256 LastBitAsSign(Lanes256 a) => new((a.v.AsInt32() << 31).AsSingle());
    public static Lanes256 AddBits(Lanes256 a, Lanes256 b) => new((a.v.AsInt32() + b.v.AsInt32()).AsSingle());
}

internal readonly unsafe struct Lanes512(Vector512<float> value) : ILanes<Lanes512>
{
    private readonly Vector512<float> v = value;

    public static int Count => Vector512<float>.Count;

    public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a.v + b.v);
    public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a.v - b.v);
    public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a.v * b.v);
    public static Lanes512 operator ^(Lanes512 a, Lanes512 b) => new(a.v ^ b.v);
    public static Lanes512 All(float value) => new(Vector512.Create(value));
    public static Lanes512 Load(float* source) => new(Vector512.Load(source));
    public static void Store(float* target, Lanes512 a) => a.v.Store(target);
    public static Lanes512 Fma(Lanes512 a, Lanes512 b, Lanes512 c) => new(Vector512.FusedMultiplyAdd(a.v, b.v, c.v));
    public static Lanes512 LastBitAsSign(Lanes512 a) => new((a.v.AsInt32() << 31).AsSingle());
    public static Lanes512 AddBits(Lanes512 a, Lanes512 b) => new((a.v.AsInt32() + b.v.AsInt32()).AsSingle());
}
