namespace HmfCluster.Core.Tracing;

/// <summary>So many equal cells over θ from −π to π, and over p from −PMax to PMax.</summary>
internal readonly record struct PlaneBins(int Theta, int P, double PMax)
{
    /// <summary>
    /// For so many points up to this speed. The counts are odd, so that a delta at 0 has a bin of its own.
    /// </summary>
    public static PlaneBins ForSample(double points, double fastest)
    {
        var side = (int)Math.Clamp(Math.Sqrt(points / 8), 32, 256) | 1;
        return new(side, side, Math.Max(0.1, 1.05 * fastest));
    }

    /// <summary>For a formula, which has no noise.</summary>
    public static PlaneBins Finest(double fastest) => ForSample(double.PositiveInfinity, fastest);

    public double DTheta => Math.Tau / Theta;

    public double DP => 2 * PMax / P;

    public double ThetaAt(int column) => -Math.PI + (column + 0.5) * DTheta;

    public double PAt(int row) => -PMax + (row + 0.5) * DP;
}
