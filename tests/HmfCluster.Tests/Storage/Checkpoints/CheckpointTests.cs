using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.Merging;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Grids;
using HmfCluster.Sweeps.Scheduling;
using HmfCluster.TestNode;
using HmfCluster.Tests.Harness;
using Microsoft.Data.Sqlite;

namespace HmfCluster.Tests.Storage.Checkpoints;

public sealed class CheckpointTests : IDisposable
{
    private static readonly GridPoint Point = new(0.5m, 0.015m);

    private readonly ScratchFolder folder = new();

    private string Database => CheckpointFile.PathIn(folder.Root);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Commits_overflow_past_every_reader_and_are_gathered_when_the_readers_have_gone()
    {
        var map = new Map("map", StandInWith(0), Axis.FromValues(1), Axis.FromValues(0, 0.1m, 0.2m, 0.3m));
        var points = map
            .BasePoints.Select(point => new SolvedPoint(map.Method, point, StandIn.Formula(point)))
            .ToList();
        int Stored() =>
            CheckpointReader.ReadMaps(folder.Root, StandIn.Catalog).Single().Rows.Count(row => row.Result is not null);
        using var writer = CheckpointWriter.Open(folder.Root);
        writer.Begin(new Sweep([map]), Progress.None);
        writer.Commit(points[..1], Progress.None);

        using (new IdleReader(Database))
        {
            writer.Commit(points[1..2], Progress.None);
            using var second = new IdleReader(folder["checkpoint.overflow-1.db"]);
            writer.Commit(points[2..3], Progress.None);
            Assert.Equal(3, Stored());
        }

        writer.Commit(points[3..], Progress.None);

        Assert.Equal([Database], Directory.GetFiles(folder.Root, "*.db"));
        Assert.Equal(4, Stored());
    }

    [Fact]
    public void What_a_point_cost_is_kept_for_the_next_run()
    {
        var sweep = SweepOf(StandInWith(0));
        using (var writer = CheckpointWriter.Open(folder.Root))
            writer.Begin(sweep, Progress.None with { SecondsPerPoint = [0.25] });

        Assert.Equal(0.25, CheckpointReader.ReadStart(folder.Root, sweep).Resumption.Costs["map"]);
    }

    [Fact]
    public void Every_kind_of_result_comes_back_as_it_was()
    {
        PointResult[] results =
        [
            PointResult.Ok(0.1 + 0.2, double.Epsilon, 1e300, -0.0),
            PointResult.Ok(1).Doubt("θ \"is\" coarse").With("lifetime", 0.1 + 0.2),
            PointResult.Unsupported("try another"),
            PointResult.Diverged("blew up"),
            PointResult.Failed("threw"),
            null,
        ];
        var map = new Map("map", StandInWith(0), Axis.FromValues(1), Axis.Range(0, 0.000000000005m, 0.000000000001m));

        Run(new([map]), [.. map.BasePoints.Zip(results.SkipLast(1))]);

        var read = CheckpointReader.ReadMaps(folder.Root, StandIn.Catalog).Single();
        Assert.Equal(map.BasePoints.Zip(results), read.Rows.Select(row => (row.Point, row.Result)));
        Assert.Equal(
            (map.Method.Definition, null, map.Energy.Step),
            (read.Map.Method.Definition, read.Map.M0.Step, read.Map.Energy.Step)
        );
    }

    [Fact]
    public void Changed_settings_reuse_nothing_and_lose_nothing()
    {
        Run(SweepOf(StandInWith(1)), (Point, PointResult.Ok(0.25)));

        var changed = Run(SweepOf(StandInWith(2)));
        var back = Run(SweepOf(StandInWith(1)));

        Assert.Empty(changed.Known.Values.Single());
        Assert.Equal(("map", "seconds from 1 to 2"), (changed.Changes.Single().Map, changed.Changes[0].What));
        Assert.Equal(0.25, back.Known.Values.Single()[new(0.50m, 0.0150m)].MQss);
    }

    [Fact]
    public void Corrected_numerics_reuse_nothing_and_the_old_results_stay_readable()
    {
        Run(SweepOf(StandInWith(0)), (Point, PointResult.Ok(0.25)));
        var corrected = new MethodCatalog([StandIn.Catalog.Kinds[^1] with { NumericsVersion = 2 }]);

        var read = CheckpointReader.ReadMaps(folder.Root, corrected).Single();
        var resumption = CheckpointReader.ReadStart(folder.Root, new([read.Map])).Resumption;

        Assert.Equal((1, 0.25), (read.Slices[0].NumericsVersion, read.Rows.Single().Result.MQss));
        Assert.Empty(resumption.Known.Values.Single());
        Assert.Equal("numerics version from 1 to 2", resumption.Changes.Single().What);
    }

    [Fact]
    public void Only_a_failed_result_is_tried_again_and_replaced()
    {
        var sweep = SweepOf(StandInWith(0));
        Run(sweep, (Point, PointResult.Failed("threw")));

        Assert.Empty(Run(sweep, (Point, PointResult.Ok(0.25))).Known.Values.Single());
        Run(sweep, (Point, PointResult.Ok(0.75)));

        Assert.Equal(0.25, Run(sweep).Known.Values.Single()[Point].MQss);
    }

