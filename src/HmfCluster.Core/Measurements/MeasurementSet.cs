using HmfCluster.Core.Dynamics;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Tracing;
using static System.FormattableString;

namespace HmfCluster.Core.Measurements;

/// <summary>
/// The measurements that a method was given by the key <c>measure</c>, after those that its model asks for.
/// </summary>
internal sealed record MeasurementSet(ImmutableArray<Measurement> Chosen, MeterSettings Settings)
{
    public const string Key = "measure";
    public const string SpacingKey = "series_every";

    public static MeasurementSet None { get; } = new([], new(new(Dt: 1, AverageFrom: 0, TMax: 1)));

    /// <summary>Whether the user gave the spacing, even at its default.</summary>
    public bool HasSpacing { get; init; }

    /// <summary>Whether the user asked for any measurement.</summary>
    public bool IsAskedFor { get; init; }

    /// <summary>When a result keeps m. Null if it keeps no series.</summary>
    public SeriesTimes? KeptTimes =>
        Chosen.Any(one => one.Name == SeriesMeter.Name) ? SeriesMeter.TimesOf(Settings) : null;

    /// <summary>Whether any of them follows the swings of m.</summary>
    public bool NeedsShortSteps => Chosen.Any(one => one.NeedsShortSteps);

    /// <summary>What the meters of one run take, in memory and in a save.</summary>
    public long Bytes => Begin()?.Bytes ?? 0;

    /// <summary>In the catalogue's order, so that the order of the user's list makes no other definition.</summary>
    /// <param name="keys">The method's.</param>
    /// <param name="family">Its starts.</param>
    /// <param name="model">A drive has a measurement of its own.</param>
    /// <param name="window">When the run is averaged.</param>
    /// <param name="particles">N. 0 for a flow.</param>
    /// <param name="isCrossChecked">Whether the method has two solvers.</param>
    public static MeasurementSet Read(
        SettingReader keys,
        Family family,
        Model model,
        Timing window,
        int particles = 0,
        bool isCrossChecked = false
    )
    {
        var names = keys.Choices(
            new(Key, KeyType.Choices, new Setting.Texts([]))
            {
                Choices = [.. keys.Measurements.Select(known => known.Name)],
                OmitsDefault = true,
            }
        );
        var chosen = keys.Measurements.RemoveAll(known => !names.Contains(known.Name));
        foreach (var unfit in chosen.Where(one => one.NeedsParticles && particles == 0))
            keys.Require(false, Key, $"only n-body can measure {unfit.Name}, as that follows single particles");
        keys.AddColumns(chosen.SelectMany(measurement => measurement.Quantities));

        var spacing = keys.Number(Keys.SeriesEvery);
        Measurement[] ofDrive = model.Drive is null ? [] : [DriveMeter.Kind];
        Measurement[] ofMirror = model.WholeField.Largest == 0 || particles > 0 ? [] : [MirrorMeter.Kind];
        var set = new MeasurementSet(
            [.. ofDrive, .. ofMirror, .. chosen],
            new(window, spacing, particles)
            {
                DriveFrequency = model.HasPhaseBoundary ? 0 : model.WholeField.Frequency,
                IsFreeToTurn = particles > 0 && model.HasPhaseBoundary,
                SpeedOfCouplings = model.SpeedOfCouplings,
                IsCrossChecked = isCrossChecked,
            }
        )
        {
            HasSpacing = keys.Has(SpacingKey),
            IsAskedFor = !chosen.IsEmpty,
        };
        if ((keys.Has(SpacingKey) || names.Contains(SeriesMeter.Name)) && !keys.Faulty(SpacingKey, "t_max"))
            RequireRows(keys, window.TMax / spacing);
        foreach (var correction in set.CorrectionsIn(model, family))
            keys.Note(correction);
        return set;
    }

    public Model Watching(Model model) => model with { IsWatchedClosely = NeedsShortSteps };

    /// <summary>The times of a point's own series. Unless the user chose them, they resolve every swing of m.</summary>
    public SeriesTimes RowsFor(double fastestLine, double until)
    {
        const int MostRowsUnasked = 200_000;
        var spacing = Settings.SeriesEvery;
        while (!HasSpacing && spacing * fastestLine > Math.PI)
            spacing /= 2;
        var mostRows = HasSpacing ? SeriesTimes.MostIntervals : MostRowsUnasked;
        return SeriesTimes.Until(until, spacing * Math.Ceiling(until / spacing / mostRows - 1e-9));
    }

    /// <summary>What a user should know, if the kept series cannot follow swings this fast.</summary>
    public string? RemarkOnSpacing(double fastestLine) =>
        KeptTimes is { } times ? SeriesTimes.Aliasing(times.Spacing, fastestLine) : null;

    /// <summary>Null if there are none, so that a step then pays for no call.</summary>
    public Meters? Begin() => Chosen.IsEmpty ? null : new([.. Chosen.Select(one => one.Begin(Settings))]);

    /// <summary>Adds their columns to the result of one realisation, from what its meters found.</summary>
    public PointResult AddTo(PointResult result, ColumnValues found) => AddTo(result, one => one.Among(found));

    public PointResult AddOfSolvers(PointResult result, params SolverRuns[] solvers) =>
        AddTo(result, one => CombineSolvers(one, solvers));

    public PointResult AddOfEnsemble(PointResult result, IReadOnlyList<PointResult> realisations) =>
        AddTo(result, one => one.CombineRealisations([.. realisations.Select(run => one.Among(run.FurtherColumns))]));

    public bool NeedsFinerRuns(SolverRuns[] solvers) =>
        Chosen.Any(one => one.NeedsFinerRuns(CombineSolvers(one, solvers)));

    private static ColumnValues CombineSolvers(Measurement one, SolverRuns[] solvers) =>
        one.CombineSolvers([
            .. solvers.Select(runs =>
                runs with
                {
                    Fine = one.Among(runs.Fine),
                    Coarser = [.. runs.Coarser.Select(one.Among)],
                }
            ),
        ]);

    private static void RequireRows(SettingReader keys, double intervals)
    {
        keys.Require(intervals >= 1, SpacingKey, $"{SpacingKey} must be at most t_max");
        keys.Require(
            intervals <= SeriesTimes.MostIntervals,
            SpacingKey,
            Invariant($"t_max / {SpacingKey} is {intervals:N0}, and the limit is {SeriesTimes.MostIntervals:N0}; ")
                + $"raise {SpacingKey}"
        );
    }

    private IEnumerable<Correction> CorrectionsIn(Model model, Family family)
    {
        var isFlow = Settings.Particles == 0;
        if (isFlow && model.Drive is not null)
            yield return new(
                new(1, 4),
                "a driven state could be ok though only the mirror held it, and work had no error"
            );
        else if (isFlow && model.Field > 0)
            yield return MirrorMeter.HeldByMirror(model, Settings.Window);
        if (KeptTimes is not null && (Settings.IsCrossChecked || family.HasPTable))
            yield return new(new(1, 4), "a kept series could lack the swings of m");
        foreach (var correction in Chosen.Select(one => one.CorrectionFor(Settings)).OfType<Correction>())
            yield return correction;
    }

    private PointResult AddTo(PointResult result, Func<Measurement, ColumnValues> valuesOf)
    {
        foreach (var measurement in Chosen)
        {
            var values = valuesOf(measurement);
            result = result
                .With(values)
                .Doubt(measurement.DoubtOn(values))
                .Remark(measurement.RemarkOn(values, Settings));
        }

        return result;
    }
}
