namespace HmfCluster.Core.InitialConditions;

/// <summary>The initial condition of one point, and the model that it moves in.</summary>
internal sealed record Start(Model Model, double M0, double MeanSquareP, Profile Theta, Profile P)
{
    /// <summary>
    /// The speed that nine tenths of the particles stay under, wherever they fall. It sets the time step.
    /// </summary>
    public double TypicalTopSpeed => Model.SpeedAfterFall(P.Quantile(0.9));
}
