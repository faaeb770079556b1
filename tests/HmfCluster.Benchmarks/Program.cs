using System.Globalization;
using HmfCluster.Benchmarks.Accuracy;
using HmfCluster.Benchmarks.Cluster;
using HmfCluster.Benchmarks.Speed;

namespace HmfCluster.Benchmarks;

internal static class Program
{
    private const string Usage = """
        Give one of:
          kernels            each kernel under BenchmarkDotNet, and its share of the core's FMA peak
          points [VMF90]     the mean time of a point over the whole map, beside the vmf90_hmf binary at that path
          fair VMF90         time against accuracy, for ours and for the vmf90_hmf binary at that path
          waits HMF HMF      whole commands, with two installed builds of hmf; run it in a clone, on Linux
          n-body [PEER]      n-body at three sizes, beside the hmf-hybrid binary at that path
          beside HMF [METHOD] the dynamics at its defaults, beside the build of hmf at that path
          scaling            time and memory at ten times the markers and the cells
          errors             errors, statuses and estimates against far finer runs
          frequencies        measured frequencies against far finer runs
          routes [COLUMN]    each column beyond m at random settings, against a second route to it
          ladder             vlasov's time and accuracy with other values of its constants
          gaps               how far states are from equilibrium, which decides if they have a lifetime
          harmonics          a step with two harmonics, beside one with the standard couplings
          measure            a realisation with each measurement, beside one without
          turns              how long a step n-body can take
          saves              what saves cost, what a second thread gains, and how even parts are
          orders             the moment theory's error by order, family and region
          refinement         a refined map against the full fine grid
          cluster            a sweep's throughput, and how many slots one coordinator keeps busy
          workers            whether one seed keeps 200 workers busy
          ssh --ssh HOST     how soon a worker on that host has solved a point
        """;

    private static async Task<int> Main(string[] args)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        switch (args)
        {
            case ["kernels"]:
                Kernels.Run();
                break;
            case ["points"]:
                WholePoints.Run(null);
                break;
            case ["points", var vmf90] when File.Exists(vmf90):
                WholePoints.Run(new Vmf90(Path.GetFullPath(vmf90)));
                break;
            case ["fair", var vmf90] when File.Exists(vmf90):
                TimeAgainstAccuracy.Run(new Vmf90(Path.GetFullPath(vmf90)));
                break;
            case ["waits", var ours, var theirs] when File.Exists(ours) && File.Exists(theirs):
                using (var waits = new Waits(Path.GetFullPath(ours), Path.GetFullPath(theirs)))
                    waits.Run();
                break;
            case ["n-body"]:
                ParticleSpeed.Run(null);
                break;
            case ["n-body", var peer] when File.Exists(peer):
                ParticleSpeed.Run(Path.GetFullPath(peer));
                break;
            case ["beside", var other, .. var method] when Path.Exists(other):
                Beside.Run(other, method.FirstOrDefault());
                break;
            case ["harmonics"]:
                TwoHarmonics.Run();
                break;
            case ["measure"]:
                MeasurementCost.Run();
                break;
            case ["scaling"]:
                Scaling.Run();
                break;
            case ["errors"]:
                ErrorEstimates.Run();
                break;
            case ["frequencies"]:
                Frequencies.Run();
                break;
            case ["routes", .. var word]:
                Routes.Run(word.FirstOrDefault(""));
                break;
            case ["ladder"]:
                Constants.OfLadder(pointsPerFamily: 500);
                break;
            case ["gaps"]:
                Constants.OfLifetime();
                break;
            case ["turns"]:
                Constants.OfStep();
                break;
            case ["saves"]:
                await LongRunBenchmark.RunAsync();
                break;
            case ["orders"]:
                Orders.Run();
                break;
            case ["refinement"]:
                RefinedMap.Run();
                break;
            case ["ssh", .. var flags] when flags.Length > 0:
                await ReachBenchmark.Ssh(flags);
                break;
            case ["workers"]:
                await ReachBenchmark.Workers(200);
                break;
            case ["cluster", .. var rest]:
                await ClusterBenchmark.RunAsync(rest);
                break;
            default:
                await Console.Error.WriteLineAsync(Usage);
                return 2;
        }

        return 0;
    }
}
