using HmfCluster.Core.Methods;
using HmfCluster.Core.States;
using HmfCluster.Core.Vlasov;
using MathNet.Numerics.Statistics;

namespace HmfCluster.Core.NBody;

/// <summary>
/// What one or more realisations say beyond their means: the state, the direction of m, and the lifetime.
/// </summary>
internal static class EnsembleColumns
{
    // These two are stored with a realisation, but are no column of any table.
    public const string MeanMx = "mx";

    /// <summary>The same as m_net, but for long windows of release 1.2, whose state was judged on this alone.</summary>
    public const string Lasting = "m_lasting";

    /// <summary>
    /// What noise may add to |m|, times √N. A homogeneous waterbag at ε = 0.19 has 2, and free particles 0.9.
    /// </summary>
    public const double MostNoise = 3;

    /// <summary>The deviation of |m| is about half its mean for noise, and for a swing through 0.</summary>
    private const double SteadyShare = 0.35;

    /// <summary>The momenta are scaled by the sample's m, whose single precision leaves about 4e-8 in ⟨p²⟩.</summary>
    private const double LowestTemperature = 1e-5;

    private const string TooCold =
        "temperature and kurtosis are rough, as rounding shows in so cold a sample: use vlasov";

    /// <summary>Each realisation has kept the right value beside the wrong one.</summary>
    public static Correction WanderingCluster { get; } =
        new(new(1, 3), "m_net was too small where a cluster wandered")
        {
            Mend = (_, result) =>
                result.Replacing(StateColumns.MNet, result.Column(Lasting) is { } m ? Math.Min(1, m) : null),
            KeepsSaves = true,
        };

    /// <summary>A state is judged anew whenever it is read, so nothing needs solving.</summary>
    public static Correction SmallCluster { get; } =
        new(new(1, 4), "a small, wandering cluster could be called oscillating")
        {
            Mend = (_, result) => result,
            KeepsSaves = true,
        };

    public static PointResult AddTo(
        PointResult result,
        IReadOnlyList<PointResult> realisations,
        NBodySettings settings,
        GridPoint point
    )
    {
        SizeOfM SizeOf(string column) => MeanOf(column, realisations, settings);

        var start = settings.StartAt(point);
        var errorOfM2 = settings.Model.FollowsM2
            ? new[] { SizeOf(StateColumns.M2Net).Error, SizeOf(StateColumns.M2Abs).Error }.Max()
            : null;

        // Results of release 1.1 have no state.
        if (result.Column(StateColumns.MAbs) is not null)
            result = result
                .With(StateColumns.MAbsError, result.Error)
                .With(Quantity.ErrorNameOf(StateColumns.MNet), SizeOf(Lasting).Error)
                .With(StateColumns.M2AbsError, errorOfM2)
                .Doubt(ErrorEstimate.Doubt(errorOfM2, "raise realisations, for m2"))
                .WithState(settings.Model, OrdersOf(result, realisations, settings));

        var noiseOfMean = MostNoise / Math.Sqrt(settings.Particles) / Math.Sqrt(realisations.Count);
        var noted = result
            .Remark(settings.Model.ReversalRemark(SizeOf(MeanMx).Value, noiseOfMean))
            .Remark(start?.Steps.RemarkOn(settings.Dt))
            .Remark(start?.Remark)
            .Remark(settings.Measurements.RemarkOnSpacing(start?.Steps.FastestLine ?? 0))
            .Remark(result.Column(StateColumns.Temperature) is > 0 and < LowestTemperature ? TooCold : null);
        return Lifetime.AddTo(noted, realisations, settings, point);
    }

    /// <summary>What decides the state of the result that sums up these realisations.</summary>
    public static ImmutableArray<Order> OrdersOf(
        PointResult result,
        IReadOnlyList<PointResult> realisations,
        NBodySettings settings
    )
    {
        SizeOfM SizeOf(string column) => MeanOf(column, realisations, settings);

        if (result.Column(StateColumns.MAbs) is null)
            return [];

        // An m that never comes near 0 is a cluster, however much of m_net its wandering has cancelled.
        var size = SizeOf(StateColumns.MAbs);
        var m = new Order(result.MStd < SteadyShare * size.Value ? size : SizeOf(Lasting), size);
        if (!settings.Model.FollowsM2)
            return [m];
        return [m, AllowingForWander(new(SizeOf(StateColumns.M2Net), SizeOf(StateColumns.M2Abs)))];
    }

    /// <summary>The mean of each of these columns, and its standard error.</summary>
    public static ColumnValues MeansWithErrors(IReadOnlyList<ColumnValues> runs, params string[] columns)
    {
        var found = ColumnValues.None;
        foreach (var column in columns)
        {
            double[] values = [.. runs.Select(run => run[column]).OfType<double>()];
            found = found
                .With(column, values.DefaultIfEmpty(double.NaN).Average())
                .With(Quantity.ErrorNameOf(column), StandardError(values));
        }

        return found;
    }

    /// <summary>Null for one value.</summary>
    public static double? StandardError(double[] values) =>
        values.Length > 1 ? values.StandardDeviation() / Math.Sqrt(values.Length) : null;

    private static SizeOfM MeanOf(string column, IReadOnlyList<PointResult> realisations, NBodySettings settings)
    {
        double[] values = [.. realisations.Select(one => one.Column(column) ?? 0)];
        var mean = values.Average();

        // A tight cluster has little room to fluctuate.
        var noise = MostNoise / Math.Sqrt(settings.Particles) * (1 - mean * mean);
        return new(mean, StandardError(values), noise);
    }

    /// <summary>A small pair of clusters wanders too. Where that may hide m₂, the state is undecided.</summary>
    private static Order AllowingForWander(Order m2)
    {
        var hidden = Math.Min(m2.Size.Value - m2.Lasting.Value, m2.Lasting.Noise);
        return m2 with { Lasting = m2.Lasting with { Error = Math.Max(m2.Lasting.Error ?? 0, hidden / 2) } };
    }
}
