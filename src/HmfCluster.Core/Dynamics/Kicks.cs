using HmfCluster.Core.Physics;
using HmfCluster.Core.States;

namespace HmfCluster.Core.Dynamics;

/// <summary>
/// What a stage of a <see cref="Splitting"/> does to the momenta. With b the model's force, it is F = −bx sin θ + by
/// cos θ. A middle kick adds a share of the gradient of ΣF²/2, which is ⟨F sin θ⟩ sin θ + ⟨F cos θ⟩ cos θ − F (bx cos θ
/// + by sin θ). That holds for the standard couplings; <see cref="WideKick"/> has the same for any.
/// </summary>
internal static class Kicks
{
    /// <param name="model">Gives the force.</param>
    /// <param name="means">What the last drift measured.</param>
    /// <param name="time">How long the force acts, in the units of the momenta.</param>
    /// <param name="gradient">The share of the gradient. 0 for a plain kick.</param>
    public static PlaneKick OnWholePlane(Model model, DirectionMeans means, double time, double gradient = 0)
    {
        var (bx, by) = model.Force(means.M);
        if (gradient == 0)
            return new(Sine: -time * bx, Cosine: time * by);

        var forceTimesSine = by * means.SineCosine - bx * means.SineSquared;
        var forceTimesCosine = by * (1 - means.SineSquared) - bx * means.SineCosine;
        return new(
            Sine: time * (gradient * forceTimesSine - bx),
            Cosine: time * (gradient * forceTimesCosine + by),
            SineCosine: time * gradient * (bx * bx - by * by),
            CosineOfDouble: -time * gradient * bx * by
        );
    }

    /// <summary>The same for a flow, whose mirror image leaves by = 0 and ⟨sin θ cos θ⟩ = 0.</summary>
    public static Kick OnHalfPlane(Model model, in AngleMeans means, double time, double gradient = 0)
    {
        if (model.FollowsM2)
            return WideKick.FromMeans(model, new(means.M, means.M2, means.M3, means.M4), time, gradient).OnHalfPlane;

        var b = model.Force(means.M);
        var impulse = time * b;
        return gradient == 0
            ? new(Sine: impulse)
            : new(Sine: impulse * (1 + gradient * means.SineSquared), SineCosine: -impulse * gradient * b);
    }
}

/// <summary>
/// p ← p − (Sine + SineCosine · cos θ + CosineSquared · cos²θ + CosineCubed · cos³θ) sin θ. With the standard
/// couplings, only the middle kick of a force-gradient step has the second term, and none has the last two.
/// </summary>
internal readonly record struct Kick(
    double Sine,
    double SineCosine = 0,
    double CosineSquared = 0,
    double CosineCubed = 0
)
{
    public static Kick None => default;

    public bool IsPlain => SineCosine == 0;

    /// <summary>No particle gains more.</summary>
    public double Strongest =>
        Math.Abs(Sine) + Math.Abs(SineCosine) / 2 + 0.39 * Math.Abs(CosineSquared) + 0.33 * Math.Abs(CosineCubed);
}

/// <summary>
/// ⟨cos θ⟩, which is m, and ⟨sin²θ⟩; or in a model that follows m₂, ⟨cos kθ⟩ up to k = 4. After a middle kick, a flow
/// need only measure m and m₂.
/// </summary>
internal readonly record struct AngleMeans(double M, double SineSquared, double M2 = 0, double M3 = 0, double M4 = 0);

/// <summary>m; and ⟨sin²θ⟩ and ⟨sin θ cos θ⟩ if they were measured.</summary>
internal readonly record struct DirectionMeans(Magnetisation M, double SineSquared, double SineCosine)
{
    /// <summary>⟨cos 2θ⟩ and ⟨sin 2θ⟩.</summary>
    public Magnetisation M2 => new(1 - 2 * SineSquared, 2 * SineCosine);
}

/// <summary>p ← p + Sine · sin θ + Cosine · cos θ + SineCosine · sin θ cos θ + CosineOfDouble · cos 2θ.</summary>
internal readonly record struct PlaneKick(double Sine, double Cosine, double SineCosine = 0, double CosineOfDouble = 0)
{
    public bool IsPlain => SineCosine == 0 && CosineOfDouble == 0;
}
