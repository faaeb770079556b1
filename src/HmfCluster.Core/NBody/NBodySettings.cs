using HmfCluster.Core.Dynamics;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Measurements;
using HmfCluster.Core.Methods;
using HmfCluster.Core.NBody.Thermal;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Theories;
using static System.FormattableString;

namespace HmfCluster.Core.NBody;

/// <summary>What all realisations of an <c>n-body</c> method share.</summary>
/// <param name="Model">The forces that the particles move in.</param>
/// <param name="Family">The shapes that the particles are drawn from.</param>
/// <param name="Particles">How many there are in each realisation.</param>
/// <param name="RandomSeed">Picks the ensemble.</param>
/// <param name="Window">When |m| is averaged.</param>
/// <param name="Dt">The longest step. Null to choose one that keeps the energy.</param>
/// <param name="FollowUntil">How long to wait for relaxation. Null to stop at the window's end.</param>
/// <param name="RelaxBy">What tells that it has relaxed.</param>
internal sealed record NBodySettings(
    Model Model,
    Family Family,
    int Particles,
    int RandomSeed,
    Timing Window,
    double? Dt,
    double? FollowUntil,
    RelaxationIndicator RelaxBy
)
{
    public const string ParticlesKey = "particles";
    public const int MostParticles = 100_000_000;

    private const double LongestRun = 1e10;

    /// <summary>Of a realisation's state, so that it fits in a save.</summary>
    private const double MostBytes = 1e9;

    public MeasurementSet Measurements { get; init; } = MeasurementSet.None;

    /// <summary>The user's own particles, which take the place of the family.</summary>
    public Sample? Sample { get; init; }

    /// <summary>When a realisation ends at the latest.</summary>
    public double End => FollowUntil ?? Window.TMax;

    public static NBodySettings Read(SettingReader keys)
    {
        var (family, model) = Family.ReadWithModel(keys);
        var particles = keys.Whole(Key.Whole(ParticlesKey, 10_000, 2, MostParticles));
        var randomSeed = keys.Whole(Key.Whole("random_seed", 1, 0, int.MaxValue));
        var window = Timing.ReadWindow(keys, dt: 1, LongestRun);
        model = model.WithDrive(keys, window);
        if (RealisationState.StretchesIn(window) > 1)
            keys.Note(EnsembleColumns.WanderingCluster);

        var dt = keys.OptionalNumber(Keys.Dt);
        var followUntil = keys.OptionalNumber(Key.Number(Lifetime.UntilKey, fallback: null, 0, LongestRun));
        keys.Require(
            followUntil is null || model.WholeField.IsSteady,
            Lifetime.UntilKey,
            "follow_until needs a constant drive, as no other has an equilibrium to relax to"
        );
        if (!keys.Faulty("t_max"))
        {
            var earliest = window.TMax + Lifetime.Block;
            keys.Require(
                !(followUntil < earliest),
                Lifetime.UntilKey,
                Invariant($"follow_until ({followUntil}) must be at least {earliest}: ")
                    + Invariant($"one block of {Lifetime.Block} after t_max")
            );
        }

        var relaxBy = RelaxationIndicator.Read(keys);
        var measurements = MeasurementSet.Read(keys, family, model, window, particles);
        if (model.FollowsM2)
            measurements = measurements with { Chosen = [LastingM2.In(window), .. measurements.Chosen] };
        var settings = new NBodySettings(
            measurements.Watching(model),
            family,
            particles,
            randomSeed,
            window,
            dt,
            followUntil,
            relaxBy
        )
        {
            Measurements = measurements,
        };
        settings.NoteCorrections(keys);
        var bytes = Realisation.StateBytes(settings);
        keys.Require(
            bytes <= MostBytes,
            ParticlesKey,
            Invariant(
                $"with these measurements, {ParticlesKey} may be at most about {MostBytes / bytes * particles:0.0e0}"
            )
        );
        return settings;
    }

    /// <summary>One realisation, of these particles.</summary>
    public NBodySettings Of(Sample sample) =>
        this with
        {
            Sample = sample,
            Particles = sample.Count,
            Measurements = Measurements with { Settings = Measurements.Settings with { Particles = sample.Count } },
        };

    /// <summary>What its indicator reads once a realisation has relaxed.</summary>
    public double EquilibriumAt(GridPoint point)
    {
        // Without a field the particles keep their common motion, whose energy never becomes heat.
        var ofMotion = Model.IsIsotropic ? Sample?.MeanP * Sample?.MeanP / 2 ?? 0 : 0;
        return RelaxBy.InEquilibrium(Model.Quenched, EnergyAfterQuench(point) - ofMotion);
    }

    /// <summary>What the limit on the energy's drift is multiplied by.</summary>
    public double EnergyScaleAt(GridPoint point) => Model.EnergyScale(EnergyAfterQuench(point));

    /// <summary>Own particles are used as they are, and a thermal sample has its own fluctuations.</summary>
    public string? ChangeOfStart(GridPoint point) =>
        Sample is null && !Family.IsThermal ? Seeds.RaisedM(point.M0) : null;

    /// <summary>Null if the family has no start at this point.</summary>
    public IParticleStart? StartAt(GridPoint point, int realisation = 1, CancellationToken cancellation = default)
    {
        if (Sample is not null)
            return Sample.In(Model, Window);
        return Family.At(point, Model) is { } start
            ? new RandomStart(start, (double)point.Energy, RandomFor(point, realisation), cancellation)
            {
                IsThermal = Family.IsThermal,
            }
            : null;
    }

    /// <summary>
    /// Large realisations use the threads themselves, one after another, so that only one takes memory.
    /// </summary>
    public Threads ThreadsAcrossRealisations(Threads threads) =>
        Particles < NBody.Particles.FewestForThreads ? threads : LongRuns.OnThisThread;

    /// <summary>
    /// Each number of particles has samples of its own, so that the points of a curve against it are independent.
    /// </summary>
    public RandomStream RandomFor(GridPoint point, int realisation)
    {
        const decimal Whole = 1e12m;
        long[] labels =
        [
            RandomSeed,
            Family.IsThermal ? 0 : (long)(point.M0 * Whole),
            (long)(point.Energy * Whole),
            Particles,
            realisation,
        ];
        return labels.Aggregate(default(RandomStream), (stream, label) => stream.Branch(label));
    }

    /// <summary>A user's own particles may point in any direction.</summary>
    private double EnergyAfterQuench(GridPoint point) =>
        Model.Drive is null
            ? (double)point.Energy
            : Model.AfterQuench((double)point.Energy, Sample?.Mx ?? (double)Family.Placed(point, Model).M0);

    private void NoteCorrections(SettingReader keys)
    {
        if (Family.IsThermal)
            keys.Note(ThermalAngles.IndependentDraws);
        else if (FollowUntil is not null && Model.FollowsM2)
            keys.Note(
                EquilibriumSolver.MissedPhase(point =>
                    new TwoHarmonicGas(Model.Quenched.Upright, EnergyAfterQuench(point)).NeedsColdSearch()
                )
            );
        if (Model.Drive is not { } drive)
            return;
        var opposesField = Model.WholeField.Largest < Model.Field + drive.Peak;
        if (opposesField || Model.FollowsM2 || (FollowUntil is not null && drive.Amplitude < 0))
            keys.Note(new(new(1, 4), "lifetimes, steps and limits did not take a drive as a field of either sign"));
    }
}
