using System.Runtime.CompilerServices;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;

namespace HmfCluster.Core.Tracing;

/// <summary>Mass gathered on equal cells over the whole plane, and the distributions that follow from it.</summary>
internal sealed class PhasePlane(PlaneBins bins)
{
    private const int EnergyBins = 80;

    /// <summary>The density of e samples θ at no fewer places than this, which keeps it smooth.</summary>
    private const int AnglesSampled = 2048;

    /// <summary>A formula is sampled at so many evenly spread places along each side of a cell.</summary>
    private const int SamplesPerSide = 5;

    // Row by row, from the lowest p.
    private readonly double[] masses = new double[bins.Theta * bins.P];

    /// <summary>A stationary state, of mass 1, whose f is in proportion to this function of e.</summary>
    public static Snapshot Stationary(PlaneBins bins, Well well, Func<double, double> fOfEnergy)
    {
        var plane = new PhasePlane(bins);
        plane.AddStationary(well, fOfEnergy);

        // A state too narrow for any sample lies at the bottom of the well.
        if (!(plane.masses.Sum() > 0))
        {
            plane = new(bins);
            plane.Add(theta: 0, p: 0, mass: 1);
        }

        var scaled = new PhasePlane(bins);
        scaled.Add(plane, 1 / plane.masses.Sum());
        return scaled.ToSnapshot(double.NaN, well);
    }

    /// <summary>Mass beyond the edge goes to the last cell.</summary>
    public void Add(double theta, double p, double mass)
    {
        var column = Math.Clamp((int)((theta + Math.PI) / bins.DTheta), 0, bins.Theta - 1);
        var row = Math.Clamp((int)((p + bins.PMax) / bins.DP), 0, bins.P - 1);
        masses[row * bins.Theta + column] += mass;
    }

    /// <summary>Adds a share of another on the same bins.</summary>
    public void Add(PhasePlane other, double share)
    {
        for (var cell = 0; cell < masses.Length; cell++)
            masses[cell] += share * other.masses[cell];
    }

    /// <summary>The same, moved along θ by the nearest whole number of cells.</summary>
    public PhasePlane Turned(double angle)
    {
        var turned = new PhasePlane(bins);
        var shift = (int)Math.Round(angle / bins.DTheta) + bins.Theta;
        for (var cell = 0; cell < masses.Length; cell++)
            turned.masses[cell - cell % bins.Theta + (cell + shift) % bins.Theta] = masses[cell];
        return turned;
    }

    /// <summary>⟨cos kθ⟩ and ⟨sin kθ⟩.</summary>
    public Magnetisation Harmonic(int k)
    {
        double Mean(Func<double, double> g) =>
            Enumerable.Range(0, bins.Theta).Sum(column => g(k * bins.ThetaAt(column)) * Column(column).Sum());

        return new(Mean(Math.Cos), Mean(Math.Sin));
    }

    /// <summary>With the particle energy that it has in the well, when that is turned to this direction.</summary>
    public Snapshot ToSnapshot(double time, Well well, double direction = 0)
    {
        var ofColumns = Enumerable.Range(0, bins.Theta).Select(column => Column(column).Sum());
        var ofRows = masses.Chunk(bins.Theta).Select(row => row.Sum());
        var (energies, f) = Turned(-direction).Energies(well);
        return new(
            time,
            Histogram.FromMasses(ofColumns, low: -Math.PI, bins.DTheta),
            Histogram.FromMasses(ofRows, low: -bins.PMax, bins.DP),
            energies,
            [.. masses.Select(mass => mass / (bins.DTheta * bins.DP))]
        )
        {
            FOfEnergy = f,
        };
    }

    private IEnumerable<double> Column(int column) =>
        Enumerable.Range(0, bins.P).Select(row => masses[row * bins.Theta + column]);

    /// <summary>The well and the state are even in θ and in p, so a quarter of the plane gives the rest.</summary>
    private void AddStationary(Well well, Func<double, double> fOfEnergy)
    {
        var finer = bins with { Theta = SamplesPerSide * bins.Theta, P = SamplesPerSide * bins.P };
        double[] potentials = [.. Enumerable.Range(0, finer.Theta).Select(i => well.PotentialAt(finer.ThetaAt(i)))];
        double MassOf(int row, int column)
        {
            var mass = 0.0;
            for (var j = SamplesPerSide * row; j < SamplesPerSide * (row + 1); j++)
            {
                var p = finer.PAt(j);
                foreach (var potential in potentials.AsSpan(SamplesPerSide * column, SamplesPerSide))
                    mass += fOfEnergy(p * p / 2 + potential);
            }

            return mass;
        }

        for (var row = 0; 2 * row < bins.P; row++)
        {
            var cells = masses.AsSpan(row * bins.Theta, bins.Theta);
            for (var column = 0; 2 * column < bins.Theta; column++)
                cells[column] = cells[^(column + 1)] = MassOf(row, column);
            cells.CopyTo(masses.AsSpan((bins.P - 1 - row) * bins.Theta));
        }
    }

    /// <summary>Each cell's mass is spread over it. Binned whole, the cells would beat against the bins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Histogram Density, ImmutableArray<double> F) Energies(Well well)
    {
        var low = well.Bottom;
        var width = (HighestEnergy(well) - low) / EnergyBins;
        var samples = AnglesSampled / bins.Theta + 1;
        var massBelowEdge = new double[EnergyBins + 1];
        var areaBelowEdge = new double[EnergyBins + 1];
        for (var column = 0; column < bins.Theta; column++)
        {
            var massBelow = new RisingCurve([.. Column(column)], -bins.PMax, bins.DP);
            for (var sample = 0; sample < samples; sample++)
            {
                var theta = -Math.PI + (column + (sample + 0.5) / samples) * bins.DTheta;
                var potential = well.PotentialAt(theta);
                for (var edge = 1; edge <= EnergyBins; edge++)
                {
                    var speed = Math.Sqrt(Math.Max(0, 2 * (low + edge * width - potential)));
                    massBelowEdge[edge] += (massBelow.At(speed) - massBelow.At(-speed)) / samples;
                    areaBelowEdge[edge] += 2 * speed * bins.DTheta / samples;
                }
            }
        }

        massBelowEdge[^1] = masses.Sum();
        static IEnumerable<double> InBins(double[] belowEdge) =>
            belowEdge.Zip(belowEdge.Skip(1), (below, above) => above - below);
        var f = InBins(massBelowEdge).Zip(InBins(areaBelowEdge), (mass, area) => mass / area);
        return (Histogram.FromMasses(InBins(massBelowEdge), low, width), [.. f]);
    }

    /// <summary>The faintest cells are rounding or a far tail, and would stretch the axis over empty space.</summary>
    private double HighestEnergy(Well well)
    {
        var faint = masses.Max() * 1e-5;
        var tops =
            from cell in masses.Index()
            where cell.Item >= faint
            let speed = Math.Abs(bins.PAt(cell.Index / bins.Theta)) + bins.DP / 2
            select well.EnergyAt(bins.ThetaAt(cell.Index % bins.Theta), speed);
        return tops.Append(well.Bottom).Max() + well.Steepest * bins.DTheta / 2 + 0.01;
    }
}
