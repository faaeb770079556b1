using HmfCluster.Storage.DataFiles;
using HmfCluster.Sweeps;

namespace HmfCluster.Cli;

/// <summary>Everything that a sweep's output folder holds beside the checkpoint and the logs.</summary>
internal static class ResultFolder
{
    public static void Write(string folder, ImmutableArray<MapResults> maps)
    {
        foreach (var map in maps)
            MapTable.Write(folder, map);
    }
}