    [Fact]
    public void A_commit_that_was_cut_off_is_rolled_back_by_a_reader()
    {
        using var crashed = KilledInMidCommit();

        Assert.Equal(0.25, CheckpointReader.ReadMaps(crashed.Root, StandIn.Catalog).Single().Rows.Single().Result.MQss);
        Assert.False(File.Exists(crashed["checkpoint.db-journal"]));
    }

    [Fact]
    public void A_merge_reads_past_a_commit_that_was_cut_off_and_leaves_it_there()
    {
        using var crashed = KilledInMidCommit();
        var before = File.ReadAllBytes(crashed["checkpoint.db"]);

        var merged = new CheckpointMerge().Run([crashed.Root], folder["merged"], StandIn.Catalog, Assert.Fail);

        Assert.Equal(0.25, merged.Single().Rows.Single().Result.MQss);
        Assert.Equal(before, File.ReadAllBytes(crashed["checkpoint.db"]));
        Assert.True(File.Exists(crashed["checkpoint.db-journal"]));
    }

    [Theory]
    [InlineData("PRAGMA user_version = 4", "has format 4, from a newer hmf")]
    [InlineData("PRAGMA application_id = 0", "is not an hmf checkpoint")]
    [InlineData("UPDATE results SET m_qss = 0.26", "the result at (0.5, 0.015) fails its checksum")]
    [InlineData("UPDATE results SET own = '{\"lifetime\": 1}'", "fails its checksum")]
    [InlineData("UPDATE results SET energy = '0.016'", "fails its checksum")]
    [InlineData("UPDATE maps SET m0 = '[7]'", "its list of maps cannot be read")]
    [InlineData("DROP TABLE results", "is damaged")]
    public void An_altered_checkpoint_is_refused_and_left_untouched(string alteration, string message)
    {
        Run(SweepOf(StandInWith(0)), (Point, PointResult.Ok(0.25)));
        Sql(alteration);

        AssertRefused(message);
    }

    [Theory]
    [InlineData("x")]
    [InlineData(
        "These are somebody's notes, and long enough to pass for the header of a database "
            + "if nobody looked at them closely."
    )]
    public void Someone_elses_file_is_refused_and_left_untouched(string text)
    {
        File.WriteAllText(Database, text);

        AssertRefused("is not an hmf checkpoint");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_file_that_is_cut_short_or_overwritten_is_refused_and_left_untouched(bool cutShort)
    {
        Run(SweepOf(StandInWith(0)), (Point, PointResult.Ok(0.25)));
        var bytes = File.ReadAllBytes(Database);
        File.WriteAllBytes(Database, cutShort ? bytes[..^5000] : [.. bytes[..^9000], .. new byte[9000]]);

        AssertRefused("is damaged");
    }

    [Fact]
    public void The_folder_has_one_writer_at_a_time_and_readers_see_whether_it_is_there()
    {
        using (var writer = CheckpointWriter.Open(folder.Root))
        {
            writer.Begin(SweepOf(StandInWith(0)), Progress.None);
            Assert.Throws<InputException>(() => CheckpointWriter.Open(folder.Root));
            Assert.True(CheckpointReader.ReadStatus(folder.Root).Running);
        }

        Assert.False(CheckpointReader.ReadStatus(folder.Root).Running);
    }

    private static Method StandInWith(double seconds) =>
        StandIn.Catalog.Build("stand-in", [("seconds", seconds)]).Method;

    private static Sweep SweepOf(Method method) =>
        new([new("map", method, Axis.FromValues(Point.M0), Axis.FromValues(Point.Energy))]);

    private Resumption Run(Sweep sweep, params (GridPoint Point, PointResult Result)[] results)
    {
        using var writer = CheckpointWriter.Open(folder.Root);
        var resumption = writer.Resume(sweep);
        writer.Begin(sweep, Progress.None);
        writer.Commit(
            results.Select(pair => new SolvedPoint(sweep.Maps[0].Method, pair.Point, pair.Result)),
            Progress.None
        );
        return resumption;
    }

    private ScratchFolder KilledInMidCommit()
    {
        Run(SweepOf(StandInWith(0)), (Point, PointResult.Ok(0.25)));
        var crashed = new ScratchFolder();

        // With no cache the open transaction reaches the file, so copies taken now are what a killed process leaves.
        Sql(
            "PRAGMA cache_size = 0; BEGIN; DELETE FROM results; INSERT INTO methods VALUES (9, hex(zeroblob(999999)))",
            () =>
            {
                foreach (var name in (string[])["checkpoint.db", "checkpoint.db-journal"])
                    File.Copy(folder[name], crashed[name]);
            }
        );
        return crashed;
    }

    private void Sql(string sql, Action whileOpen = null)
    {
        using var connection = new SqliteConnection($"Data Source={Database};Pooling=false");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        command.ExecuteNonQuery();
        whileOpen?.Invoke();
    }

    private void AssertRefused(string message)
    {
        var before = File.ReadAllBytes(Database);
        Action[] uses =
        [
            () => CheckpointReader.ReadMaps(folder.Root, StandIn.Catalog),
            () => Run(SweepOf(StandInWith(0))),
        ];

        Assert.All(uses.Select(use => Assert.Throws<InputException>(use).Message), refusal =>
        {
            Assert.StartsWith(Database, refusal);
            Assert.Contains(message, refusal);
        });
        Assert.Equal(before, File.ReadAllBytes(Database));
    }
}
