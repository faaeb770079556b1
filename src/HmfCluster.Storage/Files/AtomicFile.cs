using System.Text;

namespace HmfCluster.Storage.Files;

/// <summary>Replaces a file in one step, by way of a <see cref="Draft"/>.</summary>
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
        using var draft = new Draft(
            Path.GetDirectoryName(Path.GetFullPath(path)) ?? path,
            isDurable: isSecret,
            isSecret
        );
        draft.Fill(path, write);
        try
        {
            draft.MoveTo(path, overwrite);
        }
        catch (Exception e) when (overwrite && e is IOException or UnauthorizedAccessException && Path.Exists(path))
        {
            throw new BlockedFileException([path], e);
        }
    }
}
