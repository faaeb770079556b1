using HmfCluster.Core.Methods;
using MathNet.Numerics;

namespace HmfCluster.Core.Theories;

/// <summary>
/// The method <c>equilibrium</c>: the thermal state of the point's energy, where a finite system ends. It solves
/// m = I₁(x)/I₀(x) with x = (m + field)/T, and the temperature T is ⟨p²⟩.
/// </summary>
internal sealed class EquilibriumSolver(Model model) : ISolver
{
    /// <summary>Without a field m = 0 is always a root, so the search starts just above it.</summary>
    private const double SmallestM = 1e-9;

    public static MethodKind Kind { get; } =
        new("equilibrium", 2, MethodRole.Theory, keys => new EquilibriumSolver(Model.Read(keys)));

    public Model Model => model;

    public static double Magnetisation(Model model, double energy)
    {
        double Excess(double m) => MeanCosine(model.Force(m), temperature: model.MeanSquareP(energy, m)) / m - 1;

        // Even at the highest energy, the response to a field is above a thousandth of it.
        var lowest = model.HasPhases ? SmallestM : Math.Min(SmallestM, model.Field / 1000);
        return Excess(lowest) > 0 ? Roots.Between(Excess, lowest, 1) : 0;
    }

    public PointResult Solve(GridPoint point, CancellationToken cancellation) =>
        PointResult.Of(Magnetisation(model, (double)point.Energy));

    /// <summary>
    /// Too small an m leaves no energy for a temperature. It counts as frozen, which points to a larger m.
    /// </summary>
    private static double MeanCosine(double force, double temperature)
    {
        if (temperature <= 0)
            return 1;

        // Past this the Bessel functions overflow, and their asymptotic series is good to 1e-11.
        const double Large = 500;
        var x = force / temperature;
        return x < Large
            ? SpecialFunctions.BesselI1(x) / SpecialFunctions.BesselI0(x)
            : 1 - 1 / (2 * x) - 1 / (8 * x * x) - 1 / (8 * x * x * x);
    }
}
