using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Methods;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Measurements;

/// <summary>Something that a run may be asked to measure beside m. It never changes the motion.</summary>
/// <param name="Name">As the key <c>measure</c> lists it.</param>
/// <param name="Quantities">Its columns, which come after all others.</param>
/// <param name="Begin">Gives the meter of one run.</param>
internal sealed record Measurement(string Name, ImmutableArray<Quantity> Quantities, Func<MeterSettings, IMeter> Begin)
{
    /// <summary>Whether only <c>n-body</c> has it.</summary>
    public bool NeedsParticles { get; init; }

    /// <summary>Whether it follows the swings of m, so that no step may be too long for them.</summary>
    public bool NeedsShortSteps { get; init; }

    /// <summary>What a release has corrected in it. Only the methods that measure it get a new version.</summary>
    public Func<MeterSettings, Correction?> CorrectionFor { get; init; } = _ => null;

    /// <summary>Values that are stored with a result, but are no column of any table.</summary>
    public ImmutableArray<string> Hidden { get; init; } = [];

    /// <summary>What the runs of a Vlasov method found together.</summary>
    public Func<IReadOnlyList<SolverRuns>, ColumnValues> CombineSolvers { get; init; } =
        solvers => ColumnValues.MeanOf(solvers.Select(solver => solver.Fine));

    /// <summary>Whether <c>vlasov</c> should refine further, given what its solvers found together.</summary>
    public Func<ColumnValues, bool> NeedsFinerRuns { get; init; } = _ => false;

    /// <summary>What the realisations of an ensemble found together.</summary>
    public Func<IReadOnlyList<ColumnValues>, ColumnValues> CombineRealisations { get; init; } = ColumnValues.MeanOf;

    /// <summary>What a user should know about these values, if anything.</summary>
    public Func<ColumnValues, MeterSettings, string?> RemarkOn { get; init; } = (_, _) => null;

    /// <summary>Why these values cast doubt on the whole result, if they do.</summary>
    public Func<ColumnValues, string?> DoubtOn { get; init; } = _ => null;

    /// <summary>Its own among the values of a run.</summary>
    public ColumnValues Among(ColumnValues values) =>
        Quantities
            .SelectMany(quantity => (string?[])[quantity.Name, quantity.ErrorName])
            .OfType<string>()
            .Concat(Hidden)
            .Aggregate(ColumnValues.None with { Series = Name == SeriesMeter.Name ? values.Series : [] }, (own, name) =>
                own.With(name, values[name])
            );
}

/// <summary>What the meters found in one solver's runs. In <c>vlasov</c>, the markers come first.</summary>
/// <param name="Fine">In the run that gives the result.</param>
/// <param name="Coarser">In those that check it, if any do.</param>
internal sealed record SolverRuns(ColumnValues Fine, ImmutableArray<ColumnValues> Coarser)
{
    /// <summary>Whether the row's m_std is nearer to its own than to the other solver's.</summary>
    public bool HasSwingOfRow { get; init; }
}

/// <summary>What a meter knows before its run starts.</summary>
/// <param name="Window">When the run is averaged, and so when it ends.</param>
/// <param name="SeriesEvery">The time between two rows of an even series.</param>
/// <param name="Particles">N. 0 for a flow.</param>
internal sealed record MeterSettings(Timing Window, double SeriesEvery = Series.Interval, int Particles = 0)
{
    /// <summary>0 unless a periodic drive acts in the window.</summary>
    public double DriveFrequency { get; init; }

    /// <summary>Whether no field holds the state in the window, so that particles may turn as a whole.</summary>
    public bool IsFreeToTurn { get; init; }

    /// <summary>See <see cref="Physics.Model.SpeedOfCouplings"/>.</summary>
    public double SpeedOfCouplings { get; init; } = 1;

    /// <summary>Whether a second solver checks what the meter finds.</summary>
    public bool IsCrossChecked { get; init; }

    public double WindowLength => Window.TMax - Window.AverageFrom;

    /// <summary>Whether a step that ends at this time is the window's last, or later.</summary>
    public bool IsOver(double time) => time >= Window.TMax * (1 - 1e-14);
}

/// <summary>One measurement of one run. Making one must cost nothing, so it allocates large arrays later.</summary>
internal interface IMeter : IWatcher<IRunView>
{
    /// <summary>What it has worked out so far. A save holds these numbers.</summary>
    double[] Sums { get; }

    /// <summary>How much it remembers beside its sums.</summary>
    long FurtherBytes => 0;

    /// <summary>Its columns, once the window is over.</summary>
    ColumnValues Columns();

    /// <summary>What it adds to a row of the series.</summary>
    IEnumerable<Reading> Readings(IRunView run) => [];

    /// <summary>Hands out its further bytes, to be saved or to be filled from a save.</summary>
    void WithFurtherBytes(IRunView run, Action<Span<byte>> use) { }
}

/// <summary>What a meter can see of a flow, or of particles.</summary>
internal interface IRunView
{
    Magnetisation Magnetisation { get; }

    /// <summary>⟨cos 2θ⟩ and ⟨sin 2θ⟩. Only a model that follows m₂ measures them at every step.</summary>
    Magnetisation Magnetisation2 { get; }

    /// <summary>How many points stand for f on the whole plane. Null for a grid, which has no noise.</summary>
    int? SampleSize { get; }

    /// <summary>With what the drive adds now.</summary>
    double Field { get; }

    /// <summary>All zero if there is no drive.</summary>
    Driver Drive { get; }

    /// <summary>The mean of a function of θ and p. It costs far more than a step.</summary>
    double Mean(Func<double, double, double> of);
}
