using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>
/// A connection to a checkpoint that is ours, whole and of a known format. SQLite's errors leave it as plain messages.
/// </summary>
internal sealed class CheckpointFile : IDisposable
{
    public const string Name = "checkpoint.db";
    public const int Format = 3;

    /// <summary>"HMFC" in ASCII, which SQLite keeps in the file's header.</summary>
    private const int ApplicationId = 0x484D4643;

    /// <summary>Far longer than any commit of ours keeps a reader out.</summary>
    private const int ReadPatienceSeconds = 60;

    /// <summary>They are not STRICT, which the sqlite3 of RHEL 8 and 9 takes for damage.</summary>
    private const string TablesOfFormat1 = """
        CREATE TABLE methods (id INTEGER PRIMARY KEY, definition TEXT NOT NULL UNIQUE);
        CREATE TABLE results (
            method INTEGER NOT NULL REFERENCES methods, m0 TEXT NOT NULL, energy TEXT NOT NULL, status TEXT NOT NULL,
            m_qss REAL, m_std REAL, error REAL, energy_drift REAL, note TEXT NOT NULL, checksum INTEGER NOT NULL,
            PRIMARY KEY (method, m0, energy)) WITHOUT ROWID;
        CREATE TABLE maps (
            position INTEGER PRIMARY KEY, name TEXT NOT NULL, method INTEGER NOT NULL REFERENCES methods,
            m0 TEXT NOT NULL, energy TEXT NOT NULL, refine INTEGER NOT NULL);
        CREATE TABLE progress (
            id INTEGER PRIMARY KEY CHECK (id = 1), written TEXT NOT NULL, summary TEXT NOT NULL);
        """;

    /// <summary>
    /// It only adds, so every row and checksum of format 1 stays as it is. A new file takes the same two steps.
    /// </summary>
    private const string FromFormat1To2 = """
        ALTER TABLE results ADD COLUMN own TEXT NOT NULL DEFAULT '';
        CREATE TABLE variations (map TEXT PRIMARY KEY, variation TEXT NOT NULL);
        PRAGMA user_version = 2;
        """;

    /// <summary>Only the first series takes this step, so release 1.2 can still open a file that has none.</summary>
    private const string FromFormat2To3 = """
        ALTER TABLE results ADD COLUMN series BLOB;
        PRAGMA user_version = 3;
        """;

    private readonly SqliteConnection connection;

    /// <summary>By their text. A sweep may run one query for each of 200,000 definitions.</summary>
    private readonly Dictionary<string, SqliteCommand> prepared = [];

    private SqliteTransaction? transaction;

    private CheckpointFile(string path, SqliteOpenMode mode)
    {
        Path = path;
        connection = new(
            new SqliteConnectionStringBuilder
            {
                DataSource = System.IO.Path.GetFullPath(path),
                Mode = mode,
                Pooling = false,
                DefaultTimeout = ReadPatienceSeconds,
            }.ToString()
        );
    }

    public string Path { get; }

    /// <summary>True until the first commit: what a coordinator leaves if it is killed at once.</summary>
    public bool IsEmpty { get; private set; }

    /// <summary>Asked afresh inside each transaction, as a coordinator's first commit changes it.</summary>
    public long PresentFormat => (long?)Execute("PRAGMA user_version") ?? 0;

    public bool HasFormat1 => PresentFormat == 1;

    public static string PathIn(string folder) => System.IO.Path.Combine(folder, Name);

    /// <param name="path">The file.</param>
    /// <param name="mayRollBack">
    /// Whether to undo a commit that a killed coordinator left half done, which changes the file.
    /// </param>
    /// <exception cref="HalfCommitException">There is such a commit, and it could not or may not be undone.</exception>
    public static CheckpointFile OpenToRead(string path, bool mayRollBack = true)
    {
        try
        {
            return Open(path, SqliteOpenMode.ReadOnly);
        }
        catch (HalfCommitException) when (mayRollBack)
        {
            return Open(path, SqliteOpenMode.ReadWrite);
        }
    }

    public static CheckpointFile OpenToWrite(string path) => Open(path, SqliteOpenMode.ReadWriteCreate);

    public InputException Damaged(string how) => CheckpointErrors.Damaged(Path, how);

    /// <summary>Runs the queries on one consistent state of the file.</summary>
    public T Read<T>(Func<T> queries) =>
        Translated(() =>
        {
            using var begun = connection.BeginTransaction(deferred: true);
            transaction = begun;
            try
            {
                return queries();
            }
            finally
            {
                transaction = null;
            }
        });

