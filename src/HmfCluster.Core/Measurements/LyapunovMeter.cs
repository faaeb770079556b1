using HmfCluster.Core.Dynamics;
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
    /// Regular orbits part in proportion to t. A vector that has outgrown that by fewer factors of e than this has not
    /// told chaos from them.
    /// </summary>
    private const double LeastExcess = 5;

    /// <summary>An exponent that gives fewer factors of e over the whole run is never told from 0.</summary>
    private const double LeastGrowth = 8;

    /// <summary>The rate that regular orbits would have, if the run may be regular. No table shows it.</summary>
    private const string RegularRate = "lyapunov_if_regular";

    /// <summary>A vector that grew by so many factors of e is surely chaotic, and its stored result stays.</summary>
    private const double SureGrowth = 50;

    public static Measurement Kind { get; } =
        new(Name, [new(Name, ErrorName: Error)], settings => new LyapunovMeter(settings))
        {
            NeedsParticles = true,
            Hidden = [RegularRate],
            CombineRealisations = CombineRealisations,
            RemarkOn = (found, settings) =>
                found[RegularRate] is null && !(found[Name] * settings.Window.TMax < LeastGrowth)
                    ? null
                    : "lyapunov is too small for a run this short, and may be 0: raise t_max",
            CorrectionFor = settings =>
                new(new(1, 4), "regular motion could pass for chaos")
                {
                    Mend = (_, result) =>
                        (result.Column(Name) - 3 * result.Column(Error)) * settings.Window.TMax > SureGrowth
                            ? result
                            : null,
                    KeepsSaves = true,
                },
        };

    /// <summary>How many ends of parts have passed; then the time and the vector's logarithm at each.</summary>
    public double[] Sums { get; } = new double[1 + 2 * (Parts + 1)];

    public long FurtherBytes => Tangent.Bytes(settings.Particles);

    private int Ends => (int)Sums[0];

    public void See(in Instant now, IRunView run)
    {
        if (Ends > Parts)
            return;
        var stepper = (ParticleStepper)run;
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
        double TimeAt(int end) => Sums[1 + 2 * end];
        double GrowthAt(int end) => Sums[2 + 2 * end];
        double LinearGrowthAt(int end) => Math.Log(1 + TimeAt(end));
        double RateOf(Func<int, double> growth, int from, int to) =>
            (growth(to) - growth(from)) / (TimeAt(to) - TimeAt(from));

        var parts = Ends - 1;
        var rate = RateOf(GrowthAt, 0, parts);
        var scatter = Enumerable.Range(0, parts).Select(part => RateOf(GrowthAt, part, part + 1)).StandardDeviation();
        var error = scatter / Math.Sqrt(parts);
        if (GrowthAt(parts) > LinearGrowthAt(parts) + LeastExcess)
            return ColumnValues.None.With(Name, rate).With(Error, error);

        // Only what outgrows t can be chaos.
        var regular = RateOf(LinearGrowthAt, 0, parts);
        return ColumnValues
            .None.With(Name, Math.Max(0, rate - regular))
            .With(Error, Math.Max(error, regular))
            .With(RegularRate, regular);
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
    private static ColumnValues CombineRealisations(IReadOnlyList<ColumnValues> runs)
    {
        var mean = ColumnValues.MeanOf(runs);
        var ofScatter = EnsembleColumns.StandardError([.. runs.Select(run => run[Name] ?? double.NaN)]);
        var error = Math.Max(ofScatter ?? 0, mean[Error] / Math.Sqrt(runs.Count) ?? 0);

        // What was taken off the regular runs is no noise, so it does not shrink with their number.
        var takenOff = runs.Average(run => run[RegularRate] ?? 0);
        return ColumnValues
            .None.With(Name, mean[Name])
            .With(Error, Math.Max(error, takenOff))
            .With(RegularRate, mean[RegularRate]);
    }
}
