using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.Saves;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Scheduling;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>
/// The coordinator's hold on a folder, for one thread at a time. It keeps SQLite's default rollback journal: WAL needs
/// memory shared between writer and readers, which machines on NFS do not have. So any reader blocks commits for as
/// long as it likes. They then go to an overflow file, and move to checkpoint.db once that is free.
/// </summary>
internal sealed class CheckpointWriter : IDisposable
{
    /// <summary>Long enough for a status or a quick query to end.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1.5);

    private readonly string folder;
    private readonly IDisposable folderLock;
    private readonly Action<string> warn;

    // checkpoint.db, then the overflow files. Only the last is written to.
    private readonly List<CheckpointFile> files = [];
    private int lastOverflow;

    private CheckpointWriter(string folder, Action<string> warn)
    {
        this.folder = folder;
        this.warn = warn;
        folderLock = FolderLock.Take(folder);
    }

    /// <summary>It is read at first use, so that a fault in it still lets go of the lock.</summary>
    public SaveFolder Saves => field ??= new(folder, warn);

    /// <summary>All that is stored. It lasts as long as the writer, and must not be disposed.</summary>
    public Checkpoint Stored => field ??= new(files);

    /// <summary>Takes the folder's lock. The checkpoint is not changed until <see cref="Begin"/>.</summary>
    public static CheckpointWriter Open(string folder, Action<string>? warn = null)
    {
        Directory.CreateDirectory(folder);
        var writer = new CheckpointWriter(folder, warn ?? (_ => { }));
        try
        {
            writer.files.Add(CheckpointFile.OpenToWrite(CheckpointFile.PathIn(folder)));
            Checkpoint.OverflowNumbers(folder).ForEach(writer.OpenOverflow);
            return writer;
        }
        catch
        {
            writer.Dispose();
            throw;
        }
    }

    public Resumption Resume(Sweep sweep) => Resumption.Read(Stored, sweep);

    /// <summary>
    /// Makes this the folder's sweep, with the work that it takes over. The results of earlier ones stay.
    /// </summary>
    public void Begin(Resumption resumption, Progress progress)
    {
        Store(resumption.Maps, resumption.Inheritance.Results.Select(heir => (heir.Key, heir.Value)), progress);
        Saves.Transfer(resumption.Inheritance.Saves);
    }

    /// <summary>
    /// Sets the folder's maps and their progress, and adds results by method definition, all in one commit.
    /// </summary>
    public void Store(
        ImmutableArray<StoredMap> maps,
        IEnumerable<(string Definition, Dictionary<GridPoint, PointResult> Results)> results,
        Progress progress
    ) =>
        Write(file =>
        {
            foreach (var (definition, ofDefinition) in results)
                ResultsTable.Add(file, definition, ofDefinition);
            MapsTable.Replace(file, maps);
            ProgressTable.Replace(file, progress);
        });

    /// <summary>Adds results, together with the progress that counts them. Only then do their saves go.</summary>
    public void Commit(IEnumerable<SolvedPoint> points, Progress progress)
    {
        Write(file =>
        {
            foreach (var ofMethod in points.GroupBy(point => point.Method))
                ResultsTable.Add(
                    file,
                    ofMethod.Key.Definition,
                    ofMethod.Select(one => KeyValuePair.Create(one.Point, one.Result))
                );
            ProgressTable.Replace(file, progress);
        });
        Saves.DeleteFinished(points.Select(one => (one.Method.Definition, one.Point, one.Result)));
    }

    /// <summary>A last try at leaving everything in checkpoint.db.</summary>
    public void Finish()
    {
        TryToGather(Patience);
        DeleteSpentSaves();
        if (files.Count > 1)
        {
            warn(
                $"Another program is still reading {files[0].Path}, so the latest results stay in {files[^1].Path}. "
                    + "Keep the files together: hmf reads both, and the next run joins them"
            );
        }
    }

    public void Dispose()
    {
        files.ForEach(file => file.Dispose());
        folderLock.Dispose();
    }

    private void Write(Action<CheckpointFile> changes)
    {
        TryToGather(TimeSpan.Zero);
        var file = files[^1];
        if (file.TryWrite(() => changes(file), Patience))
            return;

        var maps = Stored.IsEmpty ? [] : Stored.Maps;
        OpenOverflow(lastOverflow + 1);
        var overflow = files[^1];
        void Start()
        {
            MapsTable.Replace(overflow, maps);
            changes(overflow);
        }

        if (!overflow.TryWrite(Start, Patience))
            throw new IOException(
                $"cannot write {file.Path}: another program locks every file in its folder; close that program"
            );
        warn(
            $"Another program is reading {file.Path}. "
                + $"The sweep goes on, and saves to {overflow.Path} until that program closes it"
        );
    }

    /// <summary>
    /// A kill right after a commit, a slow copy of a tile, or a merge may leave a finished point's save.
    /// </summary>
    private void DeleteSpentSaves()
    {
        var methods = Saves.Labels.Select(label => label.Key.Method).ToHashSet();
        Saves.DeleteFinished(
            from definition in methods.Count == 0 ? [] : Stored.Definitions.ToList()
            where methods.Contains(MethodDefinition.KeyOf(definition))
            from row in Stored.Results(definition)
            select (definition, row.Key, row.Value)
        );
    }

    private void OpenOverflow(int number)
    {
        files.Add(CheckpointFile.OpenToWrite(Checkpoint.OverflowPath(folder, number)));
        lastOverflow = number;
    }

    /// <summary>
    /// Copies the overflow files into checkpoint.db, if it is free, and deletes them. A crash in between loses nothing.
    /// </summary>
    private void TryToGather(TimeSpan patience)
    {
        var main = files[0];
        if (files.Count == 1 || !main.TryWrite(() => Copy(new Checkpoint(files[1..]), main), patience))
            return;

        // The oldest goes first, so that the newest is still the last word if one cannot be deleted.
        while (files.Count > 1)
        {
            var path = files[1].Path;
            files[1].Dispose();
            try
            {
                File.Delete(path);
                files.RemoveAt(1);
            }
            catch (IOException)
            {
                // Windows keeps a file that a program has open.
                files[1] = CheckpointFile.OpenToWrite(path);
                return;
            }
        }

        warn($"{main.Path} is free again, and has every result");
    }

    private static void Copy(Checkpoint overflow, CheckpointFile main)
    {
        if (overflow.IsEmpty)
            return;
        foreach (var definition in overflow.Definitions)
            ResultsTable.Add(main, definition, overflow.Results(definition));
        MapsTable.Replace(main, overflow.Maps);
        ProgressTable.Replace(main, overflow.Progress.Progress);
    }
}
