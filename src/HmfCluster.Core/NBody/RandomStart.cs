using System.Runtime.InteropServices;
using HmfCluster.Core.InitialConditions;

namespace HmfCluster.Core.NBody;

/// <summary>
/// Draws particles from a start's shapes, removes their total momentum, and scales the momenta so that the sample has
/// exactly the point's energy.
/// </summary>
/// <param name="Start">The shapes, and the model.</param>
/// <param name="Energy">The point's.</param>
/// <param name="Random">This realisation's own.</param>
/// <param name="Poll">Called now and then, so that a large draw can be cancelled.</param>
internal sealed record RandomStart(Start Start, double Energy, RandomStream Random, Action Poll)
{
    /// <summary>Even on the edge of the unphysical zone, half of all draws leave room for kinetic energy.</summary>
    private const int MostAttempts = 100;

    /// <summary>The rounding of m, which alone must not reject a start at rest.</summary>
    private const double Rounding = 1e-6;

    private const int DrawsPerPoll = 1 << 16;

    /// <summary>
    /// Fills the particles, and gives their stepper. Null if no draw of the angles can have the energy.
    /// </summary>
    /// <param name="particles">What to fill.</param>
    /// <param name="stepFor">The time step, given the speed of the fastest particle.</param>
    public ParticleStepper? Fill(Particles particles, Func<double, double> stepFor)
    {
        for (var attempt = 1; attempt <= MostAttempts; attempt++)
        {
            DrawAngles(particles.Angles, Random.Branch(attempt));
            var means = particles.Measure();
            var meanSquareP = Start.Model.MeanSquareP(Energy, means.Mx) + means.My * means.My;
            if (meanSquareP < -Rounding)
                continue;

            var step = DrawMomenta(particles.Momenta, Math.Max(0, meanSquareP), stepFor);
            return new(particles, Start.Model, step);
        }

        return null;
    }

    private void DrawAngles(Span<int> angles, RandomStream random)
    {
        for (var i = 0; i < angles.Length; i++)
        {
            var turns = Draw(Start.Theta, random, i) / Math.Tau;
            angles[i] = unchecked((int)(long)Math.Round(turns * ParticleKernel.UnitsPerTurn));
        }
    }

    /// <summary>Returns the time step, in which the momenta are counted.</summary>
    private double DrawMomenta(Span<int> momenta, double meanSquareP, Func<double, double> stepFor)
    {
        // The draws wait as floats in the place of the momenta. They have unit scale, as the start's own may be 0.
        var draws = MemoryMarshal.Cast<int, float>(momenta);
        var profile = Profile.OfMomentum(Start.P.Shape, 1);
        var random = Random.Branch(0);
        var mean = 0.0;
        for (var i = 0; i < draws.Length; i++)
        {
            draws[i] = (float)Draw(profile, random, i);
            mean += draws[i];
        }

        mean /= draws.Length;
        var sumOfSquares = 0.0;
        var furthest = 0.0;
        foreach (var draw in draws)
        {
            sumOfSquares += (draw - mean) * (draw - mean);
            furthest = Math.Max(furthest, Math.Abs(draw - mean));
        }

        var scale = Math.Sqrt(meanSquareP * draws.Length / sumOfSquares);
        var step = stepFor(scale * furthest);
        var units = scale * ParticleStepper.UnitsPerSpeed(step);
        for (var i = 0; i < draws.Length; i++)
            momenta[i] = (int)Math.Round((draws[i] - mean) * units);
        return step;
    }

    private double Draw(Profile profile, RandomStream random, int index)
    {
        if (index % DrawsPerPoll == 0)
            Poll();
        var signed = random.Signed(index);
        return Math.CopySign(profile.Quantile(Math.Abs(signed)), signed);
    }
}
