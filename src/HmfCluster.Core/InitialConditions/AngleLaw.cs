namespace HmfCluster.Core.InitialConditions;

/// <summary>A density in θ for each m0.</summary>
internal interface IAngleLaw
{
    /// <summary>Why some m0 has none.</summary>
    string OutOfReach => "no scaling of this theta shape gives this m0; theta_shape = gaussian reaches every m0";

    /// <summary>Null if it cannot give this m0.</summary>
    Angles? At(double m0);
}

/// <summary>A density in θ, and if the width in p depends on θ, a function in proportion to its square.</summary>
internal sealed record Angles(Profile Profile, Func<double, double>? SquaredWidth = null)
{
    /// <summary>What a user should know of how the shape was made to give m0, if anything.</summary>
    public string? Remark { get; init; }
}
