using System.Runtime.InteropServices;
using HmfCluster.Core.Dynamics;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.NBody.Thermal;

namespace HmfCluster.Core.NBody;

/// <summary>
/// Draws particles from a start, removes their total momentum, and scales the momenta so that the sample has exactly
/// the point's energy.
/// </summary>
/// <param name="Start">The shapes, and the model.</param>
/// <param name="Energy">What the sample must have, per particle.</param>
/// <param name="Random">This realisation's own.</param>
/// <param name="Cancellation">Ends a large draw.</param>
internal sealed record RandomStart(
    Start Start,
    double Energy,
    RandomStream Random,
    CancellationToken Cancellation = default
) : IParticleStart
{
    /// <summary>Even on the edge of the unphysical zone, half of all draws leave room for kinetic energy.</summary>
    private const int MostAttempts = 100;

    /// <summary>The rounding of m, which alone must not reject a start at rest.</summary>
    private const double Rounding = 1e-6;

    /// <summary>Whether the angles are those of a finite system in equilibrium, and so not independent.</summary>
    public bool IsThermal { get; init; }

    public StepChoice Steps => StepChoice.For(Start);

    public double FastestOfPicture => Start.FastestOfPicture;

    public string? Remark => Start.Remark;

    public ParticleStepper? Fill(Particles particles, Func<double, double> stepFor)
    {
        var ensemble = IsThermal
            ? Microcanonical.Create(Start.Model with { Drive = null }, Energy, particles.Count)
            : null;
        for (var attempt = 1; attempt <= MostAttempts; attempt++)
        {
            var random = Random.Branch(attempt);
            if (ensemble is null)
                particles.ByChunks((first, end) => DrawAngles(particles.Angles, first, end, random));
            else
                new ThermalAngles(ensemble, particles, random).Draw(Cancellation);
            var means = particles.Measure();
            var meanSquareP = Start.Model.MeanSquareP(Energy, means.M, means.M2);
            if (meanSquareP < -Rounding)
                continue;

            var step = DrawMomenta(particles, Math.Max(0, meanSquareP), stepFor);
            return new(particles, Start.Model, step);
        }

        return null;
    }

    private static double Draw(Profile profile, RandomStream random, int index)
    {
        var signed = random.Signed(index);
        return Math.CopySign(profile.Quantile(Math.Abs(signed)), signed);
    }

    private int DrawAngles(Span<int> angles, int first, int end, RandomStream random)
    {
        Cancellation.ThrowIfCancellationRequested();
        for (var i = first; i < end; i++)
        {
            var turns = Draw(Start.Theta, random, i) * (1 / Math.Tau);
            angles[i] = unchecked((int)(long)Math.Round(turns * ParticleKernel.UnitsPerTurn));
        }

        return end - first;
    }

    /// <summary>Returns the time step, in which the momenta are counted.</summary>
    private double DrawMomenta(Particles particles, double meanSquareP, Func<double, double> stepFor)
    {
        var chunks = particles.ByChunks((first, end) => DrawUnscaled(particles, first, end));
        var mean = chunks.Sum(chunk => chunk.Sum) / particles.Count;
        var variance = chunks.Sum(chunk => chunk.SumOfSquares) / particles.Count - mean * mean;
        var furthest = Math.Max(chunks.Max(chunk => chunk.Highest) - mean, mean - chunks.Min(chunk => chunk.Lowest));

        var scale = Math.Sqrt(meanSquareP / variance);
        var step = stepFor(scale * furthest);
        var units = scale * ParticleStepper.UnitsPerSpeed(step);
        var momenta = particles.Momenta;
        var draws = MemoryMarshal.Cast<int, float>(momenta);
        for (var i = 0; i < draws.Length; i++)
            momenta[i] = (int)Math.Round((draws[i] - mean) * units);
        return step;
    }

    /// <summary>
    /// The draws wait as floats in the place of the momenta. They have unit scale, as the start's own may be 0.
    /// </summary>
    private (double Sum, double SumOfSquares, double Lowest, double Highest) DrawUnscaled(
        Particles particles,
        int first,
        int end
    )
    {
        Cancellation.ThrowIfCancellationRequested();
        var draws = MemoryMarshal.Cast<int, float>(particles.Momenta);
        var profile = Profile.ForMomentum(Start.P.Shape, 1);
        var angles = particles.Angles;
        var momentum = Start.UnitMomentum();
        var random = Random.Branch(0);
        var sum = 0.0;
        var sumOfSquares = 0.0;
        var lowest = float.MaxValue;
        var highest = float.MinValue;
        for (var i = first; i < end; i++)
        {
            var draw = (float)momentum.At(angles[i] * ParticleKernel.RadiansPerUnit, Draw(profile, random, i));
            draws[i] = draw;
            sum += draw;
            sumOfSquares += (double)draw * draw;
            lowest = float.MinNative(lowest, draw);
            highest = float.MaxNative(highest, draw);
        }

        return (sum, sumOfSquares, lowest, highest);
    }
}
