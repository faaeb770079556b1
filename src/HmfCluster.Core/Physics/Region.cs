namespace HmfCluster.Core.Physics;

/// <summary>The paper's energy bands, for the model without a field.</summary>
internal enum Region
{
    /// <summary>ε ≤ 0.</summary>
    Cold,

    /// <summary>0 &lt; ε ≤ 1/6.</summary>
    Warm,

    /// <summary>ε &gt; 1/6.</summary>
    Hot,
}
