using System.Diagnostics;
using HmfCluster.Core;
using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Physics;
using PureHDF;

namespace HmfCluster.Benchmarks.Speed;

/// <summary>Runs a vmf90_hmf binary on a waterbag, writing as little as it can.</summary>
internal sealed class Vmf90(string binary)
{
    public double MQss(GridPoint point, int nTheta)
    {
        var start = new Family(new Shape.Uniform(), new Shape.Uniform()).At(point, Model.Standard)!;
        var folder = Directory.CreateTempSubdirectory("hmf-peer-");
        try
        {
            File.WriteAllText(
                Path.Combine(folder.FullName, "HMF_in"),
                $"""
                model = HMF
                IC = waterbag
                width = {start.Theta.Scale}
                bag = {start.P.Scale}
                Nx = {nTheta}
                Nv = {2 * nTheta}
                vmax = 2.5
                DT = 0.1
                n_steps = 10
                n_top = 300
                n_images = 1
                Nedf = 0
                Hfield = 0.
                n_pmoments = 0
                n_hmoments = 0

                """
            );

            // Without these, glibc returns vmf90's temporary arrays to the kernel at every step, which slows it by a
            // fifth.
            using var process = Process.Start(
                new ProcessStartInfo(binary)
                {
                    WorkingDirectory = folder.FullName,
                    RedirectStandardOutput = true,
                    Environment =
                    {
                        ["MALLOC_TRIM_THRESHOLD_"] = "1000000000",
                        ["MALLOC_MMAP_THRESHOLD_"] = "33554432",
                    },
                }
            )!;
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            if (process.ExitCode != 0)
                throw new InvalidOperationException($"vmf90 exited with {process.ExitCode}: {output}");

            using var file = H5File.OpenRead(Path.Combine(folder.FullName, "hmf.h5"));
            var m = file.Dataset("observables/Mx/value").Read<double[]>()[250..];
            return Math.Abs(m.Sum() - (m[0] + m[^1]) / 2) / (m.Length - 1);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
