using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using static System.FormattableString;

namespace HmfCluster.Core.Vlasov;

/// <summary>The outcome of one run of a flow, at one resolution.</summary>
/// <param name="Orders">That of m, and then of m₂ if the model follows it. Every check serves each of them.</param>
/// <param name="CosineSpread">
/// The standard deviation of cos θ at the end, which sets the noise of a finite sample.
/// </param>
/// <param name="EnergyDrift">How far the energy moved.</param>
/// <param name="MassDrift">How far the mass moved.</param>
/// <param name="State">The numbers of the state's columns.</param>
internal sealed record FlowRun(
    ImmutableArray<Course> Orders,
    double CosineSpread,
    double EnergyDrift,
    double MassDrift,
    ColumnValues State
)
{
    /// <summary>The paper's grid spacing: a run that drifts further describes another point of the diagram.</summary>
    private const double EnergyDriftAllowed = 0.005;

    /// <summary>False for a grid on which the start covers only a few cells.</summary>
    public bool ResolvesStart { get; init; } = true;

    /// <summary>What its meters found.</summary>
    public ColumnValues Measured { get; init; } = ColumnValues.None;

    /// <summary>The energy drift that makes it doubtful.</summary>
    public double DriftAllowed { get; private init; } = EnergyDriftAllowed;

    public Course M => Orders[0];

    public double MQss => M.Net;

    public double MStd => M.Deviation;

    public static FlowRun From(
        Model model,
        ImmutableArray<Course> orders,
        WindowMeans window,
        Observation initial,
        Observation final
    ) =>
        new(
            [.. orders.Select(order => order with { KeepsSign = model.Drive is not null })],
            CosineSpread: Math.Sqrt(Math.Max(0, (1 + final.Cos2Theta) / 2 - final.M.X * final.M.X)),
            EnergyDrift: Math.Abs(model.Energy(final) - model.Energy(initial)),
            MassDrift: Math.Abs(final.Mass - initial.Mass),
            State: window.Columns(mNet: window.Mean.Size).With(StateColumns.M2Net, orders.ElementAtOrDefault(1)?.Net)
        )
        {
            DriftAllowed =
                EnergyDriftAllowed * model.EnergyScale(model.AfterQuench(model.Energy(initial), initial.M.X)),
        };

    /// <summary>
    /// Adds a state's columns to a result. The error of m_abs is at least that of m_qss, which it is where m keeps its
    /// sign, and at least what its own differences between runs say.
    /// </summary>
    public static PointResult WithState(
        PointResult result,
        Model model,
        ColumnValues state,
        IEnumerable<double> errorsOfSizes
    )
    {
        var filled = errorsOfSizes
            .Zip([StateColumns.MAbsError, StateColumns.M2AbsError])
            .Aggregate(result.With(state), (sum, own) =>
                sum.With(own.Second, result.Error is { } least ? Math.Max(least, own.First) : null)
            );
        return filled.WithState(model, Order.InFlow(filled));
    }

    /// <summary>A value for each of its order parameters, by their places.</summary>
    public IEnumerable<double> ForEachOrder(Func<int, double> value) =>
        Enumerable.Range(0, Orders.Length).Select(value);

    /// <summary>The largest of those values, or NaN if any is.</summary>
    public double Worst(Func<int, double> value) => ForEachOrder(value).Aggregate(Math.Max);

    /// <summary>Why a run of its point with this drift is doubtful, if it is.</summary>
    public string? DriftDoubt(double drift, string fix) =>
        drift > DriftAllowed ? Invariant($"under-resolved: the energy drifted by {drift:G2}; {fix}") : null;

    public PointResult ToResult(Model model, double? error) =>
        PointResult
            .Ok(MQss, MStd, error, EnergyDrift)
            .Doubt(DriftDoubt(EnergyDrift, "shorten dt or raise the resolution"))
            .Remark(model.ReversalRemark(M.Mean, uncertainty: error ?? MStd));
}
