namespace HmfCluster.Core.Vlasov;

/// <summary>A discrete f(θ, p), in scratch memory. It stores half of the plane: the rest follows from f(θ, p) = f(−θ, −p).</summary>
internal interface IFlow : IDisposable
{
    /// <summary>Kicks, p ← p − impulse · sin θ; then drifts, θ ← θ + time · p; and returns the new ⟨cos θ⟩.</summary>
    double Step(double impulse, double time);

    (double Mass, double MeanSquareP) Measure();

    IFlow Copy();

    /// <summary>The stored half, as point masses that add up to the whole mass.</summary>
    IEnumerable<(double Theta, double P, double Mass)> Parcels();

    /// <summary>Bins over the whole plane that suit a picture of this flow.</summary>
    (int Theta, int P, double PMax) Bins();
}
