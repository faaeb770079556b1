using System.Runtime.CompilerServices;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.NBody;

/// <summary>
/// The sine and cosine of integer angles, from those of the half angle. With x = θ/2π, √2 sin(θ/2) is x times a series
/// in x², and √2 cos(θ/2) is another.
/// </summary>
internal readonly struct UnitCircle<T>
    where T : unmanaged, ILanes<T>
{
    private readonly T s0;
    private readonly T s1;
    private readonly T s2;
    private readonly T s3;
    private readonly T s4;
    private readonly T c0;
    private readonly T c1;
    private readonly T c2;
    private readonly T c3;
    private readonly T c4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public UnitCircle()
    {
        s0 = T.All(HalfAngle.Sine[0]);
        s1 = T.All(HalfAngle.Sine[1]);
        s2 = T.All(HalfAngle.Sine[2]);
        s3 = T.All(HalfAngle.Sine[3]);
        s4 = T.All(HalfAngle.Sine[4]);
        c0 = T.All(HalfAngle.Cosine[0]);
        c1 = T.All(HalfAngle.Cosine[1]);
        c2 = T.All(HalfAngle.Cosine[2]);
        c3 = T.All(HalfAngle.Cosine[3]);
        c4 = T.All(HalfAngle.Cosine[4]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void At(Integers<T> angle, out T sine, out T cosine)
    {
        var x = angle.ToFloats() * T.All((float)(1 / ParticleKernel.UnitsPerTurn));
        var y = x * x;
        var halfSine = T.Fma(T.Fma(T.Fma(T.Fma(s4, y, s3), y, s2), y, s1), y, s0) * x;
        var halfCosine = T.Fma(T.Fma(T.Fma(T.Fma(c4, y, c3), y, c2), y, c1), y, c0);
        sine = halfSine * halfCosine;
        cosine = T.Fma(halfCosine, halfCosine, T.All(-1));
    }
}

/// <summary>
/// The two series: Chebyshev fits, as close as a float can be. As constants they would be fetched at every use. From a
/// table they stay in registers.
/// </summary>
internal static class HalfAngle
{
    public static readonly float[] Sine = [4.44288292f, -7.30824568f, 3.60635403f, -0.846110414f, 0.109822044f];
    public static readonly float[] Cosine = [1.4142135f, -6.97885091f, 5.73945958f, -1.88355282f, 0.310677863f];
}
