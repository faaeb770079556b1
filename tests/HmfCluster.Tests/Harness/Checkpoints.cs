using HmfCluster.Storage.Checkpoints;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Scheduling;

namespace HmfCluster.Tests.Harness;

internal static class Checkpoints
{
    public static void Begin(this CheckpointWriter writer, Sweep sweep, Progress progress) =>
        writer.Begin(writer.Resume(sweep), progress);
}
