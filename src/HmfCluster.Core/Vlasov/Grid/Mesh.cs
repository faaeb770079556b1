using HmfCluster.Core.Physics;
using HmfCluster.Core.Simd;

namespace HmfCluster.Core.Vlasov.Grid;

/// <summary>Cells over θ in [−π, π] and p in [0, <paramref name="PMax"/>], with values at their centres.</summary>
/// <param name="Columns">The cells along θ.</param>
/// <param name="NP">The cells along p over the whole plane, twice those stored.</param>
/// <param name="PMax">The edge of the momentum box.</param>
internal sealed record Mesh(int Columns, int NP, double PMax)
{
    /// <summary>The stored cells along p. Padding to whole vectors only makes the box a little taller.</summary>
    public int Rows => Lanes.RoundUp(NP / 2);

    public double DTheta => 2 * Math.PI / Columns;

    public double DP => 2 * PMax / NP;

    /// <summary>The upper edge of the last stored cell.</summary>
    public double Top => Rows * DP;

    /// <summary>When filaments that wind freely have one cell per turn, and look like the start again.</summary>
    public double RecurrenceTime => 2 * Math.PI / DP;

    /// <summary>A box that holds particles which start at up to this speed, wherever they fall.</summary>
    public static double BoxFor(Model model, double speed)
    {
        // A tall box has tall cells, and the margin must still hold a few.
        var fastest = model.SpeedAfterFall(speed);
        return fastest + Math.Max(0.3 * model.SpeedOfCouplings, 0.05 * fastest);
    }

    public double Theta(int column) => (column + 0.5 - Columns / 2.0) * DTheta;

    public double P(int row) => (row + 0.5) * DP;
}
