using HmfCluster.Core.States;

namespace HmfCluster.Core.Vlasov;

/// <summary>What one order parameter, m or m₂, did in one run.</summary>
/// <param name="Mean">Its mean in the window, with its sign.</param>
/// <param name="Deviation">Its standard deviation there.</param>
/// <param name="Trend">The <see cref="Average.Trend"/> of its size.</param>
/// <param name="MeanSize">The mean of its size.</param>
/// <param name="History">Its size through the whole run, without its oscillations.</param>
internal sealed record Course(
    double Mean,
    double Deviation,
    double Trend,
    double MeanSize,
    ImmutableArray<double> History
)
{
    /// <summary>A driven run reports the sign.</summary>
    public bool KeepsSign { get; init; }

    public double Net => Math.Min(1, Math.Abs(Mean));

    /// <summary>What two runs must agree on.</summary>
    public double Compared => KeepsSign ? Mean : Net;

    public static Course From(WindowMeans window, History history) =>
        new(
            window.Mx.Mean,
            window.Mx.Deviation,
            Trend: Math.CopySign(1, window.Mx.Mean) * window.Mx.Trend,
            MeanSize: Math.Min(1, window.Size.Mean),
            history.Values
        );

    /// <summary>Over the whole history, which chance seldom fakes as it can the window's mean.</summary>
    public double DistanceOnTheWay(Course other) =>
        ErrorEstimate.FromDifferences(History.Zip(other.History, (a, b) => a - b).DefaultIfEmpty());
}
