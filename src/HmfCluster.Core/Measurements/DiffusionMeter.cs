using System.Runtime.InteropServices;
using HmfCluster.Core.Methods;
using HmfCluster.Core.NBody;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Measurements;

/// <summary>
/// How particles spread from where they were at the window's start t₀: ⟨(θ(t) − θ(t₀))²⟩ with θ unwrapped, and
/// ⟨p(t) p(t₀)⟩/⟨p(t₀)²⟩. The exponent is the first's logarithmic slope over the last decade of t − t₀.
/// </summary>
internal sealed class DiffusionMeter(MeterSettings settings) : IMeter
{
    private const string Exponent = "diffusion_exponent";
    private const string Correlation = "p_correlation";
    private const string Spread = "theta_spread";

    // The places of the sums. The decade begins at the first step that is a tenth into the window.
    private const int StepsSeen = 0;
    private const int LastTime = 1;
    private const int SumOfSquareP = 2;
    private const int LagAtDecade = 3;
    private const int SpreadAtDecade = 4;
    private const int SpreadAtEnd = 5;

    private bool isInWindow;

    public static Measurement Kind { get; } =
        new("diffusion", [new(Exponent)], settings => new DiffusionMeter(settings)) { NeedsParticles = true };

    public double[] Sums { get; } = new double[6];

    public long FurtherBytes => (long)settings.Particles * (sizeof(double) + sizeof(int) + sizeof(float));

    private double Begins => settings.Window.AverageFrom;

    /// <summary>θ(t) − θ(t₀) of each particle, in the units of its angle.</summary>
    private double[] Travelled => field ??= new double[settings.Particles];

    private int[] LastAngles => field ??= new int[settings.Particles];

    private float[] FirstMomenta => field ??= new float[settings.Particles];

    public void See(Instant now)
    {
        // Half of a step of the opening has no weight, but lies in the window if the step does.
        isInWindow = now.Weight > 0 || (Sums[StepsSeen] > 0 && !settings.IsOver(Sums[LastTime]));
        if (!isInWindow)
            return;

        var stepper = (ParticleStepper)now.Run;
        var lag = now.Time - Begins;
        if (Sums[StepsSeen]++ == 0)
            Begin(stepper, ahead: -lag);
        else
            Follow(stepper, now.Time - Sums[LastTime]);
        Sums[LastTime] = now.Time;

        if (Sums[LagAtDecade] == 0 && lag >= settings.WindowLength / 10)
        {
            Sums[LagAtDecade] = lag;
            Sums[SpreadAtDecade] = SpreadNow();
        }

        if (settings.IsOver(now.Time))
            Sums[SpreadAtEnd] = SpreadNow();
    }

    public ColumnValues Columns() =>
        ColumnValues.None.With(
            Exponent,
            Math.Log(Sums[SpreadAtEnd] / Sums[SpreadAtDecade]) / Math.Log(settings.WindowLength / Sums[LagAtDecade])
        );

    public IEnumerable<Reading> Readings(IRunView run) =>
        [
            new(Correlation, isInWindow ? CorrelationNow(run) : double.NaN) { Start = (Begins, 1) },
            new(Spread, isInWindow ? SpreadNow() : double.NaN) { Start = (Begins, 0) },
        ];

    public void WithFurtherBytes(IRunView run, Action<Span<byte>> use)
    {
        use(MemoryMarshal.AsBytes(Travelled.AsSpan()));
        use(MemoryMarshal.AsBytes(LastAngles.AsSpan()));
        use(MemoryMarshal.AsBytes(FirstMomenta.AsSpan()));
    }

    /// <summary>t₀ lies within the next step, this far ahead.</summary>
    private void Begin(ParticleStepper stepper, double ahead)
    {
        stepper.Particles.Angles.CopyTo(LastAngles);
        var i = 0;
        stepper.ReadEach(ahead, (theta, p) =>
        {
            var turned = theta / ParticleKernel.RadiansPerUnit - LastAngles[i];
            var expected = ahead * p / ParticleKernel.RadiansPerUnit;
            Travelled[i] = -expected - Math.IEEERemainder(turned - expected, ParticleKernel.UnitsPerTurn);
            FirstMomenta[i++] = (float)p;
            Sums[SumOfSquareP] += p * p;
        });
    }

    /// <summary>A fast particle may turn by over half a circle in a step. Its momentum tells how often.</summary>
    private void Follow(ParticleStepper stepper, double time)
    {
        var drifts = (long)Math.Round(2 * time / stepper.Step);
        var travelled = Travelled;
        var last = LastAngles;
        stepper.Particles.ByChunks(
            (first, end) =>
            {
                var angles = stepper.Particles.Angles;
                var momenta = stepper.Particles.Momenta;
                for (var i = first; i < end; i++)
                {
                    var expected = drifts * momenta[i];
                    travelled[i] += expected + unchecked(angles[i] - last[i] - (int)expected);
                    last[i] = angles[i];
                }

                return 0;
            }
        );
    }

    private double SpreadNow() =>
        Travelled.Average(units => units * units) * ParticleKernel.RadiansPerUnit * ParticleKernel.RadiansPerUnit;

    private double CorrelationNow(IRunView run)
    {
        var i = 0;
        return run.Mean((_, p) => p * FirstMomenta[i++]) * settings.Particles / Sums[SumOfSquareP];
    }
}
