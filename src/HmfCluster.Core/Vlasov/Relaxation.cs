using static System.FormattableString;

namespace HmfCluster.Core.Vlasov;

/// <summary>The outcome of one run at one resolution.</summary>
/// <param name="Mean">The window's mean of m, with its sign.</param>
/// <param name="MStd">The standard deviation of m in the window.</param>
/// <param name="Trend">The <see cref="WindowAverage.Trend"/> of |m|.</param>
/// <param name="CosineSpread">
/// The standard deviation of cos θ at the end, which sets the noise of a finite sample.
/// </param>
/// <param name="EnergyDrift">How far the energy moved.</param>
/// <param name="MassDrift">How far the mass moved.</param>
/// <param name="History">See <see cref="Vlasov.History"/>.</param>
internal sealed record Relaxation(
    double Mean,
    double MStd,
    double Trend,
    double CosineSpread,
    double EnergyDrift,
    double MassDrift,
    ImmutableArray<double> History
)
{
    /// <summary>The paper's grid spacing: a run that drifts further describes another point of the diagram.</summary>
    private const double EnergyDriftAllowed = 0.005;

    public double MQss => Math.Min(1, Math.Abs(Mean));

    public static Relaxation Of(WindowAverage window, History history, Observation initial, Observation final) =>
        new(
            Mean: window.Mean,
            MStd: window.Deviation,
            Trend: Math.CopySign(1, window.Mean) * window.Trend,
            CosineSpread: Math.Sqrt(Math.Max(0, 1 - final.SineSquared - final.M * final.M)),
            EnergyDrift: Math.Abs(final.Energy - initial.Energy),
            MassDrift: Math.Abs(final.Mass - initial.Mass),
            History: history.Values
        );

    /// <summary>Why a run with this drift is doubtful, if it is.</summary>
    public static string? DriftDoubt(double drift, string fix) =>
        drift > EnergyDriftAllowed ? Invariant($"under-resolved: the energy drifted by {drift:G2}; {fix}") : null;

    public PointResult ToResult(Model model, double? error) =>
        PointResult
            .Of(MQss, MStd, error, EnergyDrift)
            .Doubt(DriftDoubt(EnergyDrift, "shorten dt or raise the resolution"))
            .Remark(model.ReversalRemark(Mean, uncertainty: error ?? MStd));
}
