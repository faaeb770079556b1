using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Theories.Pendula;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Theories;

/// <summary>The distributions that theories predict for the start and model of a simulation.</summary>
internal static class Predictions
{
    /// <summary>A theory applies if it takes the simulation's keys of the start, and gives a distribution.</summary>
    public static ImmutableArray<(string Method, Snapshot State)> For(Method simulation, GridPoint point)
    {
        var forces = simulation.Settings.Where(setting => Model.Keys.Contains(setting.Key));
        var start = simulation.Settings.Where(setting =>
            FamilyKeys.ShapeKeys.Contains(setting.Key) || setting.Key == FamilyKeys.Covariance
        );
        MethodKind[] theories = [LyndenBell.LyndenBellSolver.Kind, PendulaSolver.Kind, EquilibriumSolver.Kind];
        return
        [
            .. from kind in theories
            where kind.IgnoresStart || !simulation.HasOwnParticles
            let theory = MethodCatalog
                .Standard.Build(kind.Name, kind.IgnoresStart ? forces : forces.Concat(start))
                .Method
            let state = theory
                ?.Trace(theory.TakesM0 ? simulation.Shown(point) : point, new() { WantsResult = false })
                .State
            where state is not null
            select (kind.Name, state),
        ];
    }
}
