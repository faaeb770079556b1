using System.Collections.Concurrent;
using HmfCluster.Core;
using HmfCluster.Storage.Files;

namespace HmfCluster.Storage.Saves;

/// <summary>
/// The saves of a sweep's folder: a file for each point that is in mid-flight. It is safe to use from many threads, by
/// the one process that holds the folder.
/// </summary>
internal sealed class SaveFolder
{
    public const string Name = "saves";

    public const string SetAsideEnding = ".damaged";

    /// <summary>A save leaves this much of the disk free, so that results can still be committed.</summary>
    private const long Reserve = 64 << 20;

    private readonly ConcurrentDictionary<SaveKey, SaveLabel> labels = [];
    private readonly Lock gate = new();
    private readonly string folder;
    private readonly Action<string> warn;

    /// <summary>Clears away what a killed process left half written, and sets aside what is damaged.</summary>
    public SaveFolder(string sweepFolder, Action<string> warn)
    {
        folder = Path.Combine(sweepFolder, Name);
        this.warn = warn;
        Array.ForEach(Files(sweepFolder, $"*{Draft.Ending}"), Delete);
        foreach (var path in Files(sweepFolder))
        {
            if (Checked(path, SaveFile.ReadLabel) is { } label)
                labels[label.Key] = label;
        }
    }

    /// <summary>Hears of each save once it is on the disk.</summary>
    public event Action<SaveLabel>? Saved;

    public ICollection<SaveLabel> Labels => labels.Values;

    /// <summary>Whether any save could not be kept.</summary>
    public bool HasRefused { get; private set; }

    public static string[] Files(string sweepFolder, string pattern = "*.save")
    {
        var saves = Path.Combine(sweepFolder, Name);
        return Directory.Exists(saves) ? Directory.GetFiles(saves, pattern) : [];
    }

    /// <summary>
    /// Takes a save of this length, if it turns out whole and is further on than the one that is here.
    /// </summary>
    /// <exception cref="IOException">It could not be kept. Any earlier one stands.</exception>
    public void Put(long length, Action<Stream> write)
    {
        try
        {
            Keep(length, write);
        }
        catch (Exception e) when (e is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            HasRefused = true;
            throw new IOException(e.Message, e);
        }
    }

    /// <summary>Null if there is no save, or none that is whole.</summary>
    public FileStream? Open(SaveKey key)
    {
        if (labels.ContainsKey(key) && IsWhole(key))
            return OpenToRead(PathOf(key));
        labels.TryRemove(key, out _);
        return null;
    }

    /// <summary>Null if there is no save. One of another length than its method needs is set aside.</summary>
    public SaveLabel? UsableLabel(SaveKey key, long stateBytes)
    {
        if (!labels.TryGetValue(key, out var label))
            return null;
        if (new FileInfo(PathOf(key)) is not { Exists: true } file || file.Length == SaveFile.LengthOf(stateBytes))
            return label;

        labels.TryRemove(key, out _);
        SetAside(PathOf(key), "is damaged, or has a layout that this release does not know,");
        return null;
    }

    /// <summary>
    /// Hands saves over to the methods that can go on from them. One that cannot be copied stays as it is.
    /// </summary>
    public void Transfer(IEnumerable<SaveTransfer> transfers)
    {
        foreach (
            var (label, ofSave) in Labels.GroupJoin(
                transfers,
                label => label.Key.Method,
                one => one.From,
                ValueTuple.Create
            )
        )
        {
            try
            {
                if (ofSave.Any() && CopyToAll(label, ofSave) && labels.TryRemove(label.Key, out _))
                    Delete(PathOf(label.Key));
            }
            catch (IOException e)
            {
                warn($"The save {PathOf(label.Key)} was not taken over: {e.Message}");
            }
        }
    }

    /// <summary>Deletes the saves of points that have a result. A failed one is tried again, from its save.</summary>
    public void DeleteFinished(IEnumerable<(string Definition, GridPoint Point, PointResult Result)> results)
    {
        foreach (var (definition, point, result) in labels.IsEmpty ? [] : results)
        {
            var key = SaveKey.For(definition, point);
            lock (gate)
            {
                if (result.Status != PointStatus.Failed && labels.TryRemove(key, out _))
                    Delete(PathOf(key));
            }
        }
    }

    private static FileStream OpenToRead(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

    private string PathOf(SaveKey key) => Path.Combine(folder, key.FileName);

    private void Keep(long length, Action<Stream> write)
    {
        if (!Directory.Exists(folder))
            Disk.FlushFolder(Directory.CreateDirectory(folder).Parent?.FullName ?? folder);
        if (length > SaveFile.MaxBytes)
            throw new IOException($"it has {length >> 20} MiB, over the limit of {SaveFile.MaxBytes >> 20}");
        if (Disk.FreeBytes(Path.GetFullPath(folder)) < length + Reserve)
            throw new IOException($"the disk is full: it needs {(length + Reserve) >> 20} MiB free");

        using var draft = new Draft(folder, isDurable: true);
        draft.Fill("the save", write);
        draft.Stream.Position = 0;
        var label = SaveFile.Read(draft.Stream, run: null);
        if (TryPutInPlace(draft, label))
            Saved?.Invoke(label);
    }

    private bool TryPutInPlace(Draft draft, SaveLabel label)
    {
        lock (gate)
        {
            // A head can claim more than its torn file holds.
            if (labels.GetValueOrDefault(label.Key)?.Share >= label.Share && IsWhole(label.Key))
                return false;
            draft.MoveTo(PathOf(label.Key), overwrite: true);
            labels[label.Key] = label;
            return true;
        }
    }

    private SaveLabel? Checked(string path, Func<Stream, SaveLabel> read)
    {
        try
        {
            using var stream = OpenToRead(path);
            var label = read(stream);
            return PathOf(label.Key) == path ? label : throw new InvalidDataException("it is of another point");
        }
        catch (InvalidDataException e)
        {
            SetAside(path, $"is damaged ({e.Message})");
            return null;
        }
        catch (FileNotFoundException)
        {
            return null;
        }
        catch (UnauthorizedAccessException)
        {
            warn($"The save {path} may not be read; its realisation starts again");
            return null;
        }
    }

    private bool IsWhole(SaveKey key) => Checked(PathOf(key), stream => SaveFile.Read(stream, run: null)) is not null;

    /// <summary>False if the save is not whole.</summary>
    private bool CopyToAll(SaveLabel label, IEnumerable<SaveTransfer> transfers)
    {
        using var source = Open(label.Key);
        if (source is null)
            return false;
        foreach (var transfer in transfers)
        {
            var theirs = new SaveLabel(
                label.Key with
                {
                    Method = transfer.To,
                },
                label.Share * transfer.Factor,
                label.Seconds
            );
            Put(source.Length, file => SaveFile.Relabel(source, file, theirs));
        }

        return true;
    }

    private void SetAside(string path, string fault)
    {
        warn($"The save {path} {fault} and was set aside; its realisation starts again");
        Tidy(path, () => File.Move(path, path + SetAsideEnding, overwrite: true));
    }

    private void Delete(string path) => Tidy(path, () => File.Delete(path));

    /// <summary>A file that is in the way costs only space, so it must not end a sweep.</summary>
    private void Tidy(string path, Action remove)
    {
        try
        {
            remove();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            warn($"Could not remove {path} ({e.Message}); it is not needed, and you may delete it");
        }
    }
}
