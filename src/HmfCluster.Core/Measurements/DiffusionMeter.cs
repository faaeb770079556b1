using System.Runtime.InteropServices;
using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Methods;
using HmfCluster.Core.NBody;
using HmfCluster.Core.Tracing;
using MathNet.Numerics;

namespace HmfCluster.Core.Measurements;

/// <summary>
/// How particles spread from where they were at the window's start t₀: ⟨(θ(t) − θ(t₀))²⟩ with θ unwrapped, and
/// ⟨p(t) p(t₀)⟩/⟨p(t₀)²⟩. The exponent is fitted over the last decade of t − t₀, to the widest spread so far. That is
/// the spread itself while it grows, and is flat where it only swings.
/// </summary>
internal sealed class DiffusionMeter(MeterSettings settings) : IMeter
{
    private const string Exponent = "diffusion_exponent";
    private const string Correlation = "p_correlation";
    private const string Spread = "theta_spread";

    /// <summary>The decade is cut into so many parts of one ratio, whose ends are fitted.</summary>
    private const int Parts = 10;

    /// <summary>A spread that grows by less than this factor in the window's second half is bounded.</summary>
    private const double LeastGrowth = 1.05;

    // The places of the sums. After them come the lag and the widest spread at each end of a part.
    private const int StepsSeen = 0;
    private const int LastTime = 1;
    private const int SumOfSquareP = 2;
    private const int Widest = 3;
    private const int WidestAtHalf = 4;
    private const int EndsPassed = 5;
    private const int FirstEnd = 6;

    private bool isInWindow;

    public static Measurement Kind { get; } =
        new("diffusion", [new Quantity(Exponent).WithLateError()], settings => new DiffusionMeter(settings))
        {
            NeedsParticles = true,
            CombineRealisations = runs => EnsembleColumns.MeansWithErrors(runs, Exponent),
            CorrectionFor = _ => new(new(1, 4), "a bounded spread could have any diffusion_exponent"),
        };

    public double[] Sums { get; } = new double[FirstEnd + 2 * (Parts + 1)];

    public long FurtherBytes => (long)settings.Particles * (sizeof(double) + sizeof(int) + sizeof(float));

    private double Begins => settings.Window.AverageFrom;

    /// <summary>θ(t) − θ(t₀) of each particle, in the units of its angle.</summary>
    private double[] Travelled => field ??= new double[settings.Particles];

    private int[] LastAngles => field ??= new int[settings.Particles];

    private float[] FirstMomenta => field ??= new float[settings.Particles];

    public void See(in Instant now, IRunView run)
    {
        // Half of a step of the opening has no weight, but lies in the window if the step does.
        isInWindow = now.Weight > 0 || (Sums[StepsSeen] > 0 && !settings.IsOver(Sums[LastTime]));
        if (!isInWindow)
            return;

        var stepper = (ParticleStepper)run;
        var lag = now.Time - Begins;
        var elapsed = now.Time - Sums[LastTime];
        Sums[LastTime] = now.Time;
        if (Sums[StepsSeen]++ == 0)
        {
            Begin(stepper, ahead: -lag);
            return;
        }

        var spread = Follow(stepper, elapsed);
        if (lag > 0)
            Note(lag, spread, settings.IsOver(now.Time));
    }

    public ColumnValues Columns()
    {
        double[] Logs(int offset) =>
            [.. Enumerable.Range(0, (int)Sums[EndsPassed]).Select(end => Math.Log(Sums[FirstEnd + 2 * end + offset]))];
        if (Sums[Widest] <= LeastGrowth * Sums[WidestAtHalf])
            return ColumnValues.None.With(Exponent, 0);
        return ColumnValues.None.With(Exponent, Sums[EndsPassed] < 2 ? null : Fit.Line(Logs(0), Logs(1)).B);
    }

    public IEnumerable<Reading> Readings(IRunView run) =>
        [
            new(Correlation, isInWindow ? CorrelationNow(run) : double.NaN) { Start = (Begins, 1) },
            new(Spread, isInWindow ? SpreadNow(((ParticleStepper)run).Particles) : double.NaN)
            {
                Start = (Begins, 0),
                Least = 0,
            },
        ];

    public void WithFurtherBytes(IRunView run, Action<Span<byte>> use)
    {
        use(MemoryMarshal.AsBytes(Travelled.AsSpan()));
        use(MemoryMarshal.AsBytes(LastAngles.AsSpan()));
        use(MemoryMarshal.AsBytes(FirstMomenta.AsSpan()));
    }

    private void Note(double lag, double spread, bool isLast)
    {
        Sums[Widest] = Math.Max(Sums[Widest], spread);
        if (lag <= settings.WindowLength / 2)
            Sums[WidestAtHalf] = Sums[Widest];

        var end = (int)Sums[EndsPassed];
        var isDue = end < Parts && lag >= settings.WindowLength * Math.Pow(10, (double)end / Parts - 1);
        if (!isDue && !isLast)
            return;
        Sums[FirstEnd + 2 * end] = lag;
        Sums[FirstEnd + 2 * end + 1] = Sums[Widest];
        Sums[EndsPassed]++;
    }

    /// <summary>t₀ lies within the next step, this far ahead. A copy of the particles goes there.</summary>
    private void Begin(ParticleStepper stepper, double ahead)
    {
        stepper.Particles.Angles.CopyTo(LastAngles);
        var origin = stepper.Branch(ahead);
        using var particles = origin.Particles;
        var i = 0;
        origin.ReadEach(ahead: 0, (theta, p) =>
        {
            var turned = theta / ParticleKernel.RadiansPerUnit - LastAngles[i];
            var expected = ahead * p / ParticleKernel.RadiansPerUnit;
            Travelled[i] = -expected - Math.IEEERemainder(turned - expected, ParticleKernel.UnitsPerTurn);
            FirstMomenta[i++] = (float)p;
            Sums[SumOfSquareP] += p * p;
        });
    }

    /// <summary>
    /// Gives the spread. A fast particle may turn by over half a circle in a step, and its momentum tells how often.
    /// </summary>
    private double Follow(ParticleStepper stepper, double time)
    {
        var drifts = (long)Math.Round(2 * time / stepper.Step);
        var travelled = Travelled;
        var last = LastAngles;
        var squares = stepper.Particles.ByChunks(
            (first, end) =>
            {
                var angles = stepper.Particles.Angles;
                var momenta = stepper.Particles.Momenta;
                var sum = 0.0;
                for (var i = first; i < end; i++)
                {
                    var expected = drifts * momenta[i];
                    var distance = travelled[i] + (expected + unchecked(angles[i] - last[i] - (int)expected));
                    travelled[i] = distance;
                    last[i] = angles[i];
                    sum += distance * distance;
                }

                return sum;
            }
        );
        return SpreadOf(squares.Sum());
    }

    /// <summary>The particles may be a copy that is part of a step further on.</summary>
    private double SpreadNow(Particles particles)
    {
        var angles = particles.Angles;
        var sum = 0.0;
        for (var i = 0; i < angles.Length; i++)
        {
            var distance = Travelled[i] + unchecked(angles[i] - LastAngles[i]);
            sum += distance * distance;
        }

        return SpreadOf(sum);
    }

    private double SpreadOf(double sumOfSquares) =>
        sumOfSquares / settings.Particles * ParticleKernel.RadiansPerUnit * ParticleKernel.RadiansPerUnit;

    private double CorrelationNow(IRunView run)
    {
        var i = 0;
        return run.Mean((_, p) => p * FirstMomenta[i++]) * settings.Particles / Sums[SumOfSquareP];
    }
}
