using System.Diagnostics;
using System.Globalization;
using HmfCluster.Core.InitialConditions;

namespace HmfCluster.Benchmarks.Speed;

/// <summary>Runs a binary of hmf-hybrid on a waterbag, on one thread.</summary>
internal sealed class HmfHybrid(string binary, Start start)
{
    /// <summary>The furthest that the energy gets from its value after the first step.</summary>
    public double EnergyDrift(int particles, double step, double time)
    {
        var energies = Run(particles, step, time, outputEvery: step / 2).Energies;
        return energies.Max(energy => Math.Abs(energy - energies[0]));
    }

    /// <summary>From a long run less a short one, which leaves out starting and writing.</summary>
    public double SecondsPerStep(int particles, double step, int steps)
    {
        double Seconds(int count) => Run(particles, step, (count - 0.5) * step, outputEvery: 1e9).Seconds;

        return (Seconds(steps + 1) - Seconds(1)) / steps;
    }

    private (double Seconds, List<double> Energies) Run(int particles, double step, double time, double outputEvery)
    {
        var folder = Directory.CreateTempSubdirectory("hmf-peer-");
        try
        {
            // Its angles start at 0, and take the whole width.
            double[] input = [particles, time, step, outputEvery, start.P.Scale, 2 * start.Theta.Scale, 1];
            File.WriteAllLines(
                Path.Combine(folder.FullName, "input.in"),
                input.Select(number => $"{number:0.##########}")
            );
            foreach (var dump in (string[])["initialPhaseOMP.dat", "finalPhaseOMP.dat"])
                File.CreateSymbolicLink(Path.Combine(folder.FullName, dump), "/dev/null");

            // Without these, glibc maps and unmaps its temporary arrays for every force.
            var launch = new ProcessStartInfo(binary)
            {
                WorkingDirectory = folder.FullName,
                RedirectStandardOutput = true,
            };
            launch.Environment["MALLOC_TRIM_THRESHOLD_"] = "2000000000";
            launch.Environment["MALLOC_MMAP_MAX_"] = "0";
            launch.Environment["OMP_NUM_THREADS"] = "1";

            var clock = Stopwatch.StartNew();
            using var process = Process.Start(launch)!;
            process.WaitForExit();
            var seconds = clock.Elapsed.TotalSeconds;
            if (process.ExitCode != 0)
                throw new InvalidOperationException($"hmf-hybrid exited with {process.ExitCode}");
            return (seconds, [.. File.ReadLines(Path.Combine(folder.FullName, "energyOMP.dat")).Select(EnergyOf)]);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>A line has the time, and the kinetic and potential energies.</summary>
    private static double EnergyOf(string line) =>
        line.Split('\t').Skip(1).Sum(cell => double.Parse(cell, CultureInfo.InvariantCulture));
}
