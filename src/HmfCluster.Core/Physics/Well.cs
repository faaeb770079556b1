using HmfCluster.Core.States;

namespace HmfCluster.Core.Physics;

/// <summary>The potential of one particle: −First cos θ − Second.X cos 2θ − Second.Y sin 2θ.</summary>
internal readonly record struct Well(double First, Magnetisation Second = default)
{
    private const int AnglesTried = 4096;

    /// <summary>The lowest energy that a particle can have.</summary>
    public double Bottom
    {
        get
        {
            var angles = Enumerable.Range(0, AnglesTried).Select(i => i * Math.Tau / AnglesTried);
            return Second == default ? -Math.Abs(First) : angles.Min(PotentialAt);
        }
    }

    /// <summary>No slope of it is steeper.</summary>
    public double Steepest => Math.Abs(First) + 2 * Second.Size;

    public double PotentialAt(double theta) =>
        -First * Math.Cos(theta) - Second.X * Math.Cos(2 * theta) - Second.Y * Math.Sin(2 * theta);

    public double EnergyAt(double theta, double p) => p * p / 2 + PotentialAt(theta);
}
