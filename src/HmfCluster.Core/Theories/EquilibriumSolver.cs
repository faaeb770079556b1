using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Mathematics;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;
using MathNet.Numerics;

namespace HmfCluster.Core.Theories;

/// <summary>
/// The method <c>equilibrium</c>: the thermal state of the point's energy, where a finite system ends. With the
/// standard couplings it solves m = I₁(x)/I₀(x) with x = (m + field)/T, and the temperature T is ⟨p²⟩.
/// </summary>
internal sealed class EquilibriumSolver(Model beforeQuench, bool startsThermal) : ISolver
{
    /// <summary>Without a field m = 0 is always a root, so the search starts just above it.</summary>
    private const double SmallestM = 1e-9;

    public static MethodKind Kind { get; } =
        new("equilibrium", 2, MethodRole.Theory, Configure) { IgnoresStart = true };

    private readonly Model model = beforeQuench.Quenched;

    public Model Model => beforeQuench;

    /// <summary>For a method that relies on the thermal state of other couplings.</summary>
    public static Correction MissedPhase(Func<GridPoint, bool> reaches) =>
        new(new(1, 4), "the thermal state of other couplings could have the wrong phase")
        {
            Mend = (point, result) => reaches(point) ? null : result,
        };

    /// <summary>|m| of the thermal state.</summary>
    public static double Magnetisation(Model model, double energy)
    {
        model = model.Upright;
        if (model.FollowsM2)
            return Math.Abs(new TwoHarmonicGas(model, energy).Solve().M);

        double Excess(double m) => MeanCosine(model.Force(m), temperature: model.MeanSquareP(energy, m)) / m - 1;

        // Even at the highest energy, the response to a field is above a thousandth of it.
        var lowest = model.IsIsotropic ? SmallestM : Math.Min(SmallestM, model.Force(m: 0) / 1000);
        return Excess(lowest) > 0 ? Roots.Between(Excess, lowest, 1) : 0;
    }

    public PointResult Solve(GridPoint point, CancellationToken cancellation)
    {
        point = Placed(point);
        var (m, m2, temperature) = StateAt(point);
        var result = PointResult.Ok(Math.Abs(m)).Predicting(model, temperature, m2, 3 * temperature * temperature);
        return beforeQuench.WithQuench(result, m, (double)point.M0);
    }

    public PointTrace Trace(GridPoint point, TraceRequest request, CancellationToken cancellation)
    {
        // The Gaussian in p has fallen to 1e-8 at this many deviations.
        const double Reach = 6;
        var (m, m2, temperature) = StateAt(Placed(point));
        var well = model.WellOf(m, new(m2));
        var bottom = well.Bottom;
        var bins = PlaneBins.Finest(Reach * Math.Sqrt(temperature));
        var state = PhasePlane.Stationary(bins, well, e => Math.Exp(-(e - bottom) / temperature));
        return PointTrace.Only(Solve(point, cancellation)) with { State = state };
    }

    /// <summary>It takes that one family, so that it can stand beside the dynamics on a map without m0.</summary>
    private static EquilibriumSolver Configure(SettingReader keys)
    {
        var startsThermal =
            keys.GivenChoice(Key.Choice("family", ThermalStart.Name) with { Default = null }) is not null;
        if (startsThermal)
            keys.Record("family", ThermalStart.Name);
        var solver = new EquilibriumSolver(Model.Read(keys, MethodRole.Theory), startsThermal);
        if (solver.model.FollowsM2)
            keys.Note(MissedPhase(solver.MayHaveMissedPhase));
        return solver;
    }

    private bool MayHaveMissedPhase(GridPoint point) =>
        (startsThermal && ThermalStart.NeedsColdSearch(beforeQuench, point))
        || new TwoHarmonicGas(model.Upright, (double)beforeQuench.AfterQuench(Placed(point)).Energy).NeedsColdSearch();

    private GridPoint Placed(GridPoint point) => startsThermal ? ThermalStart.Placed(beforeQuench, point) : point;

    /// <summary>I₂(x)/I₀(x), by its series where the recurrence would cancel.</summary>
    private static double MeanCosineOfDouble(double force, double temperature)
    {
        if (temperature <= 0)
            return 1;
        var x = force / temperature;
        return x < 1e-3 ? x * x / 8 : 1 - 2 * MeanCosine(force, temperature) / x;
    }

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

    private (double M, double M2, double Temperature) StateAt(GridPoint point) =>
        StateOf(model, (double)beforeQuench.AfterQuench(point).Energy);

    public static (double M, double M2, double Temperature) StateOf(Model model, double energy)
    {
        if (model.Field < 0)
        {
            var turned = StateOf(model.Upright, energy);
            return turned with { M = -turned.M };
        }

        if (model.FollowsM2)
            return new TwoHarmonicGas(model, energy).Solve();
        var m = Magnetisation(model, energy);
        var temperature = Math.Max(0, model.MeanSquareP(energy, m));
        return (m, MeanCosineOfDouble(model.Force(m), temperature), temperature);
    }
}
