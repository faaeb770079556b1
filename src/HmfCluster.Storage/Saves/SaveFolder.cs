using System.Collections.Concurrent;
using HmfCluster.Core;

namespace HmfCluster.Storage.Saves;

/// <summary>
/// The saves of a sweep's folder: a file for each point that is in mid-flight. It is safe to use from many threads, by
/// the one process that holds the folder.
/// </summary>
internal sealed class SaveFolder
{
    public const string Name = "saves";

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
        Array.ForEach(Files(sweepFolder, "*.tmp"), File.Delete);
        foreach (var path in Files(sweepFolder))
        {
            if (Checked(path, SaveFile.ReadLabel) is { } label)
                labels[label.Key] = label;
        }
    }

    /// <summary>Hears of each save once it is on the disk.</summary>
    public event Action<SaveLabel>? Saved;

    public ICollection<SaveLabel> Labels => labels.Values;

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
        Directory.CreateDirectory(folder);
        if (length > SaveFile.MaxBytes)
            throw new IOException($"it has {length >> 20} MiB, over the limit of {SaveFile.MaxBytes >> 20}");
        if (new DriveInfo(Path.GetFullPath(folder)).AvailableFreeSpace < length + Reserve)
            throw new IOException($"the disk is full: it needs {(length + Reserve) >> 20} MiB free");

        var draft = Path.Combine(folder, $".{Path.GetRandomFileName()}.tmp");
        try
        {
            using var stream = new FileStream(
                draft,
                FileMode.CreateNew,
                FileAccess.ReadWrite,
                FileShare.Read | FileShare.Delete
            );
            write(stream);
            stream.Flush(flushToDisk: true);
            stream.Position = 0;
            var label = SaveFile.Read(stream, run: null);
            if (!TryPutInPlace(draft, label))
                return;

            // This takes the new name to the disk too.
            stream.Flush(flushToDisk: true);
            Saved?.Invoke(label);
        }
        catch (Exception e)
            when (e is InvalidDataException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // The last is how .NET reports a file that passes ulimit -f.
            throw new IOException(
                e is ArgumentOutOfRangeException ? "it is larger than ulimit -f allows" : e.Message,
                e
            );
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>Null if there is no save, or none that is whole.</summary>
    public FileStream? Open(SaveKey key)
    {
        if (labels.ContainsKey(key) && Checked(PathOf(key), stream => SaveFile.Read(stream, run: null)) is not null)
            return OpenToRead(PathOf(key));
        labels.TryRemove(key, out _);
        return null;
    }

    /// <summary>Deletes the saves of points that have a result. A failed one is tried again, from its save.</summary>
    public void DeleteFinished(IEnumerable<(string Definition, GridPoint Point, PointResult Result)> results)
    {
        foreach (var (definition, point, result) in labels.IsEmpty ? [] : results)
        {
            var key = SaveKey.Of(definition, point);
            lock (gate)
            {
                if (result.Status != PointStatus.Failed && labels.TryRemove(key, out _))
                    File.Delete(PathOf(key));
            }
        }
    }

    private static FileStream OpenToRead(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

    private string PathOf(SaveKey key) => Path.Combine(folder, key.FileName);

    private bool TryPutInPlace(string draft, SaveLabel label)
    {
        lock (gate)
        {
            if (labels.GetValueOrDefault(label.Key)?.Share >= label.Share)
                return false;
            File.Move(draft, PathOf(label.Key), overwrite: true);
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
            File.Move(path, $"{path}.damaged", overwrite: true);
            warn($"The save {path} is damaged ({e.Message}) and was set aside; its realisation starts again");
            return null;
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }
}
