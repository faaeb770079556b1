using HmfCluster.Core.States;

namespace HmfCluster.Core.NBody;

/// <summary>Plain means over the steps of one block of time.</summary>
internal struct BlockMeans
{
    private double mx;
    private double my;
    private double size;
    private long observations;
    private double meanSquareP;
    private double meanFourthP;

    public long Steps { get; private set; }

    public readonly double MNet => new Magnetisation(mx, my).Size / Steps;

    public readonly double MAbs => size / Steps;

    public readonly double Kurtosis => meanFourthP * observations / (meanSquareP * meanSquareP);

    public void Add(Magnetisation m, in Observation? observation)
    {
        Steps++;
        mx += m.X;
        my += m.Y;
        size += m.Size;
        if (observation is not { } seen)
            return;
        observations++;
        meanSquareP += seen.MeanSquareP;
        meanFourthP += seen.MeanFourthP;
    }
}
