using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>What can go wrong with a checkpoint, each with its cause and its fix.</summary>
internal static class CheckpointErrors
{
    private const string Resume = "Every committed result is safe: free some space and run the same command again";

    private static readonly int[] LockErrors =
    [
        SQLITE_IOERR_LOCK,
        SQLITE_IOERR_RDLOCK,
        SQLITE_IOERR_UNLOCK,
        SQLITE_IOERR_CHECKRESERVEDLOCK,
    ];

    public static InputException Foreign(string path) =>
        new($"{path} is not an hmf checkpoint and was left untouched; choose another folder");

    public static InputException Damaged(string path, string how) =>
        new(
            $"{path} is damaged ({how}) and was left untouched; restore it from a copy, or move it away to start again"
        );

    public static IOException NoLocks(string path, Exception cause) =>
        new(
            $"cannot lock {path}: its file system has no working locks. Use a folder on another disk, "
                + "or have this one mounted with locks "
                + "(Lustre: flock; NFS: without nolock, and with its lock service running)",
            cause
        );

    public static Exception Explain(SqliteException e, string path, bool wasOpen)
    {
        if (e.SqliteExtendedErrorCode == SQLITE_READONLY_DBMOVED || (wasOpen && !File.Exists(path)))
        {
            return new IOException(
                $"{path} was moved or deleted while in use. If it was moved, every committed result is there: "
                    + "run the same command with --out naming the new place",
                e
            );
        }

        var cannotWrite =
            e.SqliteErrorCode is SQLITE_READONLY or SQLITE_CANTOPEN || e.SqliteExtendedErrorCode == SQLITE_IOERR_DELETE;
        if (cannotWrite && File.Exists($"{path}-journal"))
            return new HalfCommitException(path, e);
        if (LockErrors.Contains(e.SqliteExtendedErrorCode))
            return NoLocks(path, e);

        return e.SqliteErrorCode switch
        {
            SQLITE_NOTADB => Foreign(path),
            SQLITE_CORRUPT or SQLITE_ERROR => Damaged(path, e.Message.TrimEnd('.')),
            SQLITE_FULL => new IOException($"cannot write {path}: the disk is full. {Resume}", e),
            SQLITE_IOERR => new IOException($"cannot use {path}: the disk is full, over quota or failing. {Resume}", e),
            SQLITE_READONLY => new IOException(
                $"cannot write {path}: it or its folder is read-only. Copy the folder, and use the copy",
                e
            ),
            SQLITE_BUSY => new IOException(
                $"cannot read {path}: another program holds it for writing, or its file system's locks do not work. "
                    + "Close that program, or copy the folder to another disk",
                e
            ),
            _ => new IOException($"cannot use {path}: {e.Message}", e),
        };
    }
}

/// <summary>A coordinator was killed inside a commit, and this reader cannot undo that.</summary>
internal sealed class HalfCommitException(string path, Exception cause)
    : IOException(
        $"{path} holds half a commit of a sweep that was killed, and undoing it needs leave to write there. "
            + "Nothing is lost: run 'hmf status' on the folder as its owner, "
            + "or copy the whole folder, with the -journal file, and use the copy",
        cause
    );
