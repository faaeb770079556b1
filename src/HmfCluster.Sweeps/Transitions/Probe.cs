using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Core.NBody;
using HmfCluster.Core.States;

namespace HmfCluster.Sweeps.Transitions;

/// <summary>What the search knows of one solved point of a line.</summary>
/// <param name="X">Its place along the line.</param>
/// <param name="Orders">m_net, and m2_net if the model follows it. None if the point has no value.</param>
/// <param name="Error">Of each.</param>
/// <param name="Phase">Null in a field, which leaves no phases.</param>
internal sealed record Probe(decimal X, ImmutableArray<double> Orders, double Error = 0, PointState? Phase = null)
{
    public bool IsDoubtful { get; init; }

    /// <summary>Whether its errors allow another phase.</summary>
    public bool IsUndecided { get; init; }

    public bool HasValue => !Orders.IsEmpty;

    /// <summary>Only such a point may end a bracket, or tell a kind.</summary>
    public bool IsTrusted => HasValue && !IsDoubtful && !IsUndecided;

    public static Probe Read(decimal x, Method method, PointResult result)
    {
        if (Phases.NetM(result) is not { } m)
            return new(x, []);

        // A lone realisation has no error of its own, but still the noise of its sample.
        var particles = MethodDefinition.FromMethod(method).NumberOf(NBodySettings.ParticlesKey);
        var error = result.Column(Quantity.ErrorNameOf(StateColumns.MNet))
            ?? result.Error
            ?? 1 / Math.Sqrt(particles ?? double.PositiveInfinity);
        var hasPhases = method.Model.HasPhaseBoundary;
        return new(
            x,
            result.Column(StateColumns.M2Net) is { } m2 ? [m, m2] : [m],
            Math.Max(error, result.Column(StateColumns.M2AbsError) ?? 0),
            hasPhases ? Phases.PhaseOf(result) : null
        )
        {
            IsDoubtful = result.Status != PointStatus.Ok,
            IsUndecided = hasPhases && Phases.IsUndecided(result),
        };
    }

    /// <summary>0 for an m₂ that it does not follow.</summary>
    public double Order(int place) => Orders.ElementAtOrDefault(place);
}
