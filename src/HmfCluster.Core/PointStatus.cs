namespace HmfCluster.Core;

/// <summary>How far a <see cref="PointResult"/> can be trusted.</summary>
public enum PointStatus
{
    /// <summary>The value is trustworthy.</summary>
    Ok,

    /// <summary>There is a value, and the note says why it may be wrong.</summary>
    Doubtful,

    /// <summary>No value: the kinetic energy would be negative.</summary>
    Unphysical,

    /// <summary>No value: this method cannot start from the point, and the note names one that can.</summary>
    Unsupported,

    /// <summary>No value: the equations blew up.</summary>
    Diverged,

    /// <summary>No value: a fault of the program or the machine. A sweep tries the point again on resume.</summary>
    Failed,
}
