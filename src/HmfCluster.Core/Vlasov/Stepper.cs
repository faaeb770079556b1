namespace HmfCluster.Core.Vlasov;

/// <summary>Advances a flow in time, in the force −m sin θ that the flow itself makes.</summary>
internal sealed class Stepper
{
    private readonly Splitting splitting;
    private AngleMeans means;

    // A step's last kick moves no angle, so it is put off and merged with the first kick of the next step.
    private double pendingKickTime;

    public Stepper(IFlow flow, Splitting splitting)
        : this(flow, splitting, flow.KickAndDrift(default, 0), 0)
    {
    }

    private Stepper(IFlow flow, Splitting splitting, AngleMeans means, double pendingKickTime)
    {
        Flow = flow;
        this.splitting = splitting;
        this.means = means;
        this.pendingKickTime = pendingKickTime;
    }

    public IFlow Flow { get; }

    public double M => means.M;

    public void Advance(double step)
    {
        if (splitting == Splitting.Strang)
        {
            means = Flow.KickAndDrift(new((pendingKickTime + step / 2) * M), step);
            pendingKickTime = step / 2;
        }
        else
        {
            means = Flow.KickAndDrift(new((pendingKickTime + step / 6) * M), step / 2);
            means = Flow.KickAndDrift(MiddleKick(step), step / 2);
            pendingKickTime = step / 6;
        }
    }

    /// <summary>Completes the last step, and measures.</summary>
    public Observation Observe()
    {
        means = means with { SineSquared = Flow.KickAndDrift(new(pendingKickTime * M), 0).SineSquared };
        pendingKickTime = 0;
        var (mass, meanSquareP) = Flow.Measure();
        return new(M, means.SineSquared, (meanSquareP - M * M) / 2, mass);
    }

    /// <summary>A stepper that goes on from here on <paramref name="copy"/>, a copy of this one's flow.</summary>
    public Stepper On(IFlow copy) => new(copy, splitting, means, pendingKickTime);

    /// <summary>Two thirds of a step in the force −m sin θ + (step²/24) m sin θ (m cos θ − ⟨sin²θ⟩).</summary>
    private Kick MiddleKick(double step)
    {
        var impulse = 2 * step / 3 * M;
        var gradient = step * step / 24;
        return new(Sine: impulse * (1 + gradient * means.SineSquared), SineCosine: -impulse * gradient * M);
    }
}

internal readonly record struct Observation(double M, double SineSquared, double Energy, double Mass);
