namespace HmfCluster.Core.Vlasov;

/// <summary>Advances a flow in time, in the force −(m + field) sin θ that the flow itself helps to make.</summary>
internal sealed class Stepper
{
    private readonly Model model;
    private readonly Splitting splitting;

    // What the last drift measured.
    private AngleMeans means;

    // A step's last kick moves no angle, so it waits to be merged with the first kick of the next step.
    private double pendingKickTime;

    public Stepper(IFlow flow, Model model, Splitting splitting)
        : this(flow, model, splitting, flow.MeasureAngles(), pendingKickTime: 0) { }

    private Stepper(IFlow flow, Model model, Splitting splitting, AngleMeans means, double pendingKickTime)
    {
        Flow = flow;
        this.model = model;
        this.splitting = splitting;
        this.means = means;
        this.pendingKickTime = pendingKickTime;
    }

    public IFlow Flow { get; }

    public double M => means.M;

    private double Force => model.Force(M);

    public void Advance(double step)
    {
        if (splitting == Splitting.Strang)
            AdvanceByStrang(step);
        else
            AdvanceByForceGradient(step);
    }

    /// <summary>Completes the last step, and measures.</summary>
    public Observation Observe()
    {
        var afterKick = Flow.KickDriftMeasure(PlainKick(pendingKickTime), driftTime: 0);
        pendingKickTime = 0;

        // No angle has moved, so m is kept as it was. A step that ends on the middle kick has not measured ⟨sin²θ⟩.
        means = means with { SineSquared = afterKick.SineSquared };
        var (mass, meanSquareP) = Flow.MeasureMomenta();
        return new(M, Force, means.SineSquared, model.Energy(meanSquareP, M), mass);
    }

    /// <summary>A stepper that goes on from here on <paramref name="copy"/>, a copy of this one's flow.</summary>
    public Stepper ContinuingOn(IFlow copy) => new(copy, model, splitting, means, pendingKickTime);

    /// <summary>Kick 1/2, drift 1, kick 1/2.</summary>
    private void AdvanceByStrang(double step)
    {
        means = Flow.KickDriftMeasure(PlainKick(pendingKickTime + step / 2), driftTime: step);
        pendingKickTime = step / 2;
    }

    /// <summary>Kick 1/6, drift 1/2, kick 2/3, drift 1/2, kick 1/6.</summary>
    private void AdvanceByForceGradient(double step)
    {
        means = Flow.KickDriftMeasure(PlainKick(pendingKickTime + step / 6), driftTime: step / 2);
        means = Flow.KickDriftMeasure(MiddleKick(step), driftTime: step / 2);
        pendingKickTime = step / 6;
    }

    private Kick PlainKick(double time) => new(Sine: time * Force);

    /// <summary>
    /// Two thirds of a step in the force −b sin θ + (step²/24) b sin θ (b cos θ − ⟨sin²θ⟩), with b = m + field.
    /// </summary>
    private Kick MiddleKick(double step)
    {
        var impulse = 2 * step / 3 * Force;
        var gradient = step * step / 24;
        return new(Sine: impulse * (1 + gradient * means.SineSquared), SineCosine: -impulse * gradient * Force);
    }
}

/// <summary>A flow at the end of a step. <paramref name="Force"/> is m + field.</summary>
internal readonly record struct Observation(double M, double Force, double SineSquared, double Energy, double Mass);
