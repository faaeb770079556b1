using static System.FormattableString;

namespace HmfCluster.Core.NBody;

/// <summary>Counts a stepper's steps, and on the way checks what it should conserve.</summary>
internal sealed class ParticleRun
{
    public const double DriftAllowed = 1e-4;

    /// <summary>A check costs about as much as three steps.</summary>
    private const int StepsPerCheck = 256;

    /// <summary>About a tenth of a millisecond of work.</summary>
    private const int ParticleStepsPerPoll = 1 << 17;

    private readonly ParticleStepper stepper;
    private readonly Action<double> poll;
    private readonly int stepsPerPoll;
    private readonly double initialEnergy;
    private int stepsSincePoll;
    private double momentumDrift;

    /// <param name="stepper">At t = 0.</param>
    /// <param name="particles">How many it moves.</param>
    /// <param name="poll">Called often with the time, so that it can report or cancel.</param>
    public ParticleRun(ParticleStepper stepper, int particles, Action<double> poll)
    {
        this.stepper = stepper;
        this.poll = poll;
        stepsPerPoll = ParticleStepsPerPoll / (particles + StepsPerCheck);
        initialEnergy = stepper.Observe().Energy;
    }

    public long Steps { get; private set; }

    public double Time => Steps * stepper.Step;

    /// <summary>|m|.</summary>
    public double M => stepper.M;

    public double Mx => stepper.Mx;

    public double Step => stepper.Step;

    /// <summary>The furthest that the energy has been from its initial value at any check.</summary>
    public double EnergyDrift { get; private set; }

    public long StepsIn(double time) => (long)Math.Round(time / stepper.Step);

    public void Advance()
    {
        stepper.Advance();
        Steps++;
        if (Steps % StepsPerCheck == 0)
            Check();
        if (++stepsSincePoll < stepsPerPoll)
            return;

        stepsSincePoll = 0;
        poll(Time);
    }

    /// <summary>The mean of |m| over the next steps.</summary>
    public double MeanOver(long steps)
    {
        var sum = 0.0;
        for (var i = 0L; i < steps; i++)
        {
            Advance();
            sum += M;
        }

        return sum / steps;
    }

    public void Check()
    {
        var (energy, momentum) = stepper.Observe();
        EnergyDrift = Math.Max(EnergyDrift, Math.Abs(energy - initialEnergy));
        momentumDrift = Math.Max(momentumDrift, Math.Abs(momentum));
    }

    /// <summary>
    /// Why the run is doubtful, if it is. A field pushes on the particles, so then their momentum may change.
    /// </summary>
    public string? Doubt(Model model)
    {
        if (EnergyDrift > DriftAllowed)
            return Invariant(
                $"the energy drifted by {EnergyDrift:G2}: shorten dt, or the run if the particles are few"
            );
        return model.Field == 0 && momentumDrift > DriftAllowed
            ? Invariant($"the momentum drifted by {momentumDrift:G2}: raise particles, or shorten the run")
            : null;
    }
}
