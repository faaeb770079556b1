using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Mathematics;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Theories.Pendula;

/// <summary>
/// The method <c>pendula</c>. It spreads each particle of the start along its orbit in a fixed force b = m + field, and
/// takes the largest m that this reproduces.
/// </summary>
internal sealed class PendulaSolver(Model beforeQuench, Family family) : ISolver
{
    /// <summary>
    /// No shape but the uniform one reaches m0 = 0. This is too small to show beside the response to any field.
    /// </summary>
    private const double SmallestM0 = 1e-9;

    /// <summary>The temperature comes from m, which is good to 1e-12. Below this, its square is too rough.</summary>
    private const double LowestWithKurtosis = 1e-9;

    /// <summary>A temperature that is too high for the point's energy by this share gets a note.</summary>
    private const double NotableExcess = 0.01;

    /// <summary>The trial values of m from the top down, closer near zero.</summary>
    private static readonly ImmutableArray<double> Trials =
    [
        .. Enumerable.Range(1, 64).Select(i => i * i / 4096.0).Reverse(),
    ];

    public static MethodKind Kind { get; } =
        new("pendula", 3, MethodRole.Theory, Configure)
        {
            Corrections = [new(new(1, 3), "the temperature and kurtosis of cold starts were wrong")],
        };

    private readonly Model model = beforeQuench.Quenched;

    public Model Model => beforeQuench;

    public PointResult Solve(GridPoint point, CancellationToken cancellation) =>
        family.At(point, beforeQuench, SmallestM0) is { } start
            ? Predict(start, MagnetisationOf(start))
            : family.Refusal(point, beforeQuench);

    public PointTrace Trace(GridPoint point, TraceRequest request, CancellationToken cancellation)
    {
        if (family.At(point, beforeQuench, SmallestM0) is not { } start)
            return PointTrace.Only(family.Refusal(point, beforeQuench));
        var m = MagnetisationOf(start);
        var result = request.WantsResult ? Predict(start, m) : PointResult.Ok(Math.Abs(m));
        return PointTrace.Only(result) with { State = SpreadAlongOrbits(start, model.Force(m)) };
    }

    private static PendulaSolver Configure(SettingReader keys)
    {
        var family = Family.Read(keys);
        var model = Model.ReadWithField(keys);
        keys.Require(
            model.WholeField.Last >= 0,
            Drive.Key,
            "pendula needs field + drive to be at least 0, as a field against the start turns it; use n-body"
        );
        return new(model, family);
    }

    /// <summary>f between two orbits is the start's mass there, over the area.</summary>
    private static Snapshot SpreadAlongOrbits(Start start, double force)
    {
        const int Angles = 1024;
        const int Orbits = 512;
        var bins = PlaneBins.Finest(start.FastestOfPicture);
        double[] shares = [.. Enumerable.Range(0, Angles).Select(i => (i + 0.5) / Angles)];
        var angles = Array.ConvertAll(shares, start.Theta.Quantile);

        // An orbit is numbered by its top speed.
        var spacing = bins.PMax / Orbits;
        double EnergyOf(int orbit) => Model.ParticleEnergy(theta: 0, orbit * spacing, force);
        double MassWithin(double e) =>
            angles.Average(theta => start.BandAt(theta).MassWithin(start.P, Model.SpeedAt(e, theta, force)));
        double AreaWithin(double e) => shares.Average(share => Model.SpeedAt(e, Math.PI * share, force));

        var within = Enumerable
            .Range(0, Orbits + 1)
            .Select(EnergyOf)
            .Select(e => (Mass: MassWithin(e), Area: AreaWithin(e)))
            .ToList();
        double[] f =
        [
            .. within.Zip(within.Skip(1), (inner, outer) =>
                outer.Area > inner.Area ? (outer.Mass - inner.Mass) / (outer.Area - inner.Area) : 0
            ),
        ];
        return PhasePlane.Stationary(bins, new(force), e =>
            f.ElementAtOrDefault((int)(Model.SpeedAt(e, theta: 0, force) / spacing))
        );
    }

    private double MagnetisationOf(Start start)
    {
        var meanCosine = OrbitTable.MeanCosineOf(start);
        return LargestRoot(trial => meanCosine(model.Force(trial)) - trial);
    }

    private PointResult Predict(Start start, double m)
    {
        var force = model.Force(m);

        // Each particle keeps its e, and p² = 2 (e + force · cos θ).
        var temperature = start.MeanSquareP + 2 * force * (m - start.M0);
        var m2 = OrbitTable.MeanCosineOfDouble(start, force);
        var meanFourthP = temperature > LowestWithKurtosis ? OrbitTable.MeanFourthP(start, force) : (double?)null;

        // The real force changes on the way and does work, which this theory leaves out.
        var drift = Model.EnergyGainedInFixedForce(start.M0, m);
        var isTooHot = 2 * drift > NotableExcess * temperature && temperature > LowestWithKurtosis;
        var result = PointResult
            .Ok(Math.Abs(m), energyDrift: drift)
            .Remark(model.ReversalRemark(m, uncertainty: 0))
            .Remark(
                isTooHot ? "this theory gains energy here, so its temperature is twice energy_drift too high" : null
            )
            .Remark(start.Remark)
            .Predicting(model, temperature, m2, meanFourthP);
        return beforeQuench.WithQuench(result, m, start.M0);
    }

    /// <summary>
    /// In a field there is always a root above m = −field, where the force and so the mean cosine vanish.
    /// </summary>
    private double LargestRoot(Func<double, double> excess)
    {
        var trials = model.IsIsotropic ? Trials : Trials.Add(model.ForceFreeM);
        return trials
            .Zip(trials.Skip(1))
            .Where(bracket => excess(bracket.Second) > 0)
            .Select(bracket => Roots.Between(excess, low: bracket.Second, high: bracket.First))
            .FirstOrDefault(0);
    }
}
