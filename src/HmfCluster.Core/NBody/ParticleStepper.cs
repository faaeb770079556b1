using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Measurements;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Simd;
using HmfCluster.Core.States;

namespace HmfCluster.Core.NBody;

/// <summary>
/// Advances particles by the force-gradient step. Their momenta are integers in units of that step, so the only change
/// that it can take without rounding is to be doubled.
/// </summary>
internal sealed class ParticleStepper(Particles particles, Model model, double step, double pendingKickTime = 0)
    : IDriven,
        IRunView
{
    /// <summary>
    /// To read particles one by one, the force is tabulated at 2^this angles. That leaves p good to 1e-4.
    /// </summary>
    private const int ForceBits = 13;

    /// <summary>sin θ and cos θ at those angles.</summary>
    private static readonly (double Sine, double Cosine)[] Directions =
    [
        .. from i in Enumerable.Range(0, 1 << ForceBits)
        let theta = (i + 0.5) * Math.Tau / (1 << ForceBits)
        select (Math.Sin(theta), Math.Cos(theta)),
    ];

    private readonly Model model = model;
    private readonly bool followsM2 = model.FollowsM2;

    private Driver driver;

    // With the field of the moment.
    private Model now = model;

    // What the last drift measured.
    private DirectionMeans means = particles.Measure();

    /// <summary>The length of a step, in time.</summary>
    public double Step { get; private set; } = step;

    /// <summary>How long the last step's final kick lasts. The next step applies it with its own first.</summary>
    public double PendingKickTime { get; private set; } = pendingKickTime;

    public Magnetisation M => means.M;

    public Particles Particles => particles;

    /// <summary>It is set only to go on from a save.</summary>
    public Driver Drive
    {
        get => driver;
        init
        {
            driver = value;
            now = model with { Field = model.Field + value.Added };
        }
    }

    public double Field => now.Field;

    double IDriven.Mx => M.X;

    double IDriven.ForceTimesSine
    {
        get
        {
            var first = now.Force(M);
            var second = now.WellOf(M.X, means.M2).Second;
            var third = particles.HarmonicsOf(means).Third;
            var ofFirst = first.Y * means.SineCosine - first.X * means.SineSquared;
            return ofFirst + second.Y * (third.Imaginary - M.Y) - second.X * (M.X - third.Real);
        }
    }

    Magnetisation IRunView.Magnetisation => M;

    Magnetisation IRunView.Magnetisation2 => means.M2;

    int? IRunView.SampleSize => particles.Count;

    /// <summary>
    /// A momentum is stored as the integer that a drift of half a step adds to the angle. This is that for p = 1.
    /// </summary>
    public static double UnitsPerSpeed(double step) => step * (ParticleKernel.UnitsPerTurn / 2 / Math.Tau);

    public void Advance() => Advance(Step);

    /// <summary>A stepper on a copy of the particles, a time further on. The caller disposes of that copy.</summary>
    public ParticleStepper Branch(double ahead)
    {
        var copy = new Particles(particles.Count, Lanes.Fastest);
        particles.Angles.CopyTo(copy.Angles);
        particles.Momenta.CopyTo(copy.Momenta);
        var branch = new ParticleStepper(copy, model, Step, PendingKickTime) { Drive = driver };
        for (var left = ahead; left > 1e-9 * Step; left -= Step)
            branch.Advance(Math.Min(left, Step));
        return branch;
    }

    void IDriven.SetField(double field) => now = model with { Field = field };

    /// <summary>
    /// The kernels drift for half a step. Only the kick after a plain one needs the highest moments.
    /// </summary>
    public void KickAndDrift(double kickTime, double gradient, double driftTime)
    {
        if (particles.Tangent is { IsOn: true } tangent)
            tangent.Prepare(now, particles.HarmonicsOf(means), kickTime, gradient, driftTime);

        var time = kickTime * UnitsPerSpeed(Step);
        Measured wanted;
        if (followsM2)
        {
            wanted = gradient == 0 ? Measured.FourthMoments : Measured.SecondMoments;
            means = particles.KickDriftMeasure(
                WideKick.FromMeans(now, particles.HarmonicsOf(means), time, gradient),
                wanted
            );
        }
        else
        {
            wanted = gradient == 0 ? Measured.SecondMoments : Measured.Magnetisation;
            means = particles.KickDriftMeasure(Kicks.OnWholePlane(now, means, time, gradient), wanted);
        }

        // A step that ends on a corner of the drive is shorter, and so is a branch's.
        if (driftTime != Step / 2)
            means = particles.DriftBack(share: 1 - driftTime / (Step / 2), wanted);
    }

    public void StartTangent() => particles.StartTangent(followsM2);

    public void DoubleStep()
    {
        foreach (ref var momentum in particles.Momenta)
            momentum *= 2;
        Step *= 2;
    }

    /// <summary>The particles at the end of the last step. They are not changed.</summary>
    public Observation Observe() =>
        particles.Observe(PlainKick(PendingKickTime), UnitsPerSpeed(Step)) with
        {
            M = M,
            DriveEnergy = driver.UnaccountedEnergy(M.X),
        };

    /// <summary>
    /// Gives θ and p of each particle, up to about a step <paramref name="ahead"/> of now. That is by one leapfrog step
    /// in the present force, which is good enough for a picture.
    /// </summary>
    public void ReadEach(double ahead, Action<double, double> read)
    {
        var kick = PlainKick(1);
        double Force(int angle)
        {
            var (sine, cosine) = Directions[(uint)angle >> (32 - ForceBits)];
            var ofSecond = kick.SineCosine * sine * cosine + kick.CosineOfDouble * (cosine * cosine - sine * sine);
            return kick.Sine * sine + kick.Cosine * cosine + ofSecond;
        }

        var speedPerUnit = 1 / UnitsPerSpeed(Step);
        var angles = particles.Angles;
        var momenta = particles.Momenta;
        for (var i = 0; i < angles.Length; i++)
        {
            var p = momenta[i] * speedPerUnit + (PendingKickTime + ahead / 2) * Force(angles[i]);
            var angle = unchecked(angles[i] + (int)(long)(ahead / ParticleKernel.RadiansPerUnit * p));
            read(angle * ParticleKernel.RadiansPerUnit, p + ahead / 2 * Force(angle));
        }
    }

    public double Mean(Func<double, double, double> of)
    {
        var sum = 0.0;
        ReadEach(ahead: 0, (theta, p) => sum += of(theta, p));
        return sum / particles.Angles.Length;
    }

    private void Advance(double time) =>
        PendingKickTime = model.Drive is null
            ? Splitting.ForceGradient.Advance(this, time, PendingKickTime)
            : driver.Advance(model, Splitting.ForceGradient, this, time, PendingKickTime);

    private PlaneKick PlainKick(double time) =>
        followsM2
            ? WideKick.FromMeans(now, particles.HarmonicsOf(means), time).Lower
            : Kicks.OnWholePlane(now, means, time);
}
