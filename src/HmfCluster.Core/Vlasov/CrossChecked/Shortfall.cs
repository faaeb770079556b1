namespace HmfCluster.Core.Vlasov.CrossChecked;

/// <summary>A reason why the runs of <c>vlasov</c> so far do not give an ok result.</summary>
internal enum Shortfall
{
    /// <summary>The error is above the tolerance.</summary>
    Disagreement,

    /// <summary>The point is sensitive, and its solvers have agreed only once.</summary>
    LoneAgreement,

    NoIndependentCheck,
    TooFewMarkers,
    EnergyDrift,
}
