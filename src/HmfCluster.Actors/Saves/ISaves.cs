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

/// <summary>
/// Lets only a few of a node's slots at the saves at once. That bounds its sockets. And if a stop leaves too little
/// time for all, some saves are whole, where otherwise all would be half done.
/// </summary>
internal sealed class SavesInTurn(ISaves saves, SemaphoreSlim turns) : ISaves
{
    public void Put(SaveLabel label, ILongRun run, CancellationToken cancellation) =>
        InTurn(() => saves.Put(label, run, cancellation), cancellation);

    public SaveLabel? Restore(SaveKey key, ILongRun run, CancellationToken cancellation)
    {
        SaveLabel? label = null;
        InTurn(() => label = saves.Restore(key, run, cancellation), cancellation);
        return label;
    }

    private void InTurn(Action work, CancellationToken cancellation)
    {
        turns.Wait(cancellation);
        try
        {
            work();
        }
        finally
        {
            turns.Release();
        }
    }
}
