using System.Collections.Concurrent;

namespace HmfCluster.Storage.Files;

/// <summary>
/// A file that is written under a hidden name, and then takes its place in one step. So neither a reader nor a crash
/// ever meets half of it. Disposing removes one that never got there.
/// </summary>
internal sealed class Draft : IDisposable
{
    public const string Ending = ".tmp";

    /// <summary>The paths of this process's drafts.</summary>
    private static readonly ConcurrentDictionary<string, bool> Live = [];

    private readonly string path;
    private readonly bool isDurable;

    /// <param name="folder">That of its final name. It is made if need be.</param>
    /// <param name="isDurable">Whether it must be on the disk before it takes its place.</param>
    /// <param name="isSecret">Whether only its owner may ever read it.</param>
    public Draft(string folder, bool isDurable, bool isSecret = false)
    {
        path = Path.Combine(Directory.CreateDirectory(folder).FullName, $".{Path.GetRandomFileName()}{Ending}");
        this.isDurable = isDurable;
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            Share = FileShare.Read | FileShare.Delete,
            BufferSize = 1 << 16,
        };
        if (isSecret && !OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        Live[path] = true;
        Stream = new(path, options);
    }

    public FileStream Stream { get; }

    /// <summary>For a process that a signal is about to end, and that will dispose of nothing.</summary>
    public static void RemoveOwn()
    {
        foreach (var path in Live.Keys)
            Attempt(() => File.Delete(path));
    }

    /// <summary>Removes the drafts that a killed process left in a folder, or just below it.</summary>
    public static void RemoveAbandoned(string folder)
    {
        var options = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            MaxRecursionDepth = 2,
            AttributesToSkip = FileAttributes.ReparsePoint,
        };
        var drafts = Directory.Exists(folder) ? Directory.GetFiles(folder, $".????????.???{Ending}", options) : [];

        // A draft that is still being written is open, and so cannot be had alone.
        foreach (var path in drafts)
            Attempt(() =>
                new FileStream(
                    path,
                    FileMode.Open,
                    FileAccess.Read,
                    FileShare.None,
                    0,
                    FileOptions.DeleteOnClose
                ).Dispose()
            );
    }

    /// <param name="name">Stands for the file in a message.</param>
    /// <param name="write">Gives all its bytes.</param>
    public void Fill(string name, Action<Stream> write)
    {
        try
        {
            write(Stream);
            if (isDurable)
                Disk.Flush(Stream);
            else if (Stream.CanWrite)
                Stream.Flush();
        }
        catch (ArgumentOutOfRangeException e) when (IsTooLarge(e))
        {
            throw new IOException($"cannot write {name}: it is larger than ulimit -f or its disk allows", e);
        }
        catch (IOException e) when (e.Message.Contains(path, StringComparison.Ordinal))
        {
            // The hidden name would mean nothing to a user.
            throw new IOException(e.Message.Replace(path, name, StringComparison.Ordinal), e);
        }
    }

    public void MoveTo(string target, bool overwrite)
    {
        // A network's disk may report a failed write only when the file is closed.
        if (!isDurable)
            Stream.Dispose();
        File.Move(path, target, overwrite);

        // A name is stored in its folder, and not in the file.
        if (isDurable)
            Disk.FlushFolder(Path.GetDirectoryName(path) ?? path);
    }

    public void Dispose()
    {
        Attempt(Stream.Dispose);
        Attempt(() => File.Delete(path));
        Live.TryRemove(path, out _);
    }

    /// <summary>A fault here concerns only a file that nobody wants, and must not hide the one that led here.</summary>
    private static void Attempt(Action step)
    {
        try
        {
            step();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException || IsTooLarge(e))
        {
            // At worst the hidden file stays.
        }
    }

    /// <summary>This is how .NET reports a file that passes ulimit -f.</summary>
    private static bool IsTooLarge(Exception e) =>
        e is ArgumentOutOfRangeException { ParamName: "value", Source: "System.Private.CoreLib" };
}
