using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.Vlasov;

/// <summary>Bins a flow into a picture of phase space and its distributions.</summary>
internal static class Snapshots
{
    private const int EnergyBins = 80;

    public static Snapshot Take(double time, double force, IFlow flow)
    {
        var bins = flow.Bins();
        double EnergyOf(double theta, double p) => p * p / 2 - force * Math.Cos(theta);

        // The faintest parcels are rounding or a far tail, and would stretch the energy axis over empty space.
        var faint = flow.Parcels().Max(parcel => parcel.Mass) * 1e-4;
        var top = flow.Parcels()
            .Where(parcel => parcel.Mass >= faint)
            .Select(parcel => EnergyOf(parcel.Theta, parcel.P))
            .Append(-force)
            .Max();
        var angles = new Tally(-Math.PI, Math.PI, bins.Theta);
        var momenta = new Tally(-bins.PMax, bins.PMax, bins.P);
        var energies = new Tally(-Math.Abs(force), top + 0.01, EnergyBins);
        var density = new double[bins.Theta * bins.P];
        foreach (var (theta, p, mass) in flow.Parcels())
        {
            for (var side = -1; side <= 1; side += 2)
            {
                var column = angles.Add(side * theta, mass / 2);
                var row = momenta.Add(side * p, mass / 2);
                density[row * bins.Theta + column] += mass / 2 / (angles.Width * momenta.Width);
            }

            energies.Add(EnergyOf(theta, p), mass);
        }

        return new(time, angles.ToHistogram(), momenta.ToHistogram(), energies.ToHistogram(), [.. density]);
    }

    private sealed class Tally(double low, double high, int count)
    {
        private readonly double[] masses = new double[count];

        public double Width => (high - low) / masses.Length;

        public int Add(double x, double mass)
        {
            var bin = Math.Clamp((int)((x - low) / Width), 0, masses.Length - 1);
            masses[bin] += mass;
            return bin;
        }

        public Histogram ToHistogram() =>
            new([.. masses.Select((_, bin) => low + (bin + 0.5) * Width)], [.. masses.Select(mass => mass / Width)]);
    }
}
