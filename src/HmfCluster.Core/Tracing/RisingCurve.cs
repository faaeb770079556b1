using System.Runtime.CompilerServices;

namespace HmfCluster.Core.Tracing;

/// <summary>
/// The mass below any place in a row of equal cells: a cubic in each cell, with slopes that keep it from falling. A
/// snapshot looks it up a third of a million times, so it finds the cell without a search.
/// </summary>
internal sealed class RisingCurve
{
    private readonly double low;
    private readonly double cellsPerUnit;

    // At each edge. The slopes are per cell.
    private readonly double[] below;
    private readonly double[] slopes;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RisingCurve(double[] masses, double low, double width)
    {
        this.low = low;
        cellsPerUnit = 1 / width;
        below = new double[masses.Length + 1];
        slopes = new double[masses.Length + 1];
        for (var edge = 0; edge <= masses.Length; edge++)
        {
            var before = masses[Math.Max(edge - 1, 0)];
            var after = masses[Math.Min(edge, masses.Length - 1)];
            below[edge] = edge == 0 ? 0 : below[edge - 1] + before;
            slopes[edge] = before * after > 0 ? 2 * before * after / (before + after) : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double x)
    {
        var place = Math.Clamp((x - low) * cellsPerUnit, 0, below.Length - 1);
        var cell = Math.Min((int)place, below.Length - 2);
        var t = place - cell;
        var rise = below[cell + 1] - below[cell];
        var bend = (1 - t) * (slopes[cell] - rise) - t * (slopes[cell + 1] - rise);
        return below[cell] + t * (rise + (1 - t) * bend);
    }
}
