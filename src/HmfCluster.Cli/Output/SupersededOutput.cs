using HmfCluster.Actors.Events;
using HmfCluster.Core.Methods;
using HmfCluster.Storage;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Storage.Files;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;

namespace HmfCluster.Cli.Output;

/// <summary>
/// Before a changed sweep starts, moves aside the files that it would replace at its end. If it is interrupted, they
/// would otherwise pass for the results of its settings.
/// </summary>
internal static class SupersededOutput
{
    /// <param name="folder">The sweep's output folder.</param>
    /// <param name="checkpoint">Still has the earlier sweep.</param>
    /// <param name="maps">Those of the sweep that follows it.</param>
    /// <param name="catalog">The known methods.</param>
    /// <param name="hasFigures">Whether results that had no files yet get figures too.</param>
    public static void MoveAside(
        string folder,
        Checkpoint checkpoint,
        ImmutableArray<StoredMap> maps,
        MethodCatalog catalog,
        bool hasFigures = true
    )
    {
        var earlier = checkpoint.IsEmpty ? [] : checkpoint.Maps;
        if (StoredMap.AreSameSweep(earlier, maps))
            return;

        ImmutableArray<string> changed = [.. maps.Where(map => !earlier.Any(map.IsSameAs)).Select(map => map.Name)];
        var stale = OutputFiles.Names(folder, changed).Where(name => File.Exists(Path.Combine(folder, name))).ToList();
        var unwritten = UnwrittenResults(folder, checkpoint, earlier, maps, catalog);
        if (stale.Count == 0 && unwritten.IsEmpty)
            return;

        var archive = Numbering.FirstFreePath(number =>
            $"{Path.Combine(folder, "superseded")}{Path.DirectorySeparatorChar}{number}"
        );
        var settings = ResolvedSweep.PathIn(folder);
        foreach (var name in File.Exists(settings) ? stale.Append(Path.GetFileName(settings)) : stale)
            Move(Path.Combine(folder, name), Path.Combine(archive, name));
        if (!unwritten.IsEmpty)
            ResultFolder.Write(archive, unwritten, hasFigures);
        Event
            .Superseded.Log()
            .Information("The sweep has changed, so the files that it outdates are now in {Folder:l}", archive);
    }

    /// <summary>
    /// The earlier maps, if some of their results are in no table yet and the new sweep will not show them either. That
    /// is so if it was stopped, or killed before it wrote them.
    /// </summary>
    private static ImmutableArray<MapStack> UnwrittenResults(
        string folder,
        Checkpoint checkpoint,
        ImmutableArray<StoredMap> earlier,
        ImmutableArray<StoredMap> maps,
        MethodCatalog catalog
    )
    {
        bool IsStillShown(StoredMap map) =>
            !map.ResultKeys.Except(maps.Where(map.IsWithin).SelectMany(later => later.ResultKeys)).Any();

        var dropped = earlier.Where(map => !IsStillShown(map)).ToList();
        if (dropped.Count == 0)
            return [];

        try
        {
            bool HasTable(StoredMap map) => File.Exists(Path.Combine(folder, MapTable.FileName(map.Name)));
            if (checkpoint.Progress.Progress.IsFinished && dropped.TrueForAll(HasTable))
                return [];
            var stacks = CheckpointReader.ReadMaps(checkpoint, catalog);
            var rows = stacks
                .Where(stack => dropped.Exists(map => map.Name == stack.Name))
                .SelectMany(stack => stack.Rows);
            return rows.Any(row => row.Result?.IsSolved == true) ? stacks : [];
        }
        catch (InputException e)
        {
            Event
                .Warning.Log()
                .Warning("The earlier sweep's results stay in the checkpoint, but get no tables: {Why:l}", e.Message);
            return [];
        }
    }

    private static void Move(string from, string to)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(to) ?? to);
            File.Move(from, to);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            Event
                .Warning.Log()
                .Warning(
                    "{Path:l} is from earlier settings, but could not be moved aside; "
                        + "close the program that has it open",
                    from
                );
        }
    }
}
