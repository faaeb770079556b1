using System.Runtime.InteropServices;
using HmfCluster.Storage.Files;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>
/// Keeps a second coordinator out of a folder. It is the operating system's lock on an empty file, so it ends with its
/// process however that ends, and NFS carries it to other machines. The file stays: deleting it would let two processes
/// lock two files.
/// </summary>
internal static class FolderLock
{
    public const string Name = "checkpoint.lock";

    /// <summary>Set to 1, it says that only one machine uses the folder, so that local locks are enough.</summary>
    private const string OneMachine = "HMF_LOCAL_LOCKS";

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
        var mounts = File.Exists(Mounts.Table) ? File.ReadAllLines(Mounts.Table) : [];
        if (
            Mounts.LocalLockOption(Paths.Real(folder), mounts) is { } option
            && Environment.GetEnvironmentVariable(OneMachine) != "1"
        )
        {
            throw new IOException(
                $"{folder} is mounted with {option}, so a lock there does not keep out other machines. Use a folder on "
                    + $"another disk, or set {OneMachine}=1 if no other machine will touch it during the sweep"
            );
        }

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
        const int shared = 1;
        const int exclusive = 2;
        const int atOnce = 4;
        try
        {
            var file = new FileStream(Path.Combine(folder, Name), mode, access, share);

            // .NET has taken this very lock, unless DOTNET_SYSTEM_IO_DISABLEFILELOCKING is set.
            var kind = share == FileShare.None ? exclusive : shared;
            if (OperatingSystem.IsWindows() || Flock((int)file.SafeFileHandle.DangerousGetHandle(), kind | atOnce) == 0)
                return file;
            var error = Marshal.GetLastPInvokeError();
            file.Dispose();
            return error is wouldBlockOnLinux or wouldBlockOnMac
                ? null
                : throw CheckpointErrors.NoLocks(
                    CheckpointFile.PathIn(folder),
                    new IOException(Marshal.GetPInvokeErrorMessage(error))
                );
        }
        catch (IOException e) when (e.HResult is sharingViolation or wouldBlockOnLinux or wouldBlockOnMac)
        {
            return null;
        }
    }

    [DllImport("libc", EntryPoint = "flock", SetLastError = true)]
    private static extern int Flock(int descriptor, int operation);
}
