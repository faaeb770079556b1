using HmfCluster.Core.Mathematics;
using HmfCluster.Core.Methods;
using HmfCluster.Core.NBody;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Vlasov;
using static System.FormattableString;

namespace HmfCluster.Core.Measurements;

/// <summary>The strongest line of m(t), and the rules for when it counts as one.</summary>
internal static class Frequency
{
    public const string Name = "frequency";

    private const string Error = "frequency_error";
    private const string Amplitude = "amplitude";

    /// <summary>The <see cref="Lack"/> of a run that has no line.</summary>
    private const string WhyNone = "no_frequency";

    /// <summary>The <see cref="Spectrum.Resolution"/> of a run that has one.</summary>
    private const string Resolution = "frequency_resolution";

    // What one solver's run says of its line: that noise could be as high, and that it is at the drive's frequency.
    private const string Faint = "line_is_faint";
    private const string Driven = "line_is_driven";

    /// <summary>How many times higher than the spectrum around it a faint driven line must be.</summary>
    private const double ClearContrast = 4;

    /// <summary><c>vlasov</c> refines for a line this high, which its default levels can tell from noise.</summary>
    private const double LowestSought = 0.004;

    /// <summary>The highest line that noise makes in most states, times √N.</summary>
    private const double NoiseOfSample = 5;

    /// <summary>
    /// The same over √t, in a homogeneous state. A waterbag has an undamped wave, which noise keeps driving.
    /// </summary>
    private const double NoiseOfWave = 2.5;

    /// <summary>Twice the m that a homogeneous start is seeded with.</summary>
    private const double NoiseOfGrid = 2e-4;

    /// <summary>
    /// <c>vlasov</c> refines until the error is within this, or this share of a frequency above 1. A short window
    /// cannot do better than a tenth of its resolution.
    /// </summary>
    private const double Tolerance = 0.01;

    private enum Lack
    {
        Noise,
        FewPeriods,
        SolversDiffer,
        RealisationsDiffer,
        Unconfirmed,
    }

    public static Measurement Kind { get; } =
        new(Name, [new(Name, ErrorName: Error), new(Amplitude)], settings => new FrequencyMeter(settings))
        {
            NeedsShortSteps = true,
            CorrectionFor = _ =>
                new(new(1, 4), "a clear line could be missed or aliased, and a turning cluster pass for one"),
            Hidden = [WhyNone, Resolution, Faint, Driven],
            CombineSolvers = CombineSolvers,
            NeedsFinerRuns = found =>
                LackOf(found) is Lack.SolversDiffer or Lack.Unconfirmed || found[Error] > ToleranceOf(found),
            CombineRealisations = CombineRealisations,
            RemarkOn = RemarkOn,
        };

    /// <summary>What one run found.</summary>
    /// <param name="spectrum">That of its window.</param>
    /// <param name="mAbs">The window's mean of |m|.</param>
    /// <param name="sampleSize">Infinite for a grid.</param>
    /// <param name="settings">They say what else could show that a line is real.</param>
    public static ColumnValues StrongestLine(Spectrum spectrum, double mAbs, double sampleSize, MeterSettings settings)
    {
        var line = spectrum.Strongest();
        var isFaint = !(line.Amplitude > NoiseOf(mAbs, sampleSize, settings));

        // A drive's line counts before noise, and before a slow drift. It must stand out, as noise seldom does there.
        var slowest = Math.Max(
            2 * spectrum.Resolution,
            settings.Particles > 0 ? TurningFrame.FastestTurn * settings.SpeedOfCouplings : 0
        );
        var mayBeNoise = isFaint && !settings.IsCrossChecked;
        var driven = spectrum.StrongestNear(settings.DriveFrequency);
        var standsOut = IsDriven(driven) && driven.Amplitude > ClearContrast * spectrum.BackgroundAt(driven.Frequency);
        if (standsOut && (mayBeNoise || line.Frequency < slowest))
            line = driven;
        else if (mayBeNoise)
            return Without(Lack.Noise);

        if (!(line.Amplitude > NoiseOfGrid))
            return Without(Lack.Noise);
        if (line.Frequency < 2 * spectrum.Resolution)
            return Without(isFaint && !IsDriven(line) ? Lack.Noise : Lack.FewPeriods);

        // Whatever else is in the spectrum may pull the line aside.
        var error = spectrum.Resolution * Math.Clamp(0.2 * Math.Sqrt(1 / line.Share - 1), 0.01, 1);
        var found = Line(line.Frequency, error, line.Amplitude, spectrum.Resolution);
        return settings.IsCrossChecked
            ? found.With(Faint, isFaint ? 1 : null).With(Driven, IsDriven(line) ? 1 : null)
            : found;

        bool IsDriven(SpectralLine one) =>
            settings.DriveFrequency > 0 && Math.Abs(one.Frequency - settings.DriveFrequency) < spectrum.Resolution / 4;
    }

    /// <summary>The highest line that a finite sample makes by itself.</summary>
    private static double NoiseOf(double mAbs, double sampleSize, MeterSettings settings)
    {
        // A tight cluster has little room to fluctuate.
        var ofSample = Math.Sqrt(Math.Max(0, 1 - mAbs * mAbs) / sampleSize);
        var isHomogeneous = mAbs < double.Hypot(Model.DefaultThreshold, EnsembleColumns.MostNoise * ofSample);
        var mayBeWave = isHomogeneous && !settings.IsCrossChecked;
        return ofSample * Math.Max(NoiseOfSample, mayBeWave ? NoiseOfWave * Math.Sqrt(settings.Window.TMax) : 0);
    }

