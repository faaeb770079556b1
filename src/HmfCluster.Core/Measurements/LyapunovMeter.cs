using HmfCluster.Core.Methods;
using HmfCluster.Core.NBody;
using MathNet.Numerics.Statistics;

namespace HmfCluster.Core.Measurements;

/// <summary>The largest Lyapunov exponent: how fast the particles' tangent vector grows over the window.</summary>
internal sealed class LyapunovMeter(MeterSettings settings) : IMeter
{
    private const string Name = "lyapunov";
    private const string Error = "lyapunov_error";

    /// <summary>One run's error comes from its rates over so many parts of the window.</summary>
    private const int Parts = 8;

    /// <summary>
    /// Regular orbits part linearly, which passes for an exponent near 1/t. A vector that has grown by fewer factors of
    /// e than this has not told the two apart.
    /// </summary>
    private const double LeastGrowth = 8;

    public static Measurement Kind { get; } =
        new(Name, [new(Name, ErrorName: Error)], settings => new LyapunovMeter(settings))
        {
            NeedsParticles = true,
            OfEnsemble = OfEnsemble,
            RemarkOn = (found, settings) =>
                found[Name] * settings.Window.TMax < LeastGrowth
                    ? "lyapunov is too small for a run this short, and may be 0: raise t_max"
                    : null,
        };

    /// <summary>How many ends of parts have passed; then the time and the vector's logarithm at each.</summary>
    public double[] Sums { get; } = new double[1 + 2 * (Parts + 1)];

    public long FurtherBytes => Tangent.Bytes(settings.Particles);

    private int Ends => (int)Sums[0];

    public void See(Instant now)
    {
        if (Ends > Parts)
            return;
        var stepper = (ParticleStepper)now.Run;
        if (now.Time == 0)
            stepper.StartTangent();
        var tangent = stepper.Particles.Tangent!;

        var end = settings.Window.AverageFrom + Ends * settings.WindowLength / Parts;
        if (now.Weight > 0 && (Ends == 0 || now.Time >= end || settings.IsOver(now.Time)))
        {
            Sums[1 + 2 * Ends] = now.Time;
            Sums[2 + 2 * Ends] = tangent.LogOfLength;
            Sums[0]++;
        }

        // The wait for a lifetime needs no tangent.
        if (settings.IsOver(now.Time))
            tangent.IsOn = false;
    }

    public ColumnValues Columns()
    {
        double Rate(int from, int to) =>
            (Sums[2 + 2 * to] - Sums[2 + 2 * from]) / (Sums[1 + 2 * to] - Sums[1 + 2 * from]);
        var parts = Ends - 1;
        var scatter = Enumerable.Range(0, parts).Select(part => Rate(part, part + 1)).StandardDeviation();
        return ColumnValues.None.With(Name, Rate(0, parts)).With(Error, scatter / Math.Sqrt(parts));
    }

    public void WithFurtherBytes(IRunView run, Action<Span<byte>> use)
    {
        var stepper = (ParticleStepper)run;
        if (stepper.Particles.Tangent is null)
            stepper.StartTangent();
        stepper.Particles.Tangent!.WithBytes(use);
        stepper.Particles.Measure();
    }

    /// <summary>A few realisations may agree by chance, so their own errors count too.</summary>
    private static ColumnValues OfEnsemble(IReadOnlyList<ColumnValues> runs)
    {
        var mean = ColumnValues.MeanOf(runs);
        var ofScatter = EnsembleColumns.StandardError([.. runs.Select(run => run[Name] ?? double.NaN)]);
        var error = Math.Max(ofScatter ?? 0, mean[Error] / Math.Sqrt(runs.Count) ?? 0);
        return ColumnValues.None.With(Name, mean[Name]).With(Error, error);
    }
}
