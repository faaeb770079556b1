namespace HmfCluster.Core.Tracing;

/// <summary>The history of one point.</summary>
/// <param name="Result">Exactly what solving the point gives.</param>
/// <param name="Series">
/// Columns of equal length: t, m, then conserved quantities and others. Empty for a method without dynamics.
/// </param>
/// <param name="Window">The times over which m is averaged, for methods that average.</param>
/// <param name="Snapshots">Phase space at a few times, for methods that have a distribution.</param>
internal sealed record PointTrace(
    PointResult Result,
    ImmutableArray<Column> Series,
    (double From, double To)? Window,
    ImmutableArray<Snapshot> Snapshots
)
{
    /// <summary>Only a finite system has them. Its rows are not evenly spaced, but grow with t.</summary>
    public Limits? Limits { get; init; }

    /// <summary>The window's mean distribution, or the one that a theory predicts. It has no time.</summary>
    public Snapshot? State { get; init; }

    /// <summary>The highest angular frequency that m may swing at, which the series' rows may miss.</summary>
    public double? FastestLine { get; init; }

    /// <summary>What each theory that applies predicts for <see cref="State"/>.</summary>
    public ImmutableArray<(string Method, Snapshot State)> Theories { get; init; } = [];

    /// <summary>θ and p of a finite system's first realisation, at t_max.</summary>
    public (ImmutableArray<float> Theta, ImmutableArray<float> P)? Particles { get; init; }

    /// <summary>Their speed as a whole.</summary>
    public double? MeanP => Particles?.P.Average();

    public static PointTrace Only(PointResult result) => new(result, [], null, []);
}

/// <summary>What a finite system tends to: for infinitely many particles, and after an infinite time.</summary>
internal sealed record Limits(PointResult Vlasov, double Equilibrium);

internal sealed record Column(string Name, ImmutableArray<double> Values, bool Conserved = false)
{
    /// <summary>The name of a second solver's m, where a method has two.</summary>
    public const string MarkersM = "m_markers";

    /// <summary>The name of the standard deviation of m across an ensemble.</summary>
    public const string Spread = "m_spread";

    /// <summary>The name of ⟨cos 2θ⟩, or on the whole plane of |⟨exp 2iθ⟩|.</summary>
    public const string M2 = "m2";

    // The names of the components of m, in a finite system's first realisation.
    public const string Mx = "mx";
    public const string My = "my";
}

/// <summary>
/// f(θ, p) over the whole plane at one time, and the distributions of θ, p and the particle energy p²/2 − (m + field)
/// cos θ.
/// </summary>
/// <param name="Time">When it was taken. NaN for a mean or a prediction.</param>
/// <param name="Theta">The distribution of θ. Its centres are the columns of the density.</param>
/// <param name="P">The distribution of p. Its centres are the rows of the density.</param>
/// <param name="Energy">The distribution of the particle energy.</param>
/// <param name="Density">f, row by row from the lowest p: index = row × (θ bins) + column. It integrates to 1.</param>
internal sealed record Snapshot(
    double Time,
    Histogram Theta,
    Histogram P,
    Histogram Energy,
    ImmutableArray<double> Density
)
{
    /// <summary>
    /// f(e): the mean of f over the orbits in each of <see cref="Energy"/>'s bins. Unlike that density, it is not
    /// weighted by how much room the orbits take.
    /// </summary>
    public ImmutableArray<double> FOfEnergy { get; init; } = [];

    /// <summary>⟨cos θ⟩.</summary>
    public double M =>
        Math.Tau * Theta.Centres.Zip(Theta.Density, (theta, density) => Math.Cos(theta) * density).Average();
}

/// <summary>A probability density on equal bins, by ascending centre.</summary>
internal sealed record Histogram(ImmutableArray<double> Centres, ImmutableArray<double> Density)
{
    /// <summary>From the mass of each bin, of which the first begins at <paramref name="low"/>.</summary>
    public static Histogram FromMasses(IEnumerable<double> masses, double low, double width)
    {
        ImmutableArray<double> density = [.. masses.Select(mass => mass / width)];
        return new([.. density.Select((_, bin) => low + (bin + 0.5) * width)], density);
    }
}
