using MathNet.Numerics;
using MathNet.Numerics.Interpolation;

namespace HmfCluster.Core.Tracing;

/// <summary>Mass gathered on equal cells over the whole plane, and the distributions that follow from it.</summary>
internal sealed class PhasePlane(PlaneBins bins)
{
    private const int EnergyBins = 80;

    /// <summary>The density of e samples θ at no fewer places than this, which keeps it smooth.</summary>
    private const int AnglesSampled = 2048;

    // Row by row, from the lowest p.
    private readonly double[] masses = new double[bins.Theta * bins.P];

    /// <summary>Mass beyond the edge goes to the last cell.</summary>
    public void Add(double theta, double p, double mass)
    {
        var column = Math.Clamp((int)((theta + Math.PI) / bins.DTheta), 0, bins.Theta - 1);
        var row = Math.Clamp((int)((p + bins.PMax) / bins.DP), 0, bins.P - 1);
        masses[row * bins.Theta + column] += mass;
    }

    /// <summary>With the particle energy that it has in this force, m + field.</summary>
    public Snapshot ToSnapshot(double time, double force)
    {
        var ofColumns = Enumerable.Range(0, bins.Theta).Select(column => Column(column).Sum());
        var ofRows = masses.Chunk(bins.Theta).Select(row => row.Sum());
        return new(
            time,
            Histogram.Of(ofColumns, low: -Math.PI, bins.DTheta),
            Histogram.Of(ofRows, low: -bins.PMax, bins.DP),
            Energies(force),
            [.. masses.Select(mass => mass / (bins.DTheta * bins.DP))]
        );
    }

    private IEnumerable<double> Column(int column) =>
        Enumerable.Range(0, bins.P).Select(row => masses[row * bins.Theta + column]);

    /// <summary>Each cell's mass is spread over it. Binned whole, the cells would beat against the bins.</summary>
    private Histogram Energies(double force)
    {
        var low = -Math.Abs(force);
        var width = (HighestEnergy(force) - low) / EnergyBins;
        var samples = AnglesSampled / bins.Theta + 1;
        var massBelowEdge = new double[EnergyBins + 1];
        for (var column = 0; column < bins.Theta; column++)
        {
            var massBelow = MassBelow(column);
            for (var sample = 0; sample < samples; sample++)
            {
                var theta = -Math.PI + (column + (sample + 0.5) / samples) * bins.DTheta;
                for (var edge = 1; edge < EnergyBins; edge++)
                {
                    var speed = Model.SpeedAt(low + edge * width, theta, force);
                    massBelowEdge[edge] += (massBelow(speed) - massBelow(-speed)) / samples;
                }
            }
        }

        massBelowEdge[^1] = masses.Sum();
        return Histogram.Of(massBelowEdge.Zip(massBelowEdge.Skip(1), (below, above) => above - below), low, width);
    }

    /// <summary>The mass of one column below any p, along a smooth curve that never falls.</summary>
    private Func<double, double> MassBelow(int column)
    {
        var belowEdge = new double[bins.P + 1];
        foreach (var (row, mass) in Column(column).Index())
            belowEdge[row + 1] = belowEdge[row] + mass;

        var edges = Generate.LinearSpaced(belowEdge.Length, -bins.PMax, bins.PMax);
        var curve = CubicSpline.InterpolatePchipSorted(edges, belowEdge);
        return p => curve.Interpolate(Math.Clamp(p, -bins.PMax, bins.PMax));
    }

    /// <summary>The faintest cells are rounding or a far tail, and would stretch the axis over empty space.</summary>
    private double HighestEnergy(double force)
    {
        var faint = masses.Max() * 1e-4;
        var tops =
            from cell in masses.Index()
            where cell.Item >= faint
            let speed = Math.Abs(bins.PAt(cell.Index / bins.Theta)) + bins.DP / 2
            select Model.ParticleEnergy(bins.ThetaAt(cell.Index % bins.Theta), speed, force);
        return tops.Append(-Math.Abs(force)).Max() + Math.Abs(force) * bins.DTheta / 2 + 0.01;
    }
}

/// <summary>So many equal cells over θ from −π to π, and over p from −PMax to PMax.</summary>
internal readonly record struct PlaneBins(int Theta, int P, double PMax)
{
    public double DTheta => Math.Tau / Theta;

    public double DP => 2 * PMax / P;

    public double ThetaAt(int column) => -Math.PI + (column + 0.5) * DTheta;

    public double PAt(int row) => -PMax + (row + 0.5) * DP;
}
