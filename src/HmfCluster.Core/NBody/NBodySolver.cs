using HmfCluster.Core.Methods;
using HmfCluster.Core.Tracing;
using HmfCluster.Core.Vlasov;
using MathNet.Numerics.Statistics;
using static HmfCluster.Core.Methods.MethodDefinition;

namespace HmfCluster.Core.NBody;

/// <summary>The method <c>n-body</c>: an ensemble of finite systems. A sweep runs each realisation by itself.</summary>
internal sealed class NBodySolver(NBodySettings settings, int size) : IEnsembleSolver
{
    public const int MostRealisations = 100_000;

    /// <summary>A realisation's mean of m along the field. It is stored, but is no column of any table.</summary>
    public const string MeanMx = "mx";

    public static MethodKind Kind { get; } =
        new("n-body", 2, MethodRole.Simulation, Configure) { Quantities = [Lifetime.Quantity] };

    public Model Model => settings.Model;

    public long ScratchBytes => Realisations.First().ScratchBytes;

    public double RelativeCost => Realisations.First().RelativeCost;

    private IEnumerable<RealisationSolver> Realisations =>
        Enumerable.Range(1, size).Select(number => new RealisationSolver(settings, number));

    public PointResult Solve(GridPoint point, CancellationToken cancellation) =>
        Gather(point, [.. Realisations.Select(one => one.Solve(point, cancellation))]);

    public PointTrace Trace(GridPoint point, CancellationToken cancellation)
    {
        var solved = Realisations.Select(one => (Solver: one, Result: one.Solve(point, cancellation))).ToList();
        var result = Gather(point, solved.ConvertAll(one => one.Result));
        return EnsembleTrace.Of(settings, point, result, solved, cancellation);
    }

    public PointResult Gather(GridPoint point, IReadOnlyList<PointResult> realisations)
    {
        // A mean of the rest would be biased. A failure goes first, as it can be mended.
        if (realisations.Where(one => one.MQss is null).MaxBy(one => one.Status) is { } valueless)
            return valueless;

        double[] values = [.. realisations.Select(one => one.MQss ?? 0)];
        double? error = size > 1 ? values.StandardDeviation() / Math.Sqrt(size) : null;
        var deviation = Math.Sqrt(realisations.Average(one => one.MStd * one.MStd ?? 0));
        var result = PointResult
            .Of(values.Average(), deviation, error, realisations.Max(one => one.EnergyDrift))
            .Doubt(DoubtOf(realisations))
            .Doubt(ErrorEstimate.Doubt(error, "raise realisations"));
        return WithFindings(result, realisations, settings, point);
    }

    /// <summary>Adds what these realisations say beyond |m|: its direction, and the lifetime.</summary>
    public static PointResult WithFindings(
        PointResult result,
        IReadOnlyList<PointResult> realisations,
        NBodySettings settings,
        GridPoint point
    )
    {
        var alongField = realisations.Average(one => one.Column(MeanMx) ?? 0);
        var uncertainty = 3 / Math.Sqrt((double)settings.Particles * realisations.Count);
        var limits = settings.Family.At(point, settings.Model) is { } start ? StepLimits.Of(start) : null;
        var remarked = result
            .Remark(settings.Model.ReversalRemark(alongField, uncertainty))
            .Remark(limits?.RemarkOn(settings.Dt));
        return Lifetime.AddTo(remarked, realisations, settings, point);
    }

    private static ISolver Configure(SettingReader keys)
    {
        var settings = NBodySettings.Read(keys);
        if (!keys.Has(RealisationKey))
            return new NBodySolver(settings, keys.Integer(RealisationsKey, 8, 1, MostRealisations));

        keys.RefuseUnlessZero(
            RealisationsKey,
            $"give {RealisationsKey} for an ensemble, or {RealisationKey} for one of its members"
        );
        return new RealisationSolver(settings, keys.Integer(RealisationKey, 1, 1, MostRealisations));
    }

    /// <summary>A realisation's note starts with its doubt, and may go on about its own lifetime.</summary>
    private static string? DoubtOf(IReadOnlyList<PointResult> realisations)
    {
        var doubtful = realisations.Where(one => one.Status == PointStatus.Doubtful).ToList();
        return doubtful.MaxBy(one => one.EnergyDrift) is { } worst
            ? $"in {doubtful.Count} of {realisations.Count} realisations {worst.Note.Split(';')[0]}"
            : null;
    }
}
