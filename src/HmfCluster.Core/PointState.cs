namespace HmfCluster.Core;

/// <summary>The kind of state that a point has reached. Checkpoints hold these numbers, so they never change.</summary>
public enum PointState
{
    /// <summary>Neither m nor m₂ passes the threshold.</summary>
    Homogeneous = 0,

    /// <summary>The mean of |m| or of |m₂| passes the threshold, but neither keeps its direction.</summary>
    Oscillating = 1,

    /// <summary>The mean of m passes the threshold.</summary>
    Magnetised = 2,

    /// <summary>The mean of m₂ passes the threshold, and that of m does not.</summary>
    Nematic = 3,
}