    /// <summary>
    /// Makes all the changes or none. They are on the disk when it returns true. It returns false, having done nothing,
    /// if another program is still using the file after <paramref name="patience"/>.
    /// </summary>
    public bool TryWrite(Action changes, TimeSpan patience) =>
        Translated(() =>
        {
            // The whole lock is taken first: a commit that waits for a reader keeps all new readers out meanwhile.
            sqlite3_busy_timeout(connection.Handle, (int)patience.TotalMilliseconds);
            var outcome = sqlite3_exec(connection.Handle, "BEGIN EXCLUSIVE");
            if (outcome == SQLITE_BUSY)
                return false;
            SqliteException.ThrowExceptionForRC(outcome, connection.Handle);
            try
            {
                if (IsEmpty)
                    Execute($"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = 1; {TablesOfFormat1}");
                if (HasFormat1)
                    Execute(FromFormat1To2);
                DropStrictness();
                changes();
                Execute("COMMIT");
                IsEmpty = false;
                return true;
            }
            finally
            {
                if (sqlite3_get_autocommit(connection.Handle) == 0)
                    sqlite3_exec(connection.Handle, "ROLLBACK");
            }
        });

    /// <summary>Within a write.</summary>
    public void MakeRoomForSeries()
    {
        if (PresentFormat == 2)
            Execute(FromFormat2To3);
    }

    /// <summary>A command whose parameters are $1, $2 and so on.</summary>
    public SqliteCommand Command(string sql, params object?[] values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        command.Parameters.AddRange(
            values.Select((value, i) => new SqliteParameter($"${i + 1}", value ?? DBNull.Value))
        );
        return command;
    }

    public object? Execute(string sql, params object?[] values)
    {
        if (values.Length > 0)
            return Prepared(sql, values).ExecuteScalar();
        using var command = Command(sql);
        return command.ExecuteScalar();
    }

    public IEnumerable<SqliteDataReader> Rows(string sql, params object?[] values)
    {
        using var reader = Prepared(sql, values).ExecuteReader();
        while (reader.Read())
            yield return reader;
    }

    public void Dispose()
    {
        foreach (var command in prepared.Values)
            command.Dispose();
        connection.Dispose();
    }

    private static CheckpointFile Open(string path, SqliteOpenMode mode)
    {
        var file = new CheckpointFile(path, mode);
        try
        {
            file.Translated(() =>
            {
                file.connection.Open();
                return file.Execute("PRAGMA busy_timeout = 1000");
            });
            file.IsEmpty = file.Read(file.Identify);
            if (mode == SqliteOpenMode.ReadWriteCreate)
                file.Translated(file.MakeDurable);
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private SqliteCommand Prepared(string sql, object?[] values)
    {
        if (!prepared.TryGetValue(sql, out var command))
            prepared[sql] = command = Command(sql, values);
        command.Transaction = transaction;
        for (var i = 0; i < values.Length; i++)
            command.Parameters[i].Value = values[i] ?? DBNull.Value;
        return command;
    }

    /// <summary>Whether the file is empty. Throws for one that must not be used.</summary>
    private bool Identify()
    {
        // SQLite takes a file of one byte for an empty database, and would write over it.
        if (Execute("PRAGMA page_count") is 0L && new FileInfo(Path).Length == 0)
            return true;
        if (Execute("PRAGMA application_id") is not (long)ApplicationId)
            throw CheckpointErrors.Foreign(Path);

        var format = Execute("PRAGMA user_version") as long?;
        if (format > Format)
        {
            throw new InputException(
                $"{Path} has format {format}, from a newer hmf; this one reads up to format {Format}. "
                    + "It was left untouched: upgrade hmf"
            );
        }

        if (format < 1 || Execute("PRAGMA integrity_check(1)") is not "ok")
            throw Damaged("it fails SQLite's integrity check");
        return false;
    }

    /// <summary>
    /// Only EXTRA takes the deletion of the journal to the disk, which is what commits. WAL, which another client may
    /// have left the file in, does not work across machines.
    /// </summary>
    private object? MakeDurable()
    {
        const string Rollback = "PRAGMA journal_mode = DELETE";
        if (Execute("PRAGMA journal_mode") is "wal" && sqlite3_exec(connection.Handle, Rollback) != SQLITE_OK)
            throw new IOException(
                $"another program holds {Path} in WAL mode, which is not safe for a sweep; close that program"
            );
        return Execute("PRAGMA synchronous = EXTRA");
    }

    /// <summary>
    /// Releases 1.0 and 1.1 made STRICT tables. The word changes no stored byte, so it can just be cut.
    /// </summary>
    private void DropStrictness()
    {
        if (Execute("SELECT 1 FROM sqlite_schema WHERE sql LIKE '%) STRICT%'") is null)
            return;
        using var command = Command(
            $"""
            PRAGMA writable_schema = ON;
            UPDATE sqlite_schema SET sql = replace(replace(sql, ') STRICT,', ')'), ') STRICT', ')');
            PRAGMA schema_version = {(long?)Execute("PRAGMA schema_version") + 1};
            PRAGMA writable_schema = RESET;
            """
        );
        command.ExecuteNonQuery();
    }

    private T Translated<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (SqliteException e)
        {
            throw CheckpointErrors.Explain(e, Path, wasOpen: connection.State == System.Data.ConnectionState.Open);
        }
    }
}
