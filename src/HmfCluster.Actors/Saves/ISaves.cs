using HmfCluster.Core.Methods;
using HmfCluster.Storage.Saves;

namespace HmfCluster.Actors.Saves;

/// <summary>
/// The seed's saves, as a slot reaches them. Both calls block, and throw an IOException if they fail.
/// </summary>
internal interface ISaves
{
    /// <summary>Returns once the save is on the seed's disk.</summary>
    void Put(SaveLabel label, ILongRun run, CancellationToken cancellation);

    /// <summary>Null if there is no save, and the run is as it was.</summary>
    SaveLabel? Restore(SaveKey key, ILongRun run, CancellationToken cancellation);
}

/// <summary>Where a node's slots save, and how often.</summary>
internal sealed record Saving(ISaves Saves, TimeSpan Interval);

/// <summary>For the seed's own slots.</summary>
internal sealed class LocalSaves(SaveFolder folder) : ISaves
{
    public void Put(SaveLabel label, ILongRun run, CancellationToken cancellation) =>
        folder.Put(SaveFile.LengthOf(run), file => SaveFile.Write(file, label, run));

    public SaveLabel? Restore(SaveKey key, ILongRun run, CancellationToken cancellation)
    {
        using var file = folder.Open(key);
        return file is null ? null : SaveFile.Read(file, run);
    }
}
