namespace HmfCluster.Storage.Checkpoints;

/// <summary>
/// Keeps a second coordinator out of a folder. It is the operating system's lock on an empty file, so it ends with its
/// process however that ends, and NFS carries it to other machines. The file stays: deleting it would let two processes
/// lock two files.
/// </summary>
internal static class FolderLock
{
    public const string Name = "checkpoint.lock";

    public static IDisposable Take(string folder)
    {
        RequireLocks(folder);

        // A status holds the lock for an instant, to see whether anyone else does.
        for (var attempt = 0; attempt < 20; attempt++)
        {
            if (TryOpen(folder, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None) is { } held)
                return held;
            Thread.Sleep(50);
        }

        throw new InputException(
            $"another hmf is already running a sweep in {folder}; stop it, or choose another folder with --out"
        );
    }

    public static bool IsHeld(string folder)
    {
        if (!File.Exists(Path.Combine(folder, Name)))
            return false;
        using var shared = TryOpen(folder, FileMode.Open, FileAccess.Read, FileShare.Read);
        return shared is null;
    }

    /// <summary>
    /// Where locks fail, .NET goes on without one, and SQLite may take the failure for another program's lock.
    /// </summary>
    private static void RequireLocks(string folder)
    {
        if (!OperatingSystem.IsLinux())
            return;
        var path = Path.Combine(folder, $".{Path.GetRandomFileName()}.tmp");
        using var probe = new FileStream(
            path,
            FileMode.CreateNew,
            FileAccess.Write,
            FileShare.ReadWrite,
            1,
            FileOptions.DeleteOnClose
        );
        try
        {
            probe.Lock(0, 1);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw CheckpointErrors.NoLocks(CheckpointFile.PathIn(folder), e);
        }
    }

    private static FileStream? TryOpen(string folder, FileMode mode, FileAccess access, FileShare share)
    {
        const int sharingViolation = unchecked((int)0x80070020);
        const int wouldBlockOnLinux = 11;
        const int wouldBlockOnMac = 35;
        try
        {
            return new(Path.Combine(folder, Name), mode, access, share);
        }
        catch (IOException e) when (e.HResult is sharingViolation or wouldBlockOnLinux or wouldBlockOnMac)
        {
            return null;
        }
    }
}
