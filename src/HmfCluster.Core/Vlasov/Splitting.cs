namespace HmfCluster.Core.Vlasov;

/// <summary>How a time step is split into kicks and drifts. Both ways are symplectic.</summary>
internal enum Splitting
{
    /// <summary>Second order, with one drift a step.</summary>
    Strang,

    /// <summary>Fourth order, with two drifts a step: Chin's scheme 4A.</summary>
    ForceGradient,
}
