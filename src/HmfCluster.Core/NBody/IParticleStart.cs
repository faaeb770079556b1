using HmfCluster.Core.Dynamics;

namespace HmfCluster.Core.NBody;

/// <summary>Where a realisation's particles come from: a random draw, or the user.</summary>
internal interface IParticleStart
{
    StepChoice Steps { get; }

    /// <summary>The edge of a picture that holds the particles wherever they fall.</summary>
    double FastestOfPicture { get; }

    /// <summary>What a user should know about it, if anything.</summary>
    string? Remark { get; }

    /// <summary>Fills the particles, and gives their stepper. Null if they cannot have the point's energy.</summary>
    /// <param name="particles">What to fill.</param>
    /// <param name="stepFor">The time step, given the speed of the fastest particle.</param>
    ParticleStepper? Fill(Particles particles, Func<double, double> stepFor);
}
