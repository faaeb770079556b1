using HmfCluster.Actors.Events;
using HmfCluster.Core.Methods;
using HmfCluster.Reports;
using HmfCluster.Reports.Html;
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
        var stale = Names(folder, changed).Where(name => File.Exists(Path.Combine(folder, name))).ToList();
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

    /// <summary>
    /// Paths within the folder: the files of the whole sweep, of these maps, and of their comparisons.
    /// </summary>
    private static IEnumerable<string> Names(string folder, ImmutableArray<string> maps)
    {
        var comparisons = new DirectoryInfo(Path.Combine(folder, ResultFolder.Comparisons));
        var ofPairs =
            from pair in comparisons.Exists ? comparisons.EnumerateDirectories() : []
            where maps.Any(map => IsInPair(map, pair.Name))
            from file in pair.EnumerateFiles()
            select Path.GetRelativePath(folder, file.FullName);
        string[] ofSweep =
        [
            HtmlReport.FileName,
            ResultFolder.Hdf5Name,
            Path.Combine(comparisons.Name, ComparisonFiles.Statistics),
        ];
        var overlays = Figures(folder, ResultFolder.Comparisons, startingWith: ComparisonFiles.OverlayPrefix);
        return [.. ofSweep, .. overlays, .. maps.SelectMany(map => NamesOf(folder, map)), .. ofPairs];
    }

    /// <summary>
    /// A table in shapes/ stays, as a sweep file may read it. It is replaced at once if the map still has one.
    /// </summary>
    private static IEnumerable<string> NamesOf(string folder, string map) =>
        [
            MapTable.FileName(map),
            Path.Combine(ResultFolder.Boundaries, MapTable.FileName(map)),
            Path.Combine(TransitionTable.Folder, MapTable.FileName(map)),
            Path.Combine(TransitionTable.Folder, $"{map}.png"),
            Path.Combine(TransitionTable.Folder, $"{map}.svg"),
            NetCdfFile.FileName(map),
            $"{map}.png",
            $"{map}.svg",
            .. Figures(folder, subfolder: "", startingWith: map + MapName.Joint),
            .. Figures(folder, ShapeFiles.Folder, startingWith: map + MapName.Joint),
        ];

    private static IEnumerable<string> Figures(string folder, string subfolder, string startingWith)
    {
        var directory = new DirectoryInfo(Path.Combine(folder, subfolder));
        var figures =
            from file in directory.Exists ? directory.EnumerateFiles() : []
            where file.Extension is ".png" or ".svg"
            where file.Name.StartsWith(startingWith, StringComparison.OrdinalIgnoreCase)
            select Path.Combine(subfolder, file.Name);
        return figures;
    }

    private static bool IsInPair(string map, string pair) =>
        pair.StartsWith(map + MapName.Joint, StringComparison.OrdinalIgnoreCase)
        || pair.EndsWith(MapName.Joint + map, StringComparison.OrdinalIgnoreCase);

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