    /// <summary>
    /// Markers have noise, and a coarse grid can damp a line or make one up. So two solvers must agree on it. A line
    /// moves with the resolution, so without a second run its error is not known.
    /// </summary>
    private static ColumnValues CombineSolvers(IReadOnlyList<SolverRuns> solvers)
    {
        var first = solvers[0].Fine;
        var last = solvers[^1].Fine;
        var apart = last[Name] - first[Name];
        var isAsHigh = last[Amplitude] / first[Amplitude] is > 0.5 and < 2;
        var mayBothBeNoise = first[Faint] is not null && last[Faint] is not null && last[Driven] is null;
        if (apart is null || Math.Abs(apart.Value) > 2 * ToleranceOf(first) || !isAsHigh || mayBothBeNoise)
            return Unconfirmed(first, solvers[^1]);

        // A coarse run that has no line, or quite another, says only that this one is not settled.
        var far = first[Resolution] / 4 ?? 0;
        var moves = solvers.SelectMany(
            solver => solver.Coarser,
            (solver, coarse) => Math.Min(far, Math.Abs(solver.Fine[Name] - coarse[Name] ?? far))
        );
        List<double> differences = solvers.Count > 1 ? [apart.Value, .. moves] : [.. moves];
        double? error =
            differences.Count > 0 ? Math.Max(ErrorEstimate.FromDifferences(differences), first[Error] ?? 0) : null;
        return Line(first[Name] + apart / 2, error, first[Amplitude], first[Resolution]);
    }

    /// <summary>What is left where the solvers do not have one line.</summary>
    private static ColumnValues Unconfirmed(ColumnValues first, SolverRuns check)
    {
        if (first[Faint] is null && LackOf(first) != Lack.Noise)
            return first[Name] is null ? first : Without(Lack.SolversDiffer);

        // The markers' noise hides a driven line that the grid has. It counts once it has stopped changing.
        var grid = check.Fine;
        var isSettled = check.Coarser is [var coarse] && coarse[Amplitude] / grid[Amplitude] is > 0.8 and < 1.25;
        if (grid[Driven] is not null && grid[Faint] is null && isSettled)
            return CombineSolvers([check]);

        var isHigh = grid[Faint] is null && grid[Amplitude] > LowestSought;
        if (isHigh)
            return Without(Lack.SolversDiffer);
        return Without(first[Amplitude] > LowestSought || grid[Driven] is not null ? Lack.Unconfirmed : Lack.Noise);
    }

    private static double ToleranceOf(ColumnValues line) =>
        Math.Max(Tolerance * Math.Max(1, line[Name] ?? 0), line[Resolution] / 10 ?? 0);

    /// <summary>The line that over half of the realisations have.</summary>
    private static ColumnValues CombineRealisations(IReadOnlyList<ColumnValues> runs)
    {
        var lines = runs.Where(run => run[Name] is not null).OrderBy(run => run[Name]).ToList();
        if (2 * lines.Count <= runs.Count)
            return Without(runs.Select(LackOf).OfType<Lack>().CountBy(lack => lack).MaxBy(lack => lack.Value).Key);

        // Each sample has a line of its own, a few percent from the others'.
        var middle = lines[lines.Count / 2];
        var allowed = Math.Max(0.1 * middle[Name] ?? 0, middle[Resolution] / 2 ?? 0);
        var alike = lines.FindAll(run => Math.Abs(run[Name] - middle[Name] ?? 0) <= allowed);
        if (2 * alike.Count <= runs.Count)
            return Without(Lack.RealisationsDiffer);

        var mean = ColumnValues.MeanOf(alike);
        var ofScatter = EnsembleColumns.StandardError([.. alike.Select(run => run[Name] ?? 0)]);
        var error = Math.Max(ofScatter ?? 0, mean[Error] / Math.Sqrt(alike.Count) ?? 0);
        return Line(mean[Name], error, mean[Amplitude], mean[Resolution]);
    }

    private static string? RemarkOn(ColumnValues found, MeterSettings settings) =>
        LackOf(found) switch
        {
            Lack.Noise or Lack.Unconfirmed =>
                "no frequency: no line of m(t) stands above the noise, which is lowest in vlasov-grid",
            Lack.FewPeriods => Invariant(
                $"no frequency: under two periods of the strongest line fit in the window of {settings.WindowLength:G4}"
            ),
            Lack.SolversDiffer => "no frequency: the solvers find different lines",
            Lack.RealisationsDiffer => "no frequency: the realisations have different lines",
            _ => null,
        };

    private static Lack? LackOf(ColumnValues found) => (Lack?)found[WhyNone];

    private static ColumnValues Without(Lack why) => ColumnValues.None.With(WhyNone, (int)why);

    private static ColumnValues Line(double? frequency, double? error, double? amplitude, double? resolution) =>
        ColumnValues
            .None.With(Name, frequency)
            .With(Error, error)
            .With(Amplitude, amplitude)
            .With(Resolution, resolution);
}
