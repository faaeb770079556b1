using HmfCluster.Core.Methods;
using MathNet.Numerics.LinearAlgebra;

namespace HmfCluster.Core.NBody.Thermal;

/// <summary>
/// Draws the angles of N particles in equilibrium. Near a transition, moving one particle at a time would take √N
/// passes. So it draws their means first, and then angles that have those means.
/// </summary>
internal sealed class ThermalAngles(Microcanonical ensemble, Particles particles, RandomStream random)
{
    /// <summary>With cells this much finer than its means need, a density is even within each.</summary>
    private const int Fineness = 8;

    /// <summary>Enough to make a small system exact, where the saddle point is not.</summary>
    private const int ExactMoves = 1500;

    private readonly int modes = ensemble.MeanField.Count;
    private readonly Draws choices = new(random.Branch(-1));

    public static Correction IndependentDraws { get; } =
        new(new(1, 4), "the equilibrium start of n-body lacked the fluctuations of m");

    public void Draw(CancellationToken cancellation)
    {
        var density = new TiltedDensity(ensemble.DrawTilt(choices), Fineness);
        particles.ByChunks(
            (first, end) =>
            {
                cancellation.ThrowIfCancellationRequested();
                var angles = particles.Angles;
                for (var i = first; i < end; i++)
                    angles[i] = ParticleKernel.UnitsOf(density.Quantile((1 + random.Signed(i)) / 2));
                return 0;
            }
        );

        MoveMeansTo(density);
        MoveExactly();

        var turn = ParticleKernel.UnitsOf(ensemble.AlignmentOf(particles.Measure()));
        foreach (ref var angle in particles.Angles)
            angle = unchecked(angle + turn);
    }

    /// <summary>Independent draws miss the means by chance. Drawing about √N of them again makes up for that.</summary>
    private void MoveMeansTo(TiltedDensity density)
    {
        var toDeviations = density.Covariance.Cholesky().Factor.Inverse();
        var miss = toDeviations * (Means() - density.Means) * particles.Count;
        var mostTries = 200 * Math.Sqrt(particles.Count);
        for (var tries = 0; tries < mostTries && miss.L2Norm() > 1; tries++)
        {
            var (index, angle, change) = Propose(density);
            var next = miss + toDeviations * CreateVector.Dense(change);
            if (next.L2Norm() >= miss.L2Norm())
                continue;
            particles.Angles[index] = angle;
            miss = next;
        }
    }

    /// <summary>Metropolis' moves of single particles, each drawn anew from the mean field.</summary>
    private void MoveExactly()
    {
        var meanField = new TiltedDensity(ensemble.MeanField, Fineness);
        var means = Means().ToArray();
        var logWeight = ensemble.LogWeightOf(means);
        for (var move = 0; move < ExactMoves; move++)
        {
            var (index, angle, change) = Propose(meanField);
            var next = new double[modes];
            for (var k = 0; k < modes; k++)
                next[k] = means[k] + change[k] / particles.Count;
            var nextLogWeight = ensemble.LogWeightOf(next);
            if (Math.Log(choices.Uniform()) > nextLogWeight - logWeight - meanField.ExponentOf(change))
                continue;
            particles.Angles[index] = angle;
            (means, logWeight) = (next, nextLogWeight);
        }
    }

    /// <summary>A new angle for a random particle, and what that adds to the sum of each mode.</summary>
    private (int Index, int Angle, double[] Change) Propose(TiltedDensity density)
    {
        var index = (int)(choices.Uniform() * particles.Count);
        var theta = density.Quantile(choices.Uniform());
        var change = new double[modes];
        Span<double> before = stackalloc double[modes];
        TiltedDensity.ModesAt(theta, change);
        TiltedDensity.ModesAt(particles.Angles[index] * ParticleKernel.RadiansPerUnit, before);
        for (var k = 0; k < modes; k++)
            change[k] -= before[k];
        return (index, ParticleKernel.UnitsOf(theta), change);
    }

    private Vector<double> Means()
    {
        var means = particles.Measure();
        double[] all = [means.M.X, means.M.Y, means.M2.X, means.M2.Y];
        return CreateVector.Dense(all[..modes]);
    }
}
