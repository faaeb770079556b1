using HmfCluster.Core.Methods;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Tests.Harness;
using Microsoft.Data.Sqlite;

namespace HmfCluster.Tests.Storage.Checkpoints;

/// <summary>What clusters and other programs do to a checkpoint.</summary>
public sealed class SiteTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("/home/a", "nolock")]
    [InlineData("/home/shared/a", null)]
    [InlineData("/homely", null)]
    [InlineData("/my data", "local_lock=flock")]
    [InlineData("/scratch/a", "localflock")]
    public void A_mount_whose_locks_bind_one_machine_is_found(string path, string? option)
    {
        string[] table =
        [
            "/dev/sda1 / ext4 rw,nolock 0 0",
            "server:/home /home nfs rw,vers=3,nolock,local_lock=all 0 0",
            "server:/shared /home/shared nfs4 rw,vers=4.2,local_lock=none 0 0",
            @"server:/data /my\040data nfs4 rw,local_lock=flock 0 0",
            "server@tcp:/scratch /scratch lustre rw,localflock 0 0",
        ];

        Assert.Equal(option, Mounts.LocalLockOption(path, table));
    }

    [UnixFact]
    public async Task A_second_sweep_is_kept_out_where_the_locks_of_the_runtime_are_off()
    {
        using var cluster = new TestCluster();
        cluster.Variables["DOTNET_SYSTEM_IO_DISABLEFILELOCKING"] = "1";
        await cluster.Start(cluster.OneThreadRun()).Logs("is held");

        var second = await cluster.Start(cluster.OneThreadRun()).Exits(2);

        Assert.Contains("another hmf is already running", second.Log);
    }

    [Fact]
    public void A_file_that_was_left_in_WAL_mode_commits_durably_by_rollback_again()
    {
        File.Copy(Fixtures.Checkpoint(2), folder["checkpoint.db"]);
        Assert.Equal("wal", Query("PRAGMA journal_mode = WAL"));

        using var file = CheckpointFile.OpenToWrite(folder["checkpoint.db"]);

        Assert.Equal("delete", file.Execute("PRAGMA journal_mode"));
        Assert.Equal(3L, file.Execute("PRAGMA synchronous"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_first_commit_leaves_no_strict_table_and_every_row(int format)
    {
        const string strict = "SELECT count(*) FROM sqlite_schema WHERE sql LIKE '%STRICT%'";
        File.Copy(Fixtures.Checkpoint(format), folder["checkpoint.db"]);
        var before = Rows();
        Assert.NotEqual(0L, Query(strict));

        using (var file = CheckpointFile.OpenToWrite(folder["checkpoint.db"]))
            Assert.True(file.TryWrite(() => { }, TimeSpan.Zero));

        Assert.Equal(0L, Query(strict));
        Assert.Equal(before, Rows());
    }

    private List<object> Rows() =>
        [.. CheckpointReader.ReadMaps(folder.Root, MethodCatalog.Standard).SelectMany(map => map.Rows).Cast<object>()];

    private object Query(string sql)
    {
        using var connection = new SqliteConnection($"Data Source={folder["checkpoint.db"]};Pooling=false");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteScalar();
    }
}
