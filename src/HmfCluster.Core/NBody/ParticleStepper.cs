namespace HmfCluster.Core.NBody;

/// <summary>
/// Advances particles by the force-gradient step, in the force F = −bx sin θ + by cos θ with b = (mx + field, my). The
/// step never changes, as the momenta are counted in it.
/// </summary>
internal sealed class ParticleStepper(Particles particles, Model model, double step)
{
    private readonly double unitsPerSpeed = UnitsPerSpeed(step);

    // What the last drift measured.
    private DirectionMeans means = particles.Measure();

    // A step's last kick moves no angle, so it waits to be merged with the first kick of the next step.
    private double pendingKickTime;

    public double Step => step;

    /// <summary>|m|.</summary>
    public double M => means.Size;

    public double Mx => means.Mx;

    /// <summary>
    /// The integer that stands for p = 1: what a drift of half a step adds to such a particle's angle.
    /// </summary>
    public static double UnitsPerSpeed(double step) => step / 2 * ParticleKernel.UnitsPerTurn / Math.Tau;

    /// <summary>Kick 1/6, drift 1/2, kick 2/3, drift 1/2, kick 1/6.</summary>
    public void Advance()
    {
        means = particles.KickDriftMeasure(PlainKick(pendingKickTime + step / 6), Measured.SecondMoments);
        means = particles.KickDriftMeasure(MiddleKick(), Measured.Magnetisation);
        pendingKickTime = step / 6;
    }

    /// <summary>Completes the last step, and measures the energy and the momentum per particle.</summary>
    public (double Energy, double Momentum) Observe()
    {
        particles.Kick(PlainKick(pendingKickTime));
        pendingKickTime = 0;

        var (mean, meanSquare) = particles.MeasureMomenta();
        var meanSquareP = meanSquare / (unitsPerSpeed * unitsPerSpeed);
        return (model.Energy(meanSquareP, means.Mx) - means.My * means.My / 2, mean / unitsPerSpeed);
    }

    private PlaneKick PlainKick(double time)
    {
        var scale = time * unitsPerSpeed;
        return new(Sine: -scale * model.Force(means.Mx), Cosine: scale * means.My);
    }

    /// <summary>
    /// Two thirds of a step in the force F + (step²/24) (⟨F sin θ⟩ sin θ + ⟨F cos θ⟩ cos θ − F (bx cos θ + by sin θ)).
    /// The added term is the gradient of ΣF²/2.
    /// </summary>
    private PlaneKick MiddleKick()
    {
        var bx = model.Force(means.Mx);
        var by = means.My;
        var forceTimesSine = by * means.SineCosine - bx * means.SineSquared;
        var forceTimesCosine = by * (1 - means.SineSquared) - bx * means.SineCosine;
        var scale = step * (2.0 / 3) * unitsPerSpeed;
        var gradient = step * step * (1.0 / 24);
        return new(
            Sine: scale * (gradient * forceTimesSine - bx),
            Cosine: scale * (gradient * forceTimesCosine + by),
            SineCosine: scale * gradient * (bx * bx - by * by),
            CosineOfDouble: -scale * gradient * bx * by
        );
    }
}
