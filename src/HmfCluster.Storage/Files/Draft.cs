namespace HmfCluster.Storage.Files;

/// <summary>
/// A file that is written under a hidden name, and then takes its place in one step. So neither a reader nor a crash
/// ever meets half of it. Disposing removes one that never got there.
/// </summary>
internal sealed class Draft : IDisposable
{
    public const string Ending = ".tmp";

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
        Stream = new(path, options);
    }

    public FileStream Stream { get; }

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
    }

    public void MoveTo(string target, bool overwrite)
    {
        // A network's disk may report a failed write only when the file is closed.
        if (!isDurable)
            Stream.Dispose();
        File.Move(path, target, overwrite);

        // This takes the new name to the disk too.
        if (isDurable)
            Stream.Flush(flushToDisk: true);
    }

    /// <summary>A fault here concerns only a file that nobody wants, and must not hide the one that led here.</summary>
    public void Dispose()
    {
        foreach (var step in (Action[])[Stream.Dispose, () => File.Delete(path)])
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
    }

    /// <summary>This is how .NET reports a file that passes ulimit -f.</summary>
    private static bool IsTooLarge(Exception e) =>
        e is ArgumentOutOfRangeException { ParamName: "value", Source: "System.Private.CoreLib" };
}
