using System.Numerics;
using HmfCluster.Core.Physics;

namespace HmfCluster.Core.Dynamics;

/// <summary>⟨zᵏ⟩ for k from 1 to 4, with z = exp iθ. Only a middle kick needs the last two.</summary>
internal readonly record struct Harmonics(Complex First, Complex Second, Complex Third, Complex Fourth);

/// <summary>
/// A kick of two harmonics: p ← p + Re(First · z + Second · z² + Third · z³ + Fourth · z⁴), with z = exp iθ.
/// </summary>
internal readonly record struct WideKick(
    Complex First,
    Complex Second,
    Complex Third = default,
    Complex Fourth = default
)
{
    /// <summary>Its sines alone, which is all that a flow with a mirror image has.</summary>
    public Kick OnHalfPlane =>
        new(
            Sine: First.Imaginary - Third.Imaginary,
            SineCosine: 2 * Second.Imaginary - 4 * Fourth.Imaginary,
            CosineSquared: 4 * Third.Imaginary,
            CosineCubed: 8 * Fourth.Imaginary
        );

    /// <summary>Its first two harmonics, which is all that a plain kick has.</summary>
    public PlaneKick Lower => new(-First.Imaginary, First.Real, -2 * Second.Imaginary, Second.Real);

    /// <summary>The force F for a time, and in a middle kick a share of the gradient of ΣF²/2.</summary>
    public static WideKick FromMeans(Model model, in Harmonics means, double time, double gradient = 0)
    {
        // F = Re(f1 z + f2 z²).
        var i = Complex.ImaginaryOne;
        var f1 = i * Complex.Conjugate(model.Coupling * means.First + model.Field);
        var f2 = 2 * i * Complex.Conjugate(model.Coupling2 * means.Second);
        if (gradient == 0)
            return new(time * f1, time * f2);

        // Moving one particle changes the force on all others by ⟨F z⟩ and ⟨F z²⟩.
        var withFirst = f1 * means.Second + f2 * means.Third + Complex.Conjugate(f1 + f2 * means.First);
        var withSecond =
            f1 * means.Third + f2 * means.Fourth + Complex.Conjugate(f1) * means.First + Complex.Conjugate(f2);
        var ofOthers1 = model.Coupling * Complex.Conjugate(withFirst) / 2;
        var ofOthers2 = 2 * model.Coupling2 * Complex.Conjugate(withSecond);

        // The other terms are F F′, the change of its own.
        return new(
            time * (f1 + gradient * (ofOthers1 + i * f2 * Complex.Conjugate(f1) / 2)),
            time * (f2 + gradient * (ofOthers2 + i * f1 * f1 / 2)),
            time * gradient * 1.5 * i * f1 * f2,
            time * gradient * i * f2 * f2
        );
    }
}
