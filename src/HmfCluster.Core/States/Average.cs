namespace HmfCluster.Core.States;

/// <summary>
/// The time average of one quantity over the window. It is kept as changes from the first value, which keeps the digits
/// of a small variance.
/// </summary>
/// <param name="First">The first value.</param>
/// <param name="Change">The mean change.</param>
/// <param name="SquaredChange">The mean of its square.</param>
/// <param name="TimedChange">The mean of the change times the time, which runs from −1 to 1.</param>
internal readonly record struct Average(
    double First,
    double Change = 0,
    double SquaredChange = 0,
    double TimedChange = 0
)
{
    public double Mean => First + Change;

    public double Deviation => Math.Sqrt(Math.Max(0, SquaredChange - Change * Change));

    /// <summary>The slope across the window, scaled so that noise moves it as much as it moves the mean.</summary>
    public double Trend => Math.Sqrt(3) * TimedChange;

    public Average Add(double value, double weight, double time) =>
        new(
            First,
            Change + weight * (value - First),
            SquaredChange + weight * (value - First) * (value - First),
            TimedChange + weight * (value - First) * time
        );
}
