using HmfCluster.Core.Physics;
using HmfCluster.Core.Theories;

namespace HmfCluster.Core.InitialConditions;

/// <summary>The family <c>equilibrium</c>: the thermal state of a point's energy, before any drive.</summary>
internal static class ThermalStart
{
    public const string Name = "equilibrium";

    /// <summary>A point of such a map has this in the place of m0.</summary>
    public const decimal NoM0 = 0;

    /// <summary>A table of the density resolves its peaks up to about this depth, in units of T.</summary>
    private const double DeepestResolved = 2000;

    public static bool Exists(Model model, GridPoint point) =>
        model.IsPhysical(new(1, point.Energy), m2: 1) || (model.FollowsM2 && (double)point.Energy > model.GroundEnergy);

    /// <inheritdoc cref="TwoHarmonicGas.NeedsColdSearch"/>
    public static bool NeedsColdSearch(Model model, GridPoint point) =>
        new TwoHarmonicGas(model with { Drive = null }, (double)point.Energy).NeedsColdSearch();

    /// <summary>The point with the m0 of that state.</summary>
    public static GridPoint Placed(Model model, GridPoint point)
    {
        var m = (decimal)Math.Min(1, Math.Abs(StateOf(model, point).M));
        return new(decimal.Round(m, GridPoint.MaxDecimals), point.Energy);
    }

    /// <summary>
    /// The start with a second harmonic, whose density in θ no m0 alone can give. Null if it is too cold.
    /// </summary>
    public static Start? WithTwoHarmonics(Model model, GridPoint point, Shape p, double smallestM0)
    {
        var (m, m2, temperature) = StateOf(model, point);
        var well = model.WellOf(m, new(m2));
        if (well.Steepest > DeepestResolved * temperature)
            return null;

        // A tilt of the well gives m its seed.
        var seeded = well with { First = well.First + (Math.Abs(m) < smallestM0 ? 2 * smallestM0 * temperature : 0) };
        var bottom = seeded.Bottom;
        double Density(double share) =>
            temperature > 0 ? Math.Exp((bottom - seeded.PotentialAt(Math.PI * share)) / temperature) : 1;
        var theta = new Profile(TableShape.FromDensity(Density), Math.PI, Math.PI) { IsUsersTable = true };

        var ownM = theta.Mean(Math.Cos);
        var ownM2 = theta.Mean(angle => Math.Cos(2 * angle));
        var meanSquareP = Math.Max(0, model.MeanSquareP((double)point.Energy, ownM, ownM2));
        return new(model, ownM, meanSquareP, theta, Profile.ForMomentum(p, meanSquareP)) { M2 = ownM2 };
    }

    public static (double M, double M2, double Temperature) StateOf(Model model, GridPoint point) =>
        EquilibriumSolver.StateOf(model with { Drive = null }, (double)point.Energy);
}
