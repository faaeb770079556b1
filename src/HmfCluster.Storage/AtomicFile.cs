using System.Text;

namespace HmfCluster.Storage;

/// <summary>Replaces a file in one step, so that neither a reader nor a crash ever meets half of it.</summary>
internal static class AtomicFile
{
    /// <exception cref="BlockedFileException">The file is there, and cannot be replaced.</exception>
    public static void Write(string path, Action<Stream> write, bool overwrite = true)
    {
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? path).FullName;
        var draft = Path.Combine(folder, $".{Path.GetRandomFileName()}.tmp");
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, bufferSize: 1 << 16))
                write(stream);
            PutInPlace(draft, path, overwrite);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    public static void Write(string path, string text, bool overwrite = true) =>
        Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)), overwrite);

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
