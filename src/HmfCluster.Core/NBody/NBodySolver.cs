using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Measurements;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;
using HmfCluster.Core.Vlasov;
using static HmfCluster.Core.Methods.MethodDefinition;

namespace HmfCluster.Core.NBody;

/// <summary>The method <c>n-body</c>: an ensemble of finite systems. A sweep runs each realisation by itself.</summary>
internal sealed class NBodySolver(NBodySettings settings, int size) : IEnsembleSolver
{
    public const int MostRealisations = 100_000;

    private static readonly ImmutableArray<string> Averaged =
    [
        StateColumns.MNet,
        StateColumns.MAbs,
        .. StateColumns.Observed.Select(column => column.Name),
    ];

    public static MethodKind Kind { get; } =
        new("n-body", 3, MethodRole.Simulation, Configure)
        {
            Quantities = [Lifetime.Quantity],
            OwnErrors = [StateColumns.MNet, DriveMeter.MMean],
            Corrections = [EnsembleColumns.SmallCluster],
        };

    public Model Model => settings.Model;

    Family ISolver.Family => settings.Family;

    public MeasurementSet Measurements => settings.Measurements;

    public long ScratchBytes => Member(1).ScratchBytes;

    public double RelativeCost => Member(1).RelativeCost;

    /// <summary>An ensemble's state needs its realisations, so <see cref="Gather"/> has judged it.</summary>
    public ImmutableArray<Order> OrdersOf(PointResult result) => [];

    public string? ChangeOfStart(GridPoint point) => settings.ChangeOfStart(point);

    public PointResult Solve(GridPoint point, CancellationToken cancellation) =>
        SolveOn(LongRuns.OnThisThread, point, cancellation);

    public PointResult SolveOn(Threads threads, GridPoint point, CancellationToken cancellation)
    {
        var results = new PointResult[size];
        settings.ThreadsAcrossRealisations(threads)(size, i =>
            results[i] = Member(i + 1).SolveOn(threads, point, cancellation)
        );
        return Gather(point, results);
    }

    public PointTrace Trace(GridPoint point, TraceRequest request, CancellationToken cancellation) =>
        new EnsembleTrace(settings, point, request, cancellation).Of([.. Enumerable.Range(1, size)], gather: results =>
            Gather(point, results)
        );

    /// <summary>One realisation, of these particles.</summary>
    public NBodySolver From(Sample sample) => new(settings.Of(sample), size: 1);

    public PointResult Gather(GridPoint point, IReadOnlyList<PointResult> realisations)
    {
        // A mean of the rest would be biased. A failure goes first, as it can be mended.
        if (realisations.Where(one => one.MQss is null).MaxBy(one => one.Status) is { } valueless)
            return valueless;

        double[] values = [.. realisations.Select(one => one.MQss ?? 0)];
        var error = EnsembleColumns.StandardError(values);
        var deviation = Math.Sqrt(realisations.Average(one => one.MStd * one.MStd ?? 0));
        var means = ColumnValues.MeanOf(realisations.Select(one => one.FurtherColumns)).Entries;
        var result = PointResult
            .Ok(values.Average(), deviation, error, realisations.Max(one => one.EnergyDrift))
            .With(ColumnValues.FromEntries(means.Where(mean => Averaged.Contains(mean.Column))))
            .Doubt(DoubtOf(realisations, settings.EnergyScaleAt(point)))
            .Doubt(ErrorEstimate.Doubt(error, "raise realisations"))
            .Remark(error is null ? "no error estimate from one realisation" : null);
        var measured = settings.Measurements.AddOfEnsemble(result, realisations);
        return EnsembleColumns.AddTo(measured, realisations, settings, point);
    }

    private static ISolver Configure(SettingReader keys)
    {
        var settings = NBodySettings.Read(keys);
        var member = Key.Whole(RealisationKey, 1, 1, MostRealisations);
        keys.Offer(member with { Default = null });
        if (!keys.Has(RealisationKey))
            return new NBodySolver(settings, keys.Whole(Key.Whole(RealisationsKey, 8, 1, MostRealisations)));

        keys.Refuse(
            RealisationsKey,
            $"give {RealisationsKey} for an ensemble, or {RealisationKey} for one of its members"
        );
        return new RealisationSolver(settings, keys.Whole(member));
    }

    private static string? DoubtOf(IReadOnlyList<PointResult> realisations, double energyScale)
    {
        var doubtful = realisations.Where(one => one.Status == PointStatus.Doubtful).Select(Drift.StoredIn).ToList();
        if (doubtful.Count == 0)
            return null;

        // A result of release 1.1 has not kept its drift of momentum.
        var worst = new Drift(doubtful.Max(drift => drift.Energy), doubtful.Max(drift => drift.Momentum));
        var why = worst.Doubt(energyScale) ?? "the momentum drifted";
        return $"in {doubtful.Count} of {realisations.Count} realisations {why}";
    }

    private RealisationSolver Member(int number) => new(settings, number);
}
