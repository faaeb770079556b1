using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;
using static System.FormattableString;

namespace HmfCluster.Core.Vlasov;

/// <summary>The outcome of one run at one resolution.</summary>
/// <param name="Mean">The window's mean of m, with its sign.</param>
/// <param name="MStd">The standard deviation of m in the window.</param>
/// <param name="Trend">The <see cref="Average.Trend"/> of |m|.</param>
/// <param name="CosineSpread">
/// The standard deviation of cos θ at the end, which sets the noise of a finite sample.
/// </param>
/// <param name="EnergyDrift">How far the energy moved.</param>
/// <param name="MassDrift">How far the mass moved.</param>
/// <param name="History">|m| through the whole run, without its oscillations.</param>
/// <param name="State">The numbers of the state's columns.</param>
internal sealed record Relaxation(
    double Mean,
    double MStd,
    double Trend,
    double CosineSpread,
    double EnergyDrift,
    double MassDrift,
    ImmutableArray<double> History,
    ColumnValues State
)
{
    /// <summary>The paper's grid spacing: a run that drifts further describes another point of the diagram.</summary>
    private const double EnergyDriftAllowed = 0.005;

    /// <summary>False for a grid on which the start covers only a few cells.</summary>
    public bool ResolvesStart { get; init; } = true;

    /// <summary>What its meters found.</summary>
    public ColumnValues Measured { get; init; } = ColumnValues.None;

    /// <summary>
    /// The same run with m₂ in the place of m, so that each check serves both. Null unless it is followed.
    /// </summary>
    public Relaxation? OfM2 { get; private init; }

    /// <summary>The energy drift that makes it doubtful.</summary>
    public double DriftAllowed { get; private init; } = EnergyDriftAllowed;

    public double MQss => Math.Min(1, Math.Abs(Mean));

    /// <summary>What two runs must agree on. A driven run reports the sign of m, so there that counts too.</summary>
    public double Compared => IsDriven ? Mean : MQss;

    private bool IsDriven { get; init; }

    public double MAbs => State[StateColumns.MAbs] ?? double.NaN;

    public static Relaxation Of(
        Model model,
        WindowMeans window,
        History history,
        Observation initial,
        Observation final
    ) =>
        new(
            Mean: window.Mx.Mean,
            MStd: window.Mx.Deviation,
            Trend: Math.CopySign(1, window.Mx.Mean) * window.Mx.Trend,
            CosineSpread: Math.Sqrt(Math.Max(0, (1 + final.Cos2Theta) / 2 - final.M.X * final.M.X)),
            EnergyDrift: Math.Abs(model.Energy(final) - model.Energy(initial)),
            MassDrift: Math.Abs(final.Mass - initial.Mass),
            History: history.Values,
            State: window.Columns(mNet: window.Mean.Size)
        )
        {
            DriftAllowed =
                EnergyDriftAllowed * model.EnergyScale(model.AfterQuench(model.Energy(initial), initial.M.X)),
            IsDriven = model.Drive is not null,
        };

    /// <summary>
    /// Adds a state's columns to a result. The error of m_abs is at least that of m_qss, which it is where m keeps its
    /// sign, and at least what its own differences between runs say.
    /// </summary>
    public static PointResult WithState(PointResult result, Model model, ColumnValues state, double? ofM, double? ofM2)
    {
        double? AtLeastError(double? own) => result.Error is { } error ? Math.Max(error, own ?? 0) : null;
        var filled = result
            .With(state)
            .With(StateColumns.MAbsError, AtLeastError(ofM))
            .With(StateColumns.M2AbsError, state[StateColumns.M2Net] is null ? null : AtLeastError(ofM2));
        return filled.WithState(model, Order.OfFlow(filled));
    }

    /// <summary>Why a run of its point with this drift is doubtful, if it is.</summary>
    public string? DriftDoubt(double drift, string fix) =>
        drift > DriftAllowed ? Invariant($"under-resolved: the energy drifted by {drift:G2}; {fix}") : null;

    public Relaxation With(Relaxation ofM2) =>
        this with
        {
            OfM2 = ofM2,
            State = State.With(StateColumns.M2Net, ofM2.MQss),
        };

    /// <summary>Over the whole course of m, which chance seldom fakes as it can the window's mean.</summary>
    public double DistanceOnTheWay(Relaxation other) =>
        ErrorEstimate.FromDifferences(History.Zip(other.History, (a, b) => a - b).DefaultIfEmpty());

    public PointResult ToResult(Model model, double? error) =>
        PointResult
            .Of(MQss, MStd, error, EnergyDrift)
            .Doubt(DriftDoubt(EnergyDrift, "shorten dt or raise the resolution"))
            .Remark(model.ReversalRemark(Mean, uncertainty: error ?? MStd));
}
