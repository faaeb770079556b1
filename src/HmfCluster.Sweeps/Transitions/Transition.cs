using HmfCluster.Core;

namespace HmfCluster.Sweeps.Transitions;

/// <summary>A solved point at one end of a bracket.</summary>
internal sealed record BracketEnd(decimal X, Site Site, PointResult Result);

/// <summary>A row of a map's table of transitions.</summary>
internal sealed record Transition(BracketEnd Low, BracketEnd High, TransitionKind Kind)
{
    /// <summary>Whether it is only where m passes the threshold, and no critical point.</summary>
    public bool IsContour { get; init; }

    public string Note { get; init; } = "";

    /// <summary>The same for two transitions that may lie on one boundary.</summary>
    public (PointState? Low, PointState? High) Phases { get; init; }
}
