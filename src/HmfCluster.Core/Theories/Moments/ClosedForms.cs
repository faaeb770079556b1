namespace HmfCluster.Core.Theories.Moments;

/// <summary>The formulas of the moment theory that the paper draws.</summary>
internal static class ClosedForms
{
    /// <summary>The potential in which x = ⟨θ²⟩ moves at leading order.</summary>
    public static double EffectivePotential(double x, double energy) => -(2 * energy + 1) * x + x * x - x * x * x / 4;

    /// <summary>The same, mirrored in the wall at x = 2.</summary>
    public static double ReflectedPotential(double x, double energy) => EffectivePotential(Math.Min(x, 4 - x), energy);

    /// <summary>m at next-to-leading order, from ⟨θ²⟩ and the kurtosis of θ.</summary>
    public static double NloMagnetisation(double i20, double b1) => 1 - i20 / 2 + b1 * i20 * i20 / 24;

    /// <summary>The smaller ⟨θ²⟩ that gives this m0 at next-to-leading order. Null if none does.</summary>
    public static double? NloSpread(decimal m0, double b1)
    {
        var discriminant = 3 - 2 * (decimal)b1 * (1 - m0);
        return discriminant >= 0 ? 4 * (double)(1 - m0) / (1 + Math.Sqrt((double)discriminant / 3)) : null;
    }
}
