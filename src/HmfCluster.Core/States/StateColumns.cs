using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;

namespace HmfCluster.Core.States;

/// <summary>The columns that describe a quasi-stationary state, whichever method found it.</summary>
internal static class StateColumns
{
    public const string State = "state";
    public const string MNet = "m_net";
    public const string MAbs = "m_abs";
    public const string MAbsError = "m_abs_error";
    public const string M2Net = "m2_net";
    public const string M2Abs = "m2_abs";
    public const string M2AbsError = "m2_abs_error";
    public const string Temperature = "temperature";
    public const string Kurtosis = "kurtosis";

    /// <summary>A start at rest that stays so has no kurtosis, only rounding.</summary>
    private const double Frozen = 1e-12;

    /// <summary>Each is the window's mean of what an observation gives. The kurtosis is then divided by T².</summary>
    public static ImmutableArray<(string Name, Func<Observation, double> Read)> Observed { get; } =
    [(M2Abs, seen => seen.M2), (Temperature, seen => seen.MeanSquareP), (Kurtosis, seen => seen.MeanFourthP)];

    /// <summary>With the states of the standard couplings.</summary>
    public static Quantity StateQuantity { get; } =
        new(State)
        {
            Words = [.. Enum.GetValues<PointState>().Except([PointState.Nematic]).Select(kind => kind.Word())],
        };

    /// <summary>Only a model that follows m₂ has it. The error of m2_abs is its error too.</summary>
    public static Quantity M2NetQuantity { get; } = new(M2Net, ValueRange.ZeroToOne, M2AbsError);

    /// <summary>For a flow it is m_qss, and has the same error.</summary>
    public static Quantity MNetQuantity { get; } = Quantity.MQss with { Name = MNet };

    /// <summary>In the order of a table.</summary>
    public static ImmutableArray<Quantity> QuantitiesIn(Model model) =>
        [
            model.FollowsM2
                ? StateQuantity with
                {
                    Words = StateQuantity.Words.Add(PointState.Nematic.Word()),
                }
                : StateQuantity,
            MNetQuantity,
            new(MAbs, ValueRange.ZeroToOne, MAbsError),
            model.FollowsM2 ? new(M2Abs, ErrorName: M2AbsError) { HasErrorApart = true } : new(M2Abs),
            new(Temperature),
            new(Kurtosis),
        ];

    /// <summary>From the window's means, those of <see cref="Observed"/> in its order.</summary>
    public static ColumnValues FromMeans(double mNet, double mAbs, ReadOnlySpan<double> means)
    {
        var columns = ColumnValues.None.With(MNet, Math.Min(1, mNet)).With(MAbs, Math.Min(1, mAbs));
        for (var i = 0; i < Observed.Length; i++)
        {
            var name = Observed[i].Name;
            columns = columns.With(name, name == Kurtosis ? KurtosisOf(means[i], columns[Temperature]) : means[i]);
        }

        return columns;
    }

    /// <summary>The result of a theory, whose state is stationary. It leaves out what it does not predict.</summary>
    public static PointResult Predicting(
        this PointResult result,
        Model model,
        double temperature,
        double? m2 = null,
        double? meanFourthP = null
    )
    {
        if (result.MQss is not { } m)
            return result;
        var columns = ColumnValues
            .None.With(MNet, m)
            .With(MAbs, m)
            .With(M2Abs, m2 is { } signed ? Math.Abs(signed) : null)
            .With(Temperature, Math.Max(0, temperature))
            .With(Kurtosis, KurtosisOf(meanFourthP, temperature));
        var predicted = result.With(columns).With(M2Net, model.FollowsM2 ? Math.Abs(m2 ?? 0) : null);
        return predicted.WithState(model, Order.InTheory(predicted));
    }

    private static double? KurtosisOf(double? meanFourthP, double? temperature) =>
        temperature > Frozen ? meanFourthP / (temperature * temperature) : null;
}
