using System.Text;

namespace HmfCluster.Storage.Files;

/// <summary>Replaces a file in one step, so that neither a reader nor a crash ever meets half of it.</summary>
internal static class AtomicFile
{
    /// <exception cref="BlockedFileException">The file is there, and cannot be replaced.</exception>
    public static void Write(string path, Action<Stream> write, bool overwrite = true) =>
        Write(path, write, overwrite, isSecret: false);

    public static void Write(string path, string text, bool overwrite = true) =>
        Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)), overwrite);

    /// <summary>Makes a new file that others can never read. It is on the disk before it appears.</summary>
    public static void CreateSecret(string path, byte[] bytes) =>
        Write(path, stream => stream.Write(bytes), overwrite: false, isSecret: true);

    private static void Write(string path, Action<Stream> write, bool overwrite, bool isSecret)
    {
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? path).FullName;
        var draft = Path.Combine(folder, $".{Path.GetRandomFileName()}.tmp");
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            Share = FileShare.None,
            BufferSize = 1 << 16,
        };
        if (isSecret && !OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        try
        {
            using (var stream = new FileStream(draft, options))
            {
                write(stream);
                if (isSecret)
                    Disk.Flush(stream);
            }
            PutInPlace(draft, path, overwrite);
        }
        catch (ArgumentOutOfRangeException e) when (e.ParamName == "value" && e.Source == "System.Private.CoreLib")
        {
            throw new IOException($"cannot write {path}: it is larger than ulimit -f or its disk allows", e);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static void PutInPlace(string draft, string path, bool overwrite)
    {
        try
        {
            File.Move(draft, path, overwrite);
        }
        catch (Exception e) when (overwrite && e is IOException or UnauthorizedAccessException && Path.Exists(path))
        {
            throw new BlockedFileException([path], e);
        }
    }
}
